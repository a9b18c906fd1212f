"""How a built-in function is declared, and what its arguments go through before it sees them.

A declaration gives one letter for each argument; the letters in parentheses repeat.

v  one value as it is, be it an error, an empty cell or MISSING
s  as v, but it may not be a range, which the former Analysis ToolPak functions refuse
n  one number    t  one text    b  TRUE or FALSE
r  a `Range` for a reference or an array, and otherwise the value as for v
a  as r, and what is inside is worked out as arrays even in an ordinary cell
p  a place: as r, but the bare `Region` or `Grid`    q  as p, worked out as for a

In place of one value, a range is intersected with the formula's row, or taken cell by cell in an
array formula. An error given for n, t or b is the result, and so is any `Unknown`.
A skipped n, t or b counts as an empty cell, unless the parameter's default is None.
"""

import inspect
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, TypeVar, cast

import numpy as np

from xlbinom.spreadsheet.allowance import check_time
from xlbinom.spreadsheet.operands import (
    LONGEST_TEXT,
    MOST_ARRAY_CELLS,
    TOO_LARGE,
    Column,
    Grid,
    Region,
    Unknown,
    Value,
    as_number,
    as_text,
    as_truth,
    holds,
    sets_of,
)
from xlbinom.spreadsheet.ranges import Range
from xlbinom.spreadsheet.values import MISSING, CellError
from xlbinom.spreadsheet.view import View

SINGLE = "vsntb"
"""The letters that stand for one value."""
WRONG_COUNT = Unknown("it gives a function the wrong number of arguments")

_CONVERSIONS: dict[str, tuple[type, Callable[[Value], Value]]] = {
    "n": (float, as_number),
    "t": (str, as_text),
    "b": (bool, as_truth),
}
_Compute = TypeVar("_Compute", bound=Callable[..., Any])


class Stop(Exception):
    """Ends a function from deep inside it, with an error or an `Unknown` as its result."""

    def __init__(self, result: CellError | Unknown) -> None:
        self.result = result


class Unproven(Exception):
    """Names a kind of argument on which we may differ from Excel, such as "a negative size"."""


@dataclass(frozen=True)
class Builtin:
    name: str
    family: str
    letters: str
    compute: Callable[..., Any]
    """Takes one call's arguments, and the `View` if it has a keyword-only parameter `view`."""
    at_once: Callable[[View, Sequence[Sequence[Any]]], Sequence[Value] | None] | None = None
    """A quicker way for many calls, given a column for each argument, of length 1 where all the
    calls share it. Where it gives None, for them all or for one, `compute` is asked."""
    open_ended: bool = False
    """Whether it heeds `rows_left_out` of an array that was worked out from a whole column."""
    chooses: bool = False
    """Whether it is handed any `Unknown`, which does not matter in an argument that is not used."""
    placed: bool = False
    """Whether it gets a `Caller` before its arguments, for which its letters begin with p."""

    def kinds(self, count: int) -> str:
        first, _, repeating = self.letters.removesuffix(")").partition("(")
        return (first + (repeating or "v") * count)[:count]

    def call(self, view: View, given: Sequence[Column]) -> Column:
        """The result for each set of arguments."""
        if not self._takes(len(given)):
            return [WRONG_COUNT]
        kinds = self.kinds(len(given))
        columns = [self._converted(view, c, kinds[i], i) for i, c in enumerate(given)]
        count = max(map(len, columns), default=1)
        results: list[Value] = [None] * count
        for column, kind in reversed([*zip(columns, kinds, strict=True)]):
            faults = (Unknown, CellError) if kind in _CONVERSIONS else (Unknown,)
            if not self.chooses and holds(column, *faults):
                for row, value in enumerate(column if len(column) > 1 else [*column] * count):
                    if isinstance(value, faults) and not isinstance(results[row], Unknown):
                        results[row] = value
        if self.at_once and count > 1:
            self._fill_at_once(view, columns, results)
        if None in results:
            one = partial(self.compute, view=view) if "view" in self._parameters else self.compute
            with np.errstate(all="ignore"):
                for row, arguments in enumerate(sets_of(columns)):
                    if results[row] is None:
                        check_time()
                        results[row] = self._guarded(one, arguments)
        return results

    def _fill_at_once(self, view: View, columns: list[Column], results: list[Value]) -> None:
        rows = [row for row, result in enumerate(results) if result is None]
        if len(rows) < len(results):
            columns = [c if len(c) == 1 else [c[row] for row in rows] for c in columns]
        with np.errstate(all="ignore"):
            quick = self.at_once(view, columns) if self.at_once and len(rows) > 1 else None
        for row, value in zip(rows, quick or (), strict=False):
            if type(value) is not float or math.isfinite(value):
                results[row] = value

    def _guarded(self, compute: Callable[..., Any], arguments: Sequence[Value]) -> Value:
        """Whatever a function did not foresee is declined, so that no accident becomes a value."""
        try:
            return _checked(compute(*arguments))
        except Stop as stop:
            return stop.result
        except Unproven as case:
            return Unknown(f"{self.name} is not known to agree with Excel on {case}")
        except (ArithmeticError, ValueError, LookupError, TypeError):
            return Unknown(f"{self.name} is not known to agree with Excel on these arguments")

    def _converted(self, view: View, column: Column, kind: str, index: int) -> Sequence[Any]:
        if kind in "vspq":
            return column
        if kind not in _CONVERSIONS:
            if len(column) > 1 and set(map(type, column)) == {Region}:
                ranges = view.ranges(cast(Sequence[Region], column))
                return [r if r.height * r.width <= MOST_ARRAY_CELLS else TOO_LARGE for r in ranges]
            return [self._as_range(view, v) if isinstance(v, Region | Grid) else v for v in column]
        wanted, convert = _CONVERSIONS[kind]
        if set(map(type, column)) == {wanted}:
            return column
        optional = index < len(self._positional) and self._positional[index].default is None
        return [None if optional and value is MISSING else convert(value) for value in column]

    def _as_range(self, view: View, source: Region | Grid) -> Range | Unknown:
        if isinstance(source, Region):
            cells = view.range(source)
            return cells if cells.height * cells.width <= MOST_ARRAY_CELLS else TOO_LARGE
        if source.end or (source.open_ended and not self.open_ended):
            return Unknown(f"it gives {self.name} a million rows worked out from a whole column")
        return Range(view, source)

    def _takes(self, count: int) -> bool:
        least = sum(p.default is p.empty for p in self._positional)
        endless = any(p.kind is p.VAR_POSITIONAL for p in self._parameters.values())
        return least <= count and (endless or count <= len(self._positional))

    @cached_property
    def _parameters(self) -> dict[str, inspect.Parameter]:
        return dict(inspect.signature(self.compute).parameters)

    @cached_property
    def _positional(self) -> list[inspect.Parameter]:
        return [p for p in self._parameters.values() if p.kind <= p.POSITIONAL_OR_KEYWORD]


DECLARED: dict[str, Builtin] = {}


@dataclass(frozen=True)
class Family:
    """Functions that the manual lists together."""

    title: str

    def __call__(self, names: str, letters: str, **options: Any) -> Callable[[_Compute], _Compute]:
        """Declare a function under each of its `names`; `options` are fields of `Builtin`."""

        def declare(compute: _Compute) -> _Compute:
            for name in names.split():
                DECLARED[name] = Builtin(name, self.title, letters, compute, **options)
            return compute

        return declare

    def of_the_language(self, names: str, letters: str) -> None:
        """Declare what takes variables or a LAMBDA, and so is worked out by the evaluator."""
        self(names, letters)(_out_of_form)


def _out_of_form(*_: Value) -> Value:
    raise Unproven("arguments of this form")


def _checked(result: Any) -> Value:
    """A function may give any kind of number, a NumPy array, or None for an empty cell."""
    if type(result) is float and math.isfinite(result):
        return result + 0.0
    if isinstance(result, np.generic):
        result = result.item()
    if isinstance(result, np.ndarray):
        table = np.atleast_2d(result).astype(float) + 0.0
        if not (table.size and np.isfinite(table).all()):
            raise ArithmeticError
        return Grid.of(table) if table.size > 1 else table.item()
    if isinstance(result, str) and len(result) > LONGEST_TEXT:
        return CellError.VALUE
    if result is None or isinstance(result, bool | str | CellError | Unknown | Grid | Region):
        return result
    if not math.isfinite(result):
        raise ArithmeticError
    return float(result) + 0.0
