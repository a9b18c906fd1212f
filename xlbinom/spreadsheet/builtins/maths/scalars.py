"""What the functions of single numbers share."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeVar

from xlbinom.spreadsheet.builtins.collecting import RangeOrValue, number
from xlbinom.spreadsheet.builtins.declaration import Family, Stop, Unproven
from xlbinom.spreadsheet.operands import Value
from xlbinom.spreadsheet.ranges import Range
from xlbinom.spreadsheet.values import MISSING, CellError
from xlbinom.spreadsheet.view import View

_SNAP = 2.0**-22 + 2.0**-33
_Compute = TypeVar("_Compute", bound=Callable[..., float | CellError])


def scalar(family: Family, names: str, letters: str) -> Callable[[_Compute], _Compute]:
    """Declare a function that gives a float or an error, and so can be mapped down a column."""
    return lambda compute: family(names, letters, at_once=partial(_mapped, compute))(compute)


def _mapped(
    compute: Callable[..., Any], _view: View, columns: Sequence[Sequence[Any]]
) -> list[Value] | None:
    count = max(map(len, columns))
    try:
        results = map(compute, *(c if len(c) > 1 else [*c] * count for c in columns))
        return [result + 0.0 if type(result) is float else result for result in results]
    except (Stop, Unproven, ArithmeticError, ValueError):
        return None


def as_shown(value: float) -> float:
    """To the 15 digits that Excel shows, and goes by when it rounds."""
    return float(f"{value:.14e}")


def whole(value: float) -> int:
    """Truncated, where it makes no difference whether Excel goes by 15 digits or by all."""
    truncated = math.trunc(value)
    if truncated != value and abs(value) < 1e14 and math.trunc(as_shown(value)) != truncated:
        raise Unproven("a number a hair's breadth from a whole one")
    return truncated


def snapped(value: float) -> float:
    """Positions that fall a little short of a whole number, as 0.3/0.1 does, are taken for it."""
    short = -value % 1
    return float(math.ceil(value)) if short <= (_SNAP if value > 0 else _SNAP / 2) else value


def unsnapped(value: float) -> float:
    """For a position that Excel may or may not treat as `snapped` does."""
    if 0 < -abs(value) % 1 <= _SNAP:
        raise Unproven("a number a hair's breadth from a whole one")
    return value


def strict_number(value: RangeOrValue) -> float:
    """As the former Analysis ToolPak functions read one: no TRUE or FALSE, and none skipped."""
    if isinstance(value, Range):
        raise Unproven("a range in place of one number")
    if value is MISSING or isinstance(value, bool):
        raise Stop(CellError.NA if value is MISSING else CellError.VALUE)
    return number(value)
