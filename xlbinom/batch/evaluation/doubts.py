"""The doubts that the functions declare, for the calls in a formula."""

from collections.abc import Iterator

from xlbinom.batch.evaluation.binom_functions import answers
from xlbinom.spreadsheet.evaluator import ExtraCall
from xlbinom.spreadsheet.operands import Grid, Value
from xlbinom.worksheet.doubting import doubting
from xlbinom.worksheet.lookup import function_named


def doubts(call: ExtraCall) -> dict[int, str]:
    """By row."""
    function = function_named(call.name)
    if function is None or not function.doubts:
        return {}
    found = answers(doubting(function), call.columns).values
    if all(value == "" for value in found):
        return {}
    each = list(found) * (len(call.rows) // len(found))
    return {
        row: f"{call.name}: {doubt}"
        for row, value in zip(call.rows, each, strict=False)
        if (doubt := next(_texts(value), None))
    }


def _texts(value: Value) -> Iterator[str]:
    cells = value.cells if isinstance(value, Grid) else [value]
    return (cell for cell in cells if isinstance(cell, str) and cell)
