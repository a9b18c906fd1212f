"""Totals for all the rows of a filled-down formula at once, at a cost in step with the rows."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from xlbinom.numerics.rows import Floats
from xlbinom.spreadsheet.builtins.maths.tally import CANCELLED, SMALLEST_NUMBER
from xlbinom.spreadsheet.builtins.maths.windows import Indexes, Reduction, Windows
from xlbinom.spreadsheet.ranges import CellType

_MOST_ADDITIONS = 30_000_000
_TERMS_AT_ONCE = 50_000


def counts(arguments: Sequence[Windows]) -> Floats:
    return np.asarray(sum(each.count(each.kinds == CellType.NUMBER) for each in arguments), float)


def counts_of_values(arguments: Sequence[Windows]) -> Floats:
    return np.asarray(sum(each.count(each.kinds != CellType.EMPTY) for each in arguments), float)


def sums(arguments: Sequence[Windows]) -> Floats:
    total: Floats = np.zeros(max(len(each.starts) for each in arguments))
    last = total
    for each in arguments:
        numbers, starts, stops = each.only_numbers()
        if numbers.size:
            starts, stops = (np.broadcast_to(end, total.shape) for end in (starts, stops))
            total = _added(total, numbers, starts, stops)
            last = np.where(stops > starts, numbers[stops - 1], last)
    return _unless_errors(np.where(abs(total) < abs(last) * CANCELLED, 0.0, total), arguments)


def sums_of_squares(arguments: Sequence[Windows]) -> Floats:
    return sums([replace(each, numbers=each.numbers**2) for each in arguments])


def products(arguments: Sequence[Windows]) -> Floats:
    result: Floats = np.ones(max(len(each.starts) for each in arguments))
    for each in arguments:
        numbers, starts, stops = each.only_numbers()
        lengths = stops - starts
        if not numbers.size:
            continue
        if starts.min() == starts.max() and len(arguments) == 1:
            result = np.append(1.0, np.cumprod(numbers[starts[0] :]))[lengths]
        elif int(lengths.max()) * len(result) > _MOST_ADDITIONS:
            return result * np.nan
        else:
            result = _in_order(np.multiply, result, lengths, [(numbers, starts)])
    nothing = (abs(result) < SMALLEST_NUMBER) | (counts(arguments) == 0)
    return _unless_errors(np.where(nothing, 0.0, result), arguments)


def sums_of_products(arguments: Sequence[Windows]) -> Floats:
    """For windows of one shape in each row."""
    lines = [np.where(each.kinds == CellType.NUMBER, each.numbers, 0.0) for each in arguments]
    lengths = reduce(np.minimum, (each.stops - each.starts for each in arguments))
    starts, total = arguments[0].starts, np.zeros(len(lengths))
    if len({each.width for each in arguments}) > 1:
        return total * np.nan
    if all(np.array_equal(each.starts, starts) for each in arguments):
        size = min(map(len, lines))
        line = reduce(np.multiply, (line[:size] for line in lines))
        starts = np.minimum(starts, size)
        return _unless_errors(_added(total, line, starts, starts + lengths), arguments)
    if int(lengths.max()) * len(lengths) > _MOST_ADDITIONS:
        return total * np.nan
    factors = [(line, each.starts) for line, each in zip(lines, arguments, strict=True)]
    return _unless_errors(_in_order(np.add, total, lengths, factors), arguments)


def of_values(reduction: Reduction, arguments: Sequence[Windows]) -> Floats:
    """With text and logical values taken for numbers, as AVERAGEA takes them."""
    as_values = np.array([CellType.EMPTY, *[CellType.NUMBER] * 3, CellType.ERROR], np.uint8)
    return reduction([replace(each, kinds=as_values[each.kinds]) for each in arguments])


def averages(arguments: Sequence[Windows]) -> Floats:
    return sums(arguments) / counts(arguments)


def extremes(pick: np.ufunc, arguments: Sequence[Windows]) -> Floats:
    """`pick` is fmin or fmax."""
    best: Floats = np.array([np.nan])
    for each in arguments:
        best = pick(best, _extremes(pick, *each.only_numbers()))
    return _unless_errors(np.nan_to_num(best), arguments)


def _unless_errors(results: Floats, arguments: Sequence[Windows]) -> Floats:
    errors = sum(each.count(each.kinds == CellType.ERROR) for each in arguments)
    return np.where(errors, np.nan, results)


def _added(totals: Floats, numbers: Floats, starts: Indexes, stops: Indexes) -> Floats:
    """Each total with its window added in Excel's order, or else where the order hardly shows."""
    lengths = stops - starts
    if starts.min() == starts.max() and not totals.any():
        running = np.append(0.0, np.cumsum(numbers[starts[0] :]))
        return np.asarray(running[lengths], float)
    if int(lengths.max()) * len(lengths) > _MOST_ADDITIONS:
        return _added_by_differences(totals, numbers, starts, stops)
    return _in_order(np.add, totals, lengths, [(numbers, starts)])


def _in_order(
    combine: np.ufunc, results: Floats, lengths: Indexes, factors: Sequence[tuple[Floats, Indexes]]
) -> Floats:
    """Each row's result combined with its terms one by one; a term has a factor from each line."""
    steps, results = np.arange(lengths.max()), results.copy()
    if not steps.size:
        return results
    lengths = np.broadcast_to(lengths, results.shape)
    factors = [(line, np.broadcast_to(starts, results.shape)) for line, starts in factors]
    count = _TERMS_AT_ONCE // steps.size + 1
    for first in range(0, len(results), count):
        rows = slice(first, first + count)
        taken = (line.take(starts[rows, None] + steps, mode="clip") for line, starts in factors)
        terms = np.where(steps < lengths[rows, None], reduce(np.multiply, taken), combine.identity)
        terms[:, 0] = combine(results[rows], terms[:, 0])
        results[rows] = combine.accumulate(terms, axis=1)[:, -1]
    return results


def _added_by_differences(
    totals: Floats, numbers: Floats, starts: Indexes, stops: Indexes
) -> Floats:
    running, sizes = np.append(0.0, np.cumsum(numbers)), np.append(0.0, np.cumsum(abs(numbers)))
    # What each addition lost is summed too, so that a difference is good to its last digits.
    taken = np.diff(running)
    lost = np.append(0.0, np.cumsum((running[:-1] - (running[1:] - taken)) + (numbers - taken)))
    results: Floats = totals + ((running[stops] - running[starts]) + (lost[stops] - lost[starts]))
    if sizes[-1] < 2**53 and not (numbers % 1).any():
        return results
    size = sizes[stops] - sizes[starts] + abs(totals)
    return np.where(abs(results) < np.maximum(size * 1e-5, sizes[stops] * 1e-12), np.nan, results)


def _extremes(pick: np.ufunc, numbers: Floats, starts: Indexes, stops: Indexes) -> Floats:
    """Any window is covered by two whose length is a power of 2."""
    results, lengths, span = np.full(len(starts), np.nan), stops - starts, 1
    while span <= lengths.max():
        rows = np.flatnonzero((span <= lengths) & (lengths < 2 * span))
        results[rows] = pick(numbers[starts[rows]], numbers[stops[rows] - span])
        numbers, span = pick(numbers[:-span], numbers[span:]), 2 * span
    return results
