"""A sum or a maximum over the points in each of many boxes, without a scan for each box."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from xlbinom.numerics.rows import Floats
from xlbinom.spreadsheet.builtins.searching.coding import Codes

MOST_SPANNED_AXES = 3
"""Each axis along which boxes span several codes multiplies the work by log(points)."""


class Axis(NamedTuple):
    points: Codes
    lows: Codes
    highs: Codes
    """A box holds the points from its low up to, but without, its high."""

    @property
    def is_spanned(self) -> bool:
        return bool((self.highs != self.lows + 1).any())

    def of_boxes(self, boxes: Codes) -> "Axis":
        return Axis(self.points, self.lows[boxes], self.highs[boxes])


def reduce_boxes(combine: np.ufunc, weights: Floats, axes: Sequence[Axis]) -> Floats:
    """`combine` is np.add or np.maximum; an empty box gives 0 or minus infinity."""
    groups = np.zeros(len(weights) + len(axes[0].lows), np.intp)
    for axis in axes:
        if not axis.is_spanned:
            codes = np.concatenate([axis.points, axis.lows])
            groups = np.unique(groups * (codes.max() + 1) + codes, return_inverse=True)[1]
    of_points, of_boxes = groups[: len(weights)], groups[len(weights) :]
    spanned = [axis for axis in axes if axis.is_spanned]
    if spanned:
        return _reduce(combine, weights, of_points, of_boxes, spanned)
    totals = nothing(combine, len(groups))
    combine.at(totals, of_points, weights)
    return totals[of_boxes]


def nothing(combine: np.ufunc, count: int) -> Floats:
    return np.full(count, 0.0 if combine is np.add else -np.inf)


def _reduce(
    combine: np.ufunc, weights: Floats, of_points: Codes, of_boxes: Codes, axes: Sequence[Axis]
) -> Floats:
    """Sorted by group and then along the first axis, a box's points lie side by side."""
    first, *rest = axes
    size = max(first.points.max(initial=0), first.highs.max(initial=0)) + 1
    keys = of_points * size + first.points
    order = np.argsort(keys, kind="stable")
    keys, weights = keys[order], weights[order]
    starts, stops = (np.searchsorted(keys, of_boxes * size + e) for e in (first.lows, first.highs))
    if not rest and combine is np.add and adds_exactly(weights):
        running = np.concatenate([[0.0], np.cumsum(weights)])
        return np.asarray(running[stops] - running[starts])
    results = nothing(combine, len(starts))
    rest = [axis._replace(points=axis.points[order]) for axis in rest]
    for level, (boxes, blocks) in enumerate(_blocks(starts, stops)):
        if rest:
            inner = [axis.of_boxes(boxes) for axis in rest]
            parts = _reduce(combine, weights, np.arange(len(keys)) >> level, blocks, inner)
        else:
            parts = weights[blocks]
            weights = combine(weights[:-1:2], weights[1::2])
        combine.at(results, boxes, parts)
    return results


def adds_exactly(weights: Floats) -> bool:
    return bool((weights == np.rint(weights)).all() and np.abs(weights).sum() < 2**53)


def _blocks(starts: Codes, stops: Codes) -> Iterator[tuple[Codes, Codes]]:
    """Cuts slices into aligned blocks of 1, 2, 4... points: for each size, whose and which."""
    boxes = np.arange(len(starts))
    while (left := starts < stops).any():
        boxes, starts, stops = boxes[left], starts[left], stops[left]
        early, late = starts & 1 == 1, stops & 1 == 1
        yield np.append(boxes[early], boxes[late]), np.append(starts[early], stops[late] - 1)
        starts, stops = (starts + 1) >> 1, stops >> 1
