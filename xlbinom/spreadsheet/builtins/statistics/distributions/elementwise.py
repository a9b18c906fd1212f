"""Declares a function of single numbers that is written once, over arrays."""

import math
from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from xlbinom.numerics.rows import Floats
from xlbinom.spreadsheet.builtins.declaration import Family, Unproven
from xlbinom.spreadsheet.operands import Value
from xlbinom.spreadsheet.values import CellError

Mask: TypeAlias = NDArray[np.bool_]
RefusedAndValues: TypeAlias = tuple[Mask, Floats]
"""Where Excel gives #NUM!, and the values elsewhere. A value that is not finite is declined."""

_Formula = TypeVar("_Formula", bound=Callable[..., RefusedAndValues])
_SMALLEST = np.finfo(float).tiny  # Excel has no subnormal numbers

family = Family("Distributions")


def elementwise(
    names: str, letters: str, divides_by_zero: Callable[..., Mask] | None = None
) -> Callable[[_Formula], _Formula]:
    """The formula gets arrays of one length, of floats for n and of booleans for b."""

    def declare(formula: _Formula) -> _Formula:
        def many(_view: object, columns: Sequence[Sequence[Any]]) -> list[Value]:
            kinds = (bool if letter == "b" else float for letter in letters)
            given = np.broadcast_arrays(*map(np.array, columns, kinds))
            refused, numbers = formula(*given)
            values: list[Value] = np.where(abs(numbers) < _SMALLEST, 0.0, numbers).tolist()
            for row in np.flatnonzero(divides_by_zero(*given)).tolist() if divides_by_zero else ():
                values[row] = CellError.DIV0
            for row in np.flatnonzero(refused).tolist():
                values[row] = CellError.NUM
            return values

        @wraps(formula)
        def one(*arguments: float | None) -> Value:
            (value,) = many(None, [[argument] for argument in arguments])
            if isinstance(value, float) and not math.isfinite(value):
                raise Unproven("arguments at the edge of its range, or too far out to be accurate")
            return value

        family(names, letters, at_once=many)(one)
        return formula

    return declare


def whole(number: Floats) -> Floats:
    """Truncated; NaN where Excel's choice is unknown: just short of a whole number, or of 0."""
    short = np.ceil(number) - number
    doubtful = (short > 0) & ((short < 5e-15 * number) | (np.ceil(number) == 0))
    return np.where(doubtful, np.nan, np.trunc(number))


def only(known: Mask, values: Floats) -> Floats:
    return np.where(known, values, np.nan)


def fill(values: Floats, rows: Mask, compute: Callable[..., Floats], *columns: Any) -> Floats:
    """Overwrite these rows, computing no others."""
    if rows.any():
        values[rows] = compute(*(column[rows] for column in columns))
    return values


def either(
    choice: Mask, first: Callable[..., Floats], second: Callable[..., Floats], *columns: Any
) -> Floats:
    values = fill(np.empty(choice.shape), choice, first, *columns)
    return fill(values, ~choice, second, *columns)
