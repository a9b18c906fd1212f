"""Sums over ranges that are taken side by side."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from xlbinom.numerics.rows import Flags, Floats
from xlbinom.spreadsheet.builtins.collecting import RangeOrValue
from xlbinom.spreadsheet.builtins.declaration import Stop, Unproven
from xlbinom.spreadsheet.builtins.maths.reductions import sums_of_products
from xlbinom.spreadsheet.builtins.maths.tally import total_of
from xlbinom.spreadsheet.builtins.maths.totals import family
from xlbinom.spreadsheet.builtins.maths.windows import reduced
from xlbinom.spreadsheet.operands import Value
from xlbinom.spreadsheet.ranges import CellType, Range
from xlbinom.spreadsheet.values import CellError
from xlbinom.spreadsheet.view import View


def _at_once(view: View, columns: Sequence[Sequence[Any]]) -> list[Value] | None:
    if any(set(map(type, column)) != {Range} for column in columns):
        return None
    count = max(map(len, columns))
    first, *others = (
        [(cells.height, cells.width, cells.rows_left_out) for cells in column]
        * (count // len(column))
        for column in columns
    )
    quick = reduced(sums_of_products, view, columns) if all(o == first for o in others) else None
    return quick and [
        v if shape > (1, 1, 0) else None for v, shape in zip(quick, first, strict=True)
    ]


@family("SUMPRODUCT", "(a)", at_once=_at_once, open_ended=True)
def sum_of_products(first: RangeOrValue, *rest: RangeOrValue) -> float | CellError:
    factors = [factor_of(argument) for argument in (first, *rest)]
    left_out = {getattr(argument, "rows_left_out", 0) for argument in (first, *rest)}
    if len({factor.shape for factor in factors}) > 1 or len(left_out) > 1:
        return CellError.VALUE
    products = factors[0]
    for factor in factors[1:]:
        products = products * factor
    return total_of(products.ravel()) + total_of(products[-1]) * left_out.pop()


def factor_of(argument: RangeOrValue) -> Floats:
    """In a range, all that is not a number counts as 0."""
    if isinstance(argument, Range) and argument.height * argument.width > 1:
        if argument.first_error:
            raise Stop(argument.first_error)
        logical = argument.kinds == CellType.LOGICAL
        return np.where(logical, 0.0, argument.numbers) if logical.any() else argument.numbers
    value = argument.cell(0, 0) if isinstance(argument, Range) else argument
    if isinstance(value, CellError):
        raise Stop(value)
    if not isinstance(value, float):
        raise Unproven("a single value that is not a number")
    return np.array([[value]])


def _pairs(first: RangeOrValue, second: RangeOrValue) -> tuple[Floats, Floats]:
    """The pairs in which both are numbers."""
    (x, has_x), (y, has_y) = _line(first), _line(second)
    if x.size != y.size:
        raise Stop(CellError.NA)
    both = has_x & has_y
    if not both.any():
        raise Stop(CellError.DIV0)
    return x[both], y[both]


def _line(argument: RangeOrValue) -> tuple[Floats, Flags]:
    numbers = factor_of(argument).ravel()
    if isinstance(argument, Range):
        return numbers, (argument.kinds == CellType.NUMBER).ravel()
    return numbers, np.ones(1, bool)


@family("SUMX2MY2", "aa")
def sum_of_differences_of_squares(first: RangeOrValue, second: RangeOrValue) -> float:
    x, y = _pairs(first, second)
    return total_of(x * x - y * y)


@family("SUMX2PY2", "aa")
def sum_of_sums_of_squares(first: RangeOrValue, second: RangeOrValue) -> float:
    x, y = _pairs(first, second)
    return total_of(x * x + y * y)


@family("SUMXMY2", "aa")
def sum_of_squared_differences(first: RangeOrValue, second: RangeOrValue) -> float:
    x, y = _pairs(first, second)
    return total_of((x - y) ** 2)
