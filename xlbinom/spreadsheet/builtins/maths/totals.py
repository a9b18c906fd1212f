"""Sums, counts, averages and extremes."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeVar

import numpy as np

from xlbinom.numerics.rows import Floats
from xlbinom.spreadsheet.builtins.collecting import RangeOrValue, number, numbers_in
from xlbinom.spreadsheet.builtins.declaration import Family, Stop, Unproven
from xlbinom.spreadsheet.builtins.maths import reductions
from xlbinom.spreadsheet.builtins.maths.tally import SMALLEST_NUMBER, Tally, tally_of, total_of
from xlbinom.spreadsheet.builtins.maths.windows import Reduction, reduced
from xlbinom.spreadsheet.operands import as_number
from xlbinom.spreadsheet.ranges import CellType, Range
from xlbinom.spreadsheet.values import MISSING, CellError

family = Family("Totals")

_Compute = TypeVar("_Compute", bound=Callable[..., Any])
_least = partial(reductions.extremes, np.fmin)
_greatest = partial(reductions.extremes, np.fmax)
REDUCTIONS: dict[str, Reduction] = {
    "SUM": reductions.sums,
    "AVERAGE": reductions.averages,
    "COUNT": reductions.counts,
    "COUNTA": reductions.counts_of_values,
    "MIN": _least,
    "MAX": _greatest,
    "SUMSQ": reductions.sums_of_squares,
    "PRODUCT": reductions.products,
    "AVERAGEA": partial(reductions.of_values, reductions.averages),
    "MINA": partial(reductions.of_values, _least),
    "MAXA": partial(reductions.of_values, _greatest),
}


def _total(name: str, open_ended: bool = False) -> Callable[[_Compute], _Compute]:
    return family(name, "(r)", at_once=partial(reduced, REDUCTIONS[name]), open_ended=open_ended)


def _tally(arguments: Sequence[RangeOrValue]) -> Tally:
    """An empty cell that VLOOKUP found is no reference, and counts as 0."""
    tally = Tally()
    for argument in arguments:
        if not isinstance(argument, Range):
            tally = tally.with_cells([number(argument)])
        else:
            tally = tally.with_range(argument) if tally.numbers else tally_of(argument)
        if tally.error:
            raise Stop(tally.error)
    return tally


@_total("SUM", open_ended=True)
def total(first: RangeOrValue, *rest: RangeOrValue) -> float:
    return _tally([first, *rest]).sum


@_total("AVERAGE", open_ended=True)
def average(first: RangeOrValue, *rest: RangeOrValue) -> float | CellError:
    tally = _tally([first, *rest])
    return tally.sum / tally.numbers if tally.numbers else CellError.DIV0


@_total("MIN", open_ended=True)
def least(first: RangeOrValue, *rest: RangeOrValue) -> float:
    tally = _tally([first, *rest])
    return tally.least if tally.numbers else 0.0


@_total("MAX", open_ended=True)
def greatest(first: RangeOrValue, *rest: RangeOrValue) -> float:
    tally = _tally([first, *rest])
    return tally.greatest if tally.numbers else 0.0


@_total("COUNT", open_ended=True)
def count_numbers(first: RangeOrValue, *rest: RangeOrValue) -> int:
    count = 0
    for argument in (first, *rest):
        if isinstance(argument, Range):
            count += tally_of(argument).numbers
        elif not isinstance(as_number(argument), CellError):
            number(argument)
            count += 1
    return count


@_total("COUNTA", open_ended=True)
def count_values(first: RangeOrValue, *rest: RangeOrValue) -> int:
    count = 0
    for argument in (first, *rest):
        if not isinstance(argument, Range):
            count += 1
        elif argument.place:
            count += tally_of(argument).filled
        else:
            # In an array even an empty cell counts, as the one that UNIQUE passes on.
            count += (argument.height + argument.rows_left_out) * argument.width
    return count


@family("COUNTBLANK", "r")
def count_blanks(cells: RangeOrValue) -> int | CellError:
    if isinstance(cells, CellError):
        return cells
    if not (isinstance(cells, Range) and cells.place):
        raise Unproven("anything but a reference")
    return cells.folded(0, _with_blanks) + cells.rows_left_out * cells.width


def _with_blanks(count: int, cells: Range) -> int:
    return count + cells.cells.count(None) + cells.cells.count("")


@_total("SUMSQ")
def sum_of_squares(first: RangeOrValue, *rest: RangeOrValue) -> float:
    return total_of(numbers_in([first, *rest]) ** 2)


@_total("PRODUCT")
def product(first: RangeOrValue, *rest: RangeOrValue) -> float:
    if any(argument is None or argument is MISSING for argument in (first, *rest)):
        raise Unproven("a skipped or empty argument")
    numbers = numbers_in([first, *rest])
    result = float(np.cumprod(numbers)[-1]) if numbers.size else 0.0
    return result if not abs(result) < SMALLEST_NUMBER else 0.0


def _values_in(arguments: Sequence[RangeOrValue]) -> Floats:
    """As AVERAGEA collects them: in a reference, text counts as 0 and TRUE as 1."""
    parts = []
    for argument in arguments:
        numbers = numbers_in([argument])
        if argument is None:
            raise Unproven("an empty cell that another function found")
        if isinstance(argument, Range) and argument.place:
            numbers = argument.numbers[argument.kinds != CellType.EMPTY]
        elif isinstance(argument, Range) and numbers.size < argument.kinds.size:
            raise Unproven("an array that holds more than numbers")
        parts.append(numbers)
    return np.concatenate(parts)


@_total("AVERAGEA")
def average_of_values(first: RangeOrValue, *rest: RangeOrValue) -> float | CellError:
    values = _values_in([first, *rest])
    return Tally().with_numbers(values).sum / values.size if values.size else CellError.DIV0


@_total("MINA")
def least_value(first: RangeOrValue, *rest: RangeOrValue) -> float:
    values = _values_in([first, *rest])
    return float(values.min()) if values.size else 0.0


@_total("MAXA")
def greatest_value(first: RangeOrValue, *rest: RangeOrValue) -> float:
    values = _values_in([first, *rest])
    return float(values.max()) if values.size else 0.0
