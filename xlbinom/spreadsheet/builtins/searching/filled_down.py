"""COUNTIFS, SUMIFS and their kin for a whole column of calls, in about the time of a sort.

Each cell is a point, whose coordinates are its place and its code in each tested range.
Each call is a box, or a few, around the points that it picks.
"""

from collections.abc import Sequence
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlbinom.numerics.rows import Floats
from xlbinom.spreadsheet.builtins.declaration import Stop, Unproven
from xlbinom.spreadsheet.builtins.searching.boxes import (
    MOST_SPANNED_AXES,
    Axis,
    adds_exactly,
    nothing,
    reduce_boxes,
)
from xlbinom.spreadsheet.builtins.searching.coding import Codes, Coding, Runs, coded
from xlbinom.spreadsheet.builtins.searching.criteria import parse
from xlbinom.spreadsheet.builtins.searching.indexing import first_rows, rows_in_use
from xlbinom.spreadsheet.formula.address import LAST_ROW, Area
from xlbinom.spreadsheet.operands import MOST_ARRAY_CELLS, Region, Value
from xlbinom.spreadsheet.ranges import CellType, Range
from xlbinom.spreadsheet.values import CellError
from xlbinom.spreadsheet.view import View

_FEWEST_CALLS = 8
_MOST_BOXES = 2_000_000
_CANCELLING = 1e-3


class Total(Enum):
    COUNT = auto()
    SUM = auto()
    AVERAGE = auto()
    MAX = auto()
    MIN = auto()


class _Boxes(NamedTuple):
    axes: list[Axis]
    calls: Codes
    """The call that each box belongs to."""
    call_count: int
    points: Codes
    """The places of the cells that meet the criteria which all the calls share."""

    def reduce(self, combine: np.ufunc, weights: NDArray[Any]) -> Floats:
        results = nothing(combine, self.call_count)
        if self.calls.size and self.points.size:
            parts = reduce_boxes(combine, weights[self.points].astype(float), self.axes)
            combine.at(results, self.calls, parts)
        return results


def at_once(total: Total, view: View, given: Sequence[Sequence[Any]]) -> list[Value] | None:
    """Takes the arguments of COUNTIFS, or else of SUMIFS. None leaves a call to the slow way."""
    count, first = max(map(len, given)), int(total is not Total.COUNT)
    if count < _FEWEST_CALLS or len(given) % 2 != first:
        return None
    laid_out = _windows(view, [*given[:first], *given[first::2]])
    if laid_out is None:
        return None
    regions, windows = laid_out
    size = regions[0].area.size
    starts, stops = np.broadcast_to(windows, (2, count))
    shared, left_over = np.ones(size, bool), np.zeros(count, bool)
    calls, axes = np.arange(count), [Axis(np.arange(size), starts, stops)]
    for region, criteria in zip(regions[first:], given[first + 1 :: 2], strict=True):
        coding, codes = coded(view, region)
        picks = _picks(coding, criteria, view.book.uses_1904)
        left_over |= [runs is None for runs in picks]
        if len(picks) == 1:
            shared &= coding.mask(picks[0] or [], codes)
        elif split := _split([picks[call] or [] for call in calls.tolist()], codes):
            calls, axes = calls[split[0]], [*(a.of_boxes(split[0]) for a in axes), split[1]]
        else:
            return None
    if len(axes) > 1 and windows.shape[1] == 1:
        del axes[0]
    if sum(axis.is_spanned for axis in axes) > MOST_SPANNED_AXES:
        return None
    points = np.flatnonzero(shared)
    boxes = _Boxes([a._replace(points=a.points[points]) for a in axes], calls, count, points)
    if total is Total.COUNT:
        results = _counts(boxes, regions[0], given[0][0] if windows.shape[1] == 1 else None)
    else:
        results = _totals(total, boxes, view.range(regions[0]))
    for call in np.flatnonzero(left_over).tolist():
        results[call] = None
    return results


def _windows(view: View, columns: Sequence[Sequence[Any]]) -> tuple[list[Region], Codes] | None:
    """All that each argument reads, and each call's slice of it, if they all agree on that."""
    regions, slices = [], []
    for column in columns:
        places = [place for place in column if isinstance(place, Region)]
        if len(places) < len(column) or len({(s, a.left, a.right) for s, a in places}) > 1:
            return None
        rows = np.array([[area.top for _, area in places], [area.bottom + 1 for _, area in places]])
        sheet, (_, left, _, right) = places[0]
        regions.append(Region(sheet, Area(int(rows.min()), left, int(rows.max()) - 1, right)))
        slices.append((rows - rows.min()) * (right - left + 1))
    if len({r.area.width for r in regions}) > 1 or not all(
        np.array_equal(each, slices[0]) for each in slices
    ):
        return None
    if slices[0].shape[1] == 1:
        in_use = max(rows_in_use(view, region) for region in regions)
        regions = [first_rows(region, in_use) for region in regions]
    is_held_whole = regions[0].area.height < LAST_ROW and regions[0].area.size <= MOST_ARRAY_CELLS
    return (regions, slices[0]) if is_held_whole else None


def _picks(coding: Coding, criteria: Sequence[Value], uses_1904: bool) -> list[Runs | None]:
    """The runs that each criterion picks; None where there is any doubt."""
    keys = list(zip(map(type, criteria), criteria, strict=True))  # TRUE is not 1
    found: dict[tuple[type, Value], Runs | None] = dict.fromkeys(keys)
    for key in found:
        try:
            selection = coding.select(parse(key[1], uses_1904))
        except (Stop, Unproven):
            continue
        found[key] = None if selection.doubtful else selection.runs
    return [found[key] for key in keys]


def _split(picks: list[Runs], codes: Codes) -> tuple[Codes, Axis] | None:
    """Each box once for each of its runs, and the new axis."""
    lengths = list(map(len, picks))
    if sum(lengths) > _MOST_BOXES:
        return None
    edges = np.array([edge for runs in picks for run in runs for edge in run], np.intp)
    return np.repeat(np.arange(len(picks)), lengths), Axis(codes, edges[::2], edges[1::2])


def _counts(boxes: _Boxes, in_use: Region, named: Region | None) -> list[Value]:
    weights = np.ones(in_use.area.size)
    if named:
        weights[-in_use.area.width :] += named.area.height - in_use.area.height
    return list(boxes.reduce(np.add, weights).tolist())


def _totals(total: Total, boxes: _Boxes, cells: Range) -> list[Value]:
    kinds = cells.kinds.ravel()
    numeric = kinds == CellType.NUMBER
    numbers = np.where(numeric, cells.numbers.ravel(), 0.0)
    results: NDArray[Any]
    if total in (Total.MAX, Total.MIN):
        sign = 1 if total is Total.MAX else -1
        largest = boxes.reduce(np.maximum, np.where(numeric, sign * numbers, -np.inf))
        results = (np.where(largest > -np.inf, sign * largest, 0.0) + 0.0).astype(object)
    else:
        sums = boxes.reduce(np.add, numbers)
        counts = (
            boxes.reduce(np.add, numeric) if total is Total.AVERAGE else np.ones(boxes.call_count)
        )
        results = (sums / counts).astype(object)
        results[counts == 0] = CellError.DIV0
        if numbers.min() < 0 < numbers.max() and not adds_exactly(numbers):
            # What is left of a sum that cancels depends on the order of adding.
            results[np.abs(sums) < _CANCELLING * boxes.reduce(np.add, np.abs(numbers))] = None
    if cells.first_error:
        places = np.where(kinds == CellType.ERROR, -np.arange(kinds.size), -np.inf)
        earliest = -boxes.reduce(np.maximum, places)
        for call in np.flatnonzero(earliest < np.inf).tolist():
            results[call] = cells.cells[int(earliest[call])]
    return list(results.tolist())
