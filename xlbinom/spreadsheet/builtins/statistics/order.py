"""Statistics of the numbers in order: ranks, percentiles, modes and frequencies."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable

import numpy as np

from xlbinom.numerics.rows import Floats
from xlbinom.spreadsheet.builtins.collecting import RangeOrValue
from xlbinom.spreadsheet.builtins.declaration import Stop, Unproven
from xlbinom.spreadsheet.builtins.statistics.moments import family
from xlbinom.spreadsheet.builtins.statistics.samples import paired, sample_of, table
from xlbinom.spreadsheet.ranges import Range
from xlbinom.spreadsheet.values import CellError


@family("MEDIAN", "(a)")
def median(first: RangeOrValue, *rest: RangeOrValue) -> float | CellError:
    ordered = sample_of(first, *rest).ordered
    size = len(ordered)
    return float(ordered[size // 2] + ordered[(size - 1) // 2]) / 2 if size else CellError.NUM


@family("SMALL", "an")
def small(data: RangeOrValue, place: float) -> float:
    return _counted(sample_of(data).ordered, place, math.floor)


@family("LARGE", "an")
def large(data: RangeOrValue, place: float) -> float:
    return _counted(sample_of(data).ordered[::-1], place, math.ceil)


@family("PERCENTILE.INC PERCENTILE", "an")
def percentile_inc(data: RangeOrValue, share: float) -> float | CellError:
    ordered = sample_of(data).ordered
    return _interpolated(ordered, share * (len(ordered) - 1)) if 0 <= share <= 1 else CellError.NUM


@family("PERCENTILE.EXC", "an")
def percentile_exc(data: RangeOrValue, share: float) -> float:
    ordered = sample_of(data).ordered
    return _interpolated(ordered, share * (len(ordered) + 1) - 1)


@family("QUARTILE.INC QUARTILE", "an")
def quartile_inc(data: RangeOrValue, quarter: float) -> float | CellError:
    return percentile_inc(data, _quarters(quarter))


@family("QUARTILE.EXC", "an")
def quartile_exc(data: RangeOrValue, quarter: float) -> float:
    return percentile_exc(data, _quarters(quarter))


@family("PERCENTRANK.INC PERCENTRANK", "ann")
def percentrank_inc(data: RangeOrValue, x: float, digits: float | None = None) -> float:
    return _percent_rank(data, x, digits, margin=0)


@family("PERCENTRANK.EXC", "ann")
def percentrank_exc(data: RangeOrValue, x: float, digits: float | None = None) -> float:
    return _percent_rank(data, x, digits, margin=1)


@family("RANK.EQ RANK", "nrn")
def rank_eq(x: float, among: RangeOrValue, ascending: float = 0.0) -> float:
    return _places(x, among, ascending)[0]


@family("RANK.AVG", "nrn")
def rank_avg(x: float, among: RangeOrValue, ascending: float = 0.0) -> float:
    return sum(_places(x, among, ascending)) / 2


@family("TRIMMEAN", "an")
def trimmean(data: RangeOrValue, share: float) -> float | CellError:
    ordered = sample_of(data).ordered
    if not (0 <= share < 1 and len(ordered)):
        return CellError.NUM
    cut = len(ordered) * share / 2
    if 0 < math.ceil(cut) - cut < 1e-14 * cut:
        raise Unproven("a share that falls just short of a whole number of points")
    return float(ordered[int(cut) : len(ordered) - int(cut)].mean())


@family("MODE.MULT", "(a)")
def mode_mult(first: RangeOrValue, *rest: RangeOrValue) -> Floats:
    """In the order in which they first occur."""
    if not all(map(_is_number_or_table, (first, *rest))):
        raise Unproven("a single value that is no number")
    numbers = sample_of(first, *rest).numbers
    _, places, counts = np.unique(numbers, return_index=True, return_counts=True)
    if len(counts) == len(numbers):
        raise Stop(CellError.NA)
    return numbers[np.sort(places[counts == counts.max()]), None]


@family("MODE.SNGL MODE", "(a)")
def mode_sngl(first: RangeOrValue, *rest: RangeOrValue) -> float:
    return float(mode_mult(first, *rest)[0, 0])


@family("FREQUENCY", "aa")
def frequency(data: RangeOrValue, bins: RangeOrValue) -> Floats:
    """Of equal bins the first takes the count, and the others 0."""
    if not all(isinstance(given, Range | float | CellError) for given in (data, bins)):
        raise Unproven("text or a logical value given directly")
    ordered, limits = sample_of(data).ordered, sample_of(bins).numbers
    if not limits.size:
        raise Unproven("no bins")
    order = np.argsort(limits, kind="stable")
    reached = np.searchsorted(ordered, limits[order], "right")
    counts = np.empty(limits.size + 1)
    counts[np.append(order, limits.size)] = np.diff(reached, prepend=0, append=ordered.size)
    return counts[:, None]


@family("PROB", "aann")
def prob(
    values: RangeOrValue, chances: RangeOrValue, low: float, high: float | None = None
) -> float | CellError:
    x, weights = (sample.numbers for sample in paired(values, chances))
    if not x.size:
        return CellError.DIV0
    miss = abs(weights.sum() - 1)
    if miss > 1e-3:
        return CellError.NUM
    if miss > 1e-12 or weights.min() < 0:
        raise Unproven("chances that are negative or add up to nearly 1")
    return float(weights[(x >= low) & (x <= (low if high is None else high))].sum())


def _is_number_or_table(given: RangeOrValue) -> bool:
    if isinstance(given, Range):
        return given.kinds.size > 1 or isinstance(given.cell(0, 0), float | CellError)
    return isinstance(given, float | CellError)


def _counted(ordered: Floats, place: float, to_whole: Callable[[float], int]) -> float:
    if not 1 <= place <= len(ordered):
        raise Stop(CellError.NUM)
    if 0 < abs(place - round(place)) < 1e-11:
        raise Unproven("a place a hair's breadth from a whole number")
    return float(ordered[to_whole(place) - 1])


def _quarters(quarter: float) -> float:
    if -1 < quarter < 0:
        raise Unproven("a quartile between -1 and 0")
    return math.trunc(quarter) / 4


def _interpolated(ordered: Floats, place: float) -> float:
    """`place` counts from 0."""
    outside = max(-place, place - (len(ordered) - 1))
    if outside > 1e-9 or not len(ordered):
        raise Stop(CellError.NUM)
    if outside > 0:
        raise Unproven("a share on the very edge of what the data allow")
    low, high = ordered[math.floor(place)], ordered[math.ceil(place)]
    return float(low + place % 1 * (high - low))


def _ordered_list(cells: Range) -> list[float]:
    """Bisecting a list is several times quicker than asking NumPy about one number."""
    ordered: list[float] = sample_of(cells).ordered.tolist()
    return ordered


def _percent_rank(data: RangeOrValue, x: float, digits: float | None, margin: int) -> float:
    ordered = table(data).remembered(_ordered_list)
    digits = 3 if digits is None else math.trunc(digits)
    if not ordered:
        raise Stop(CellError.NA)
    if len(ordered) == 1:
        raise Unproven("a single number")
    if digits < 1:
        raise Stop(CellError.NUM)
    if not ordered[0] <= x <= ordered[-1]:
        raise Stop(CellError.NA)
    below = bisect_left(ordered, x)
    short = (
        0 if ordered[below] == x else (ordered[below] - x) / (ordered[below] - ordered[below - 1])
    )
    scale = 10.0**digits
    units = (below - short + margin) / (len(ordered) - 1 + 2 * margin) * scale
    return math.floor(units * (1 + 1e-14)) / scale  # Excel cuts the digits off, and does not round


def _places(x: float, among: RangeOrValue, ascending: float) -> tuple[int, int]:
    """The first and the last of the places that x and its equals take."""
    cells = table(among)
    if cells.place is None:
        raise Unproven("an array")
    ordered = cells.remembered(_ordered_list)
    below, through = bisect_left(ordered, x), bisect_right(ordered, x)
    if below == through:
        raise Stop(CellError.NA)
    return (below + 1, through) if ascending else (len(ordered) - through + 1, len(ordered) - below)
