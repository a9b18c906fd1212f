"""The BINOM_ functions as the evaluator calls them."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, cast

from xlbinom.hosts.ownership import is_users_macro, is_users_name
from xlbinom.spreadsheet.evaluator import Answers, ErrorReason, Evaluator, Extras, Formula, as_shown
from xlbinom.spreadsheet.formula.address import Area
from xlbinom.spreadsheet.operands import Column, Grid, Unknown, Value, holds, sets_of
from xlbinom.spreadsheet.values import Cell, CellError, Input, WholeColumns
from xlbinom.spreadsheet.workbook.book import Workbook
from xlbinom.spreadsheet.workbook.sheet import Block, Sheet
from xlbinom.worksheet.declaration import PREFIX, Arrangement, Function
from xlbinom.worksheet.lookup import function_named


def evaluator_for(book: Workbook) -> Evaluator:
    def is_redefined(function: str, sheet: str) -> bool:
        return is_users_name(book, function, sheet) or is_users_macro(book, function)

    return Evaluator(book, Extras(_find, is_redefined))


def value_if_typed(book: Workbook, sheet: Sheet, text: str, cell: Area) -> Cell:
    """What a formula would show in that cell; None if it cannot be computed."""
    value = as_shown(evaluator_for(book).evaluate(sheet, Block(text, cell)).values[0])
    return value if isinstance(value, float | str | bool | CellError) else None


def _find(name: str) -> Callable[[Sequence[Column]], Answers] | None:
    function = function_named(name)
    return partial(answers, function) if function else None


def asks_version(formula: Formula) -> bool:
    """Its answer is about the computer, so a stored one is never out of date."""
    return PREFIX + "VERSION" in formula.functions


def calls_ours(formula: Formula) -> bool:
    return not asks_version(formula) and (
        any(name.startswith(PREFIX) for name in formula.functions)
        or (formula.unreadable and PREFIX in formula.block.text.upper())
    )


def as_inputs(arguments: Column) -> list[Input] | Unknown:
    inputs: list[Input] = []
    for value in arguments:
        if isinstance(value, Unknown):
            return value
        if isinstance(value, Grid):
            inputs.append(WholeColumns(value.rows()) if value.open_ended else value.rows())
        else:
            inputs.append(cast(Input, value))
    return inputs


def answers(function: Function, columns: Sequence[Column]) -> Answers:
    from xlbinom.worksheet.vectorised import Batch

    if _shares_its_ranges(function, columns):
        return _filled_down(function, columns)
    by_row = len(columns) > len(function.arguments) or function.takes_ranges
    if by_row or any(holds(column, Grid, Unknown) for column in columns):
        refusals: list[ErrorReason] = []
        sets = enumerate(sets_of(columns))
        return Answers([_one_call(function, given, i, refusals) for i, given in sets], refusals)
    batch = Batch(function, cast(Any, columns), max(map(len, columns), default=1))
    refusals = [ErrorReason(i, 0, batch.answers[i, 0], why) for i, why in batch.reasons.items()]
    refusals += [ErrorReason(i, 0, batch.answers[i, part], "") for i, part in batch.valueless]
    if function.width == 1:
        return Answers(batch.answers[:, 0].tolist(), refusals)
    return Answers([Grid(pair, function.width) for pair in batch.answers.tolist()], refusals)


def _shares_its_ranges(function: Function, columns: Sequence[Column]) -> bool:
    """Whether only the last argument, a plain value after the ranges, differs from row to row."""
    return (
        function.takes_ranges
        and function.shape.layout is Arrangement.EACH
        and not function.arguments[-1].is_range
        and len(columns) == len(function.arguments)
        and all(len(column) == 1 and not holds(column, Unknown) for column in columns[:-1])
        and len(columns[-1]) > 1
        and not holds(columns[-1], Grid, Unknown)
    )


def _filled_down(function: Function, columns: Sequence[Column]) -> Answers:
    """One call serves every row, as for an OC curve, so that the ranges are read once."""
    from xlbinom.worksheet.call import call

    ranges = cast(list[Input], as_inputs([column[0] for column in columns[:-1]]))
    answer = call(function, [*ranges, cast(Input, [[cell] for cell in columns[-1]])])
    refusals = [
        ErrorReason(i, 0, cast(CellError, answer.rows[i][0]), why)
        for (i, _), why in answer.reasons.items()
    ]
    refusals += [
        ErrorReason(i, 0, cast(CellError, answer.rows[i][j]), "") for i, j in answer.valueless
    ]
    return Answers([Grid(row, len(row)) if row[1:] else row[0] for row in answer.rows], refusals)


def _one_call(function: Function, given: Column, index: int, refusals: list[ErrorReason]) -> Value:
    from xlbinom.worksheet.call import call

    inputs = as_inputs(given)
    if isinstance(inputs, Unknown):
        return inputs
    answer = call(function, inputs)
    for (down, across), reason in (answer.reasons | dict.fromkeys(answer.valueless, "")).items():
        refusals.append(
            ErrorReason(index, down, cast(CellError, answer.rows[down][across]), reason)
        )
    cells = [cell for row in answer.rows for cell in row]
    return Grid(cells, len(answer.rows[0])) if len(cells) > 1 else cells[0]
