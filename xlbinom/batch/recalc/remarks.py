"""What there is to say of a formula's calls, apart from their answers."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from xlbinom.batch.evaluation.doubts import doubts
from xlbinom.batch.recalc.problems import CellWarning, Problem, Trouble
from xlbinom.hosts.carried import Carried
from xlbinom.spreadsheet.evaluator import ExtraCall, Formula
from xlbinom.spreadsheet.formula.address import Area
from xlbinom.spreadsheet.operands import Grid
from xlbinom.worksheet.lookup import function_named


def outdated(
    carried: Carried, formula: Formula, area: Area, calls: Sequence[ExtraCall]
) -> Iterator[Problem]:
    """The cells whose calls are newer than the module or names that the workbook carries."""
    reasons: dict[int, str] = {}
    for call in calls:
        # A call that names the add-in's file goes straight there.
        if f"!{call.name}(" not in formula.block.text.upper():
            reasons |= _unanswerable(carried, call, formula.sheet.name)
    for place, why in _runs(formula, area, reasons):
        yield Problem(formula.sheet, place, Trouble.OUTDATED, why)


def doubtful(formula: Formula, area: Area, calls: Sequence[ExtraCall]) -> Iterator[CellWarning]:
    reasons = {row: why for call in calls for row, why in doubts(call).items()}
    for place, why in _runs(formula, area, reasons):
        yield CellWarning(formula.sheet.name, place, why)


def _unanswerable(carried: Carried, call: ExtraCall, sheet: str) -> dict[int, str]:
    function = function_named(call.name)
    if function is None or len(call.columns) > len(function.arguments):
        return {}
    if why := carried.why_not_call(call.name, len(call.columns), sheet):
        return dict.fromkeys(call.rows, why)
    for argument, column in zip(function.arguments, call.columns, strict=False):
        if argument.names_a_method:
            names = [value.cells if isinstance(value, Grid) else (value,) for value in column]
            distinct = {name for cells in names for name in cells if isinstance(name, str)}
            if carried.why_not_method(distinct):
                whys = list(map(carried.why_not_method, names))
                return {row: why for i, row in enumerate(call.rows) if (why := whys[i % len(whys)])}
    return {}


def _runs(formula: Formula, area: Area, reasons: dict[int, str]) -> Iterator[tuple[Area, str]]:
    """Neighbouring rows as one range, with the reason of the first."""
    if formula.is_array and reasons:
        yield area, reasons[min(reasons)]
        return
    for _, run in groupby(enumerate(sorted(reasons)), lambda pair: pair[1] - pair[0]):
        rows = [row for _, row in run]
        yield area._replace(top=rows[0], bottom=rows[-1]), reasons[rows[0]]
