"""The spread of a window that moves, or grows, down a column."""

from collections.abc import Sequence

import numpy as np

from xlbinom.numerics.rows import Floats
from xlbinom.spreadsheet.builtins.maths.windows import Indexes, Windows
from xlbinom.spreadsheet.ranges import CellType


def moving_spread(lost: int, power: float, arguments: Sequence[Windows]) -> Floats:
    """NaN for a row that needs a closer look: several ranges, an error or too few numbers."""
    if len(arguments) > 1:
        return np.array([np.nan])
    (windows,) = arguments
    numbers, starts, stops = windows.only_numbers()
    sizes = stops - starts
    sound = (sizes > lost) & (windows.count(windows.kinds == CellType.ERROR) == 0)
    return np.where(sound, (_squares(numbers, starts, sizes) / (sizes - lost)) ** power, np.nan)


def _squares(numbers: Floats, starts: Indexes, sizes: Indexes) -> Floats:
    """Each window's squares about its mean, merged from blocks of 1, 2, 4 ... numbers.

    Merging only adds, so it is as accurate as two passes, whatever lies outside the window.
    """
    if not numbers.size:
        return np.zeros(len(starts))
    origin = numbers[np.minimum(starts, numbers.size - 1)]
    taken = np.zeros_like(sizes)
    mean, squares = np.zeros(len(starts)), np.zeros(len(starts))
    # Of the block that starts at each place: its mean less its first number, and its squares.
    block_mean, block_squares = np.zeros(numbers.size), np.zeros(numbers.size)
    for level in range(int(sizes.max()).bit_length()):
        span = 1 << level
        rows = np.flatnonzero(sizes & span)
        had, at = taken[rows], starts[rows] + taken[rows]
        gap = (numbers[at] - origin[rows]) + block_mean[at] - mean[rows]
        squares[rows] += block_squares[at] + gap * gap * (had * span / (had + span))
        mean[rows] += gap * (span / (had + span))
        taken[rows] += span
        count = max(len(block_mean) - span, 0)
        gap = (numbers[span:][:count] - numbers[:count]) + block_mean[span:] - block_mean[:count]
        block_squares = block_squares[:count] + block_squares[span:] + gap * gap * (span / 2)
        block_mean = block_mean[:count] + gap / 2
    return squares
