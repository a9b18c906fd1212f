"""SUBTOTAL and AGGREGATE: another function, over the cells that are not left out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, cast

from xlbinom.spreadsheet.builtins.catalogue import catalogue
from xlbinom.spreadsheet.builtins.collecting import RangeOrValue
from xlbinom.spreadsheet.builtins.declaration import Stop, Unproven
from xlbinom.spreadsheet.builtins.maths import windows
from xlbinom.spreadsheet.builtins.maths.omissions import Omissions
from xlbinom.spreadsheet.builtins.maths.tally import Tally
from xlbinom.spreadsheet.builtins.maths.totals import REDUCTIONS, family
from xlbinom.spreadsheet.operands import Grid, Unknown, Value
from xlbinom.spreadsheet.ranges import CellType, Range
from xlbinom.spreadsheet.values import CellError
from xlbinom.spreadsheet.view import View

_OF_REFERENCES = (
    *("AVERAGE", "COUNT", "COUNTA", "MAX", "MIN", "PRODUCT", "STDEV.S", "STDEV.P", "SUM"),
    *("VAR.S", "VAR.P", "MEDIAN", "MODE.SNGL"),
)
_BY_RANK = ("LARGE", "SMALL", "PERCENTILE.INC", "QUARTILE.INC", "PERCENTILE.EXC", "QUARTILE.EXC")
_BY_CODE = dict(enumerate(_OF_REFERENCES + _BY_RANK, 1))


def _subtotal_choice(view: View, code: float) -> tuple[str, Omissions]:
    if not (1 <= code < 12 or 101 <= code < 112):
        raise Stop(CellError.VALUE)
    return _BY_CODE[int(code) % 100], Omissions(
        view, filtered=True, hidden=code > 100, subtotals=True, aggregates=False, errors=False
    )


def _aggregate_choice(view: View, code: float, options: float) -> tuple[str, Omissions]:
    if int(code) not in _BY_CODE or not 0 <= options < 8:
        raise Stop(CellError.VALUE)
    hidden, errors, nested = bool(int(options) & 1), bool(int(options) & 2), options < 4
    return _BY_CODE[int(code)], Omissions(
        view, filtered=hidden, hidden=hidden, subtotals=nested, aggregates=nested, errors=errors
    )


def _at_once(
    choose: Callable[..., tuple[str, Omissions]],
    codes: int,
    view: View,
    columns: Sequence[Sequence[Any]],
) -> Sequence[Value] | None:
    if any(len(column) > 1 for column in columns[:codes]):
        return None
    try:
        name, omissions = choose(view, *(column[0] for column in columns[:codes]))
        if name not in REDUCTIONS:
            return None
        return windows.reduced(REDUCTIONS[name], view, columns[codes:], omissions.among)
    except (Stop, Unproven, ValueError, LookupError):
        return None


@family("SUBTOTAL", "n(r)", at_once=partial(_at_once, _subtotal_choice, 1))
def subtotal(code: float, first: RangeOrValue, *rest: RangeOrValue, view: View) -> Value:
    return _of_references(*_subtotal_choice(view, code), [first, *rest])


@family("AGGREGATE", "nna(r)", at_once=partial(_at_once, _aggregate_choice, 2), open_ended=True)
def aggregate(
    code: float, options: float, first: RangeOrValue, *rest: RangeOrValue, view: View
) -> Value:
    name, omissions = _aggregate_choice(view, code, options)
    if name in _OF_REFERENCES:
        return _of_references(name, omissions, [first, *rest])
    if len(rest) != 1:
        return CellError.VALUE
    if not isinstance(first, Range):
        raise Unproven("a single value in place of an array")
    cells, ranks = first.remembered(omissions), rest[0]
    if not isinstance(ranks, Range):
        return _call(view, name, [[cells], [ranks]])[0]
    if ranks.place and len(ranks.cells) > 1:
        raise Unproven("a range of ranks")
    results: Any = _call(view, name, [[cells], ranks.cells])
    unknown = next((result for result in results if isinstance(result, Unknown)), None)
    return unknown or (Grid(list(results), ranks.width) if len(results) > 1 else results[0])


@dataclass(frozen=True)
class _Tallying:
    omissions: Omissions

    def __call__(self, tally: Tally, cells: Range) -> Tally:
        return tally.with_range(self.omissions(cells))


def _of_references(name: str, omissions: Omissions, arguments: Sequence[RangeOrValue]) -> Value:
    only = arguments[0] if len(arguments) == 1 else None
    if name in ("SUM", "COUNT", "COUNTA") and isinstance(only, Range) and only.place:
        # Of a range that grows row by row, only the new cells are looked at.
        tally = only.folded(Tally(), _Tallying(omissions))
        if name == "SUM":
            return tally.error or tally.sum
        return float(tally.filled if name == "COUNTA" else tally.numbers)
    left = []
    for argument in arguments:
        if isinstance(argument, CellError) and not omissions.errors and "COUNT" not in name:
            return argument
        if not (isinstance(argument, Range) and argument.place):
            raise Unproven("anything but a reference")
        left.append(argument.remembered(omissions))
    if name == "COUNTA":
        return float(sum((cells.kinds != CellType.EMPTY).sum() for cells in left))
    return _call(omissions.view, name, [[cells] for cells in left])[0]


def _call(view: View, name: str, columns: Sequence[Sequence[RangeOrValue]]) -> Sequence[Value]:
    return catalogue()[name].call(view, cast(Any, columns))
