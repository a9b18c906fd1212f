"""Many sums over one set of weights, each within its own limits, without a pass for each."""

import numpy as np
from numpy.typing import NDArray

from xlbinom.numerics.rows import Floats

Ranks = NDArray[np.int64]


def box_sums(weights: Floats, starts: Ranks, stops: Ranks, heights: Ranks, caps: Ranks) -> Floats:
    """For each query, the weights from its start to its stop whose height is below its cap.

    A stretch is made of at most two blocks of each power of two, as in a segment tree. Nothing is
    subtracted, so a small sum keeps its digits beside large weights.
    """
    size = 1 << max(0, len(weights) - 1).bit_length()
    padding = 0, size - len(weights)
    weights, heights = np.pad(weights, padding), np.pad(heights, padding)
    span = int(max(heights.max(), caps.max())) + 1
    starts, stops, totals, width = starts.copy(), stops.copy(), np.zeros(len(starts)), 1
    while (starts < stops).any():
        keys = np.arange(size) // width * span + heights
        order = np.argsort(keys, kind="stable")
        keys, weights, heights = keys[order], weights[order], heights[order]
        running = weights.reshape(-1, width).cumsum(axis=1).ravel()
        for ends, step in ((starts, 1), (stops, -1)):
            odd = np.flatnonzero((starts < stops) & (ends % 2 == 1))
            blocks = ends[odd] + min(step, 0)
            reached = np.searchsorted(keys, blocks * span + caps[odd])
            totals[odd] += np.where(reached > blocks * width, running[reached - 1], 0.0)
            ends[odd] += step
        starts, stops, width = starts // 2, stops // 2, 2 * width
    return totals
