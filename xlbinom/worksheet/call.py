"""One call of a worksheet function: ranges in, broadcast as Excel's arrays are, cells out."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from xlbinom.spreadsheet.values import (
    MISSING,
    Cell,
    CellError,
    Input,
    WholeColumns,
)
from xlbinom.stats.errors import InputError, PartlyRefusedError
from xlbinom.worksheet.arguments import Kind
from xlbinom.worksheet.cell_rules import Refusal, error_for, number_cell, read_cell
from xlbinom.worksheet.declaration import Arrangement, Function
from xlbinom.worksheet.vectorised import ArgumentCells, Batch
from xlbinom.worksheet.whole_ranges import Cells, Ranges, read_ranges, table_cells

MOST_ANSWERS = 5_000_000


@dataclass(frozen=True)
class Answer:
    rows: list[list[Cell]]
    reasons: dict[tuple[int, int], str] = field(default_factory=dict)
    """Why the cell at (row, column) is an error."""
    valueless: Collection[tuple[int, int]] = ()
    """The cells whose error is an answer and no refusal, as for a limit that is infinite."""
    sets: tuple[int, int] = (1, 1)
    """How many sets of arguments there were, down and across."""


def call(function: Function, inputs: Sequence[Input]) -> Answer:
    """What a cell that calls `function` shows, with the cells that it spills into."""
    if len(inputs) > len(function.arguments):
        reason = f"{len(inputs)} arguments are too many for {function.signature}"
        return _refused(Refusal(CellError.VALUE, reason))
    inputs = [*inputs, *[MISSING] * (len(function.arguments) - len(inputs))]
    if function.takes_ranges:
        return _call_on_ranges(function, inputs)
    if cells := _plain_answer(function, inputs):
        return Answer([cells], {}, [(0, i) for i, c in enumerate(cells) if type(c) is CellError])
    return _broadcast(function, _as_grids(inputs))


def _plain_answer(function: Function, inputs: Sequence[Input]) -> list[Cell] | None:
    """The answer to single values, if none is refused: setting up a batch costs five bounds."""
    values = []
    for argument, given in zip(function.arguments, inputs, strict=True):
        if not (given is MISSING or isinstance(given, float | str)):
            return None
        value = read_cell(argument, given)
        if isinstance(value, Refusal):
            return None
        values.append(value)
    try:
        result = function.compute(*values)
    except InputError:
        return None
    parts = map(np.asarray, result if function.width > 1 else [result])
    return [
        number_cell(function, float(part)) if part.dtype.kind in "iuf" else part.item()
        for part in parts
    ]


def _as_grids(inputs: Sequence[Input]) -> list[Cells]:
    """Whole columns all end at the last row in which any of them holds something."""
    depth = max((_depth(given) for given in inputs if isinstance(given, WholeColumns)), default=1)
    grids: list[Cells] = []
    for given in inputs:
        if isinstance(given, WholeColumns):
            empty_row = [None] * (len(given.rows[0]) if given.rows else 1)
            grids.append([*given.rows[:depth], *[empty_row] * (depth - len(given.rows))])
        elif isinstance(given, Sequence) and not isinstance(given, str):
            grids.append(given)
        else:
            grids.append([[given]])
    return grids


def _depth(columns: WholeColumns) -> int:
    depth = len(columns.rows)
    while depth and all(cell is None for cell in columns.rows[depth - 1]):
        depth -= 1
    return max(depth, 1)


def _broadcast(function: Function, grids: Sequence[Cells]) -> Answer:
    height = max((len(grid) for grid in grids), default=1)
    width = max((len(grid[0]) for grid in grids), default=1)
    if height * width > MOST_ANSWERS:
        reason = f"the ranges ask for {height} by {width} answers; the limit is {MOST_ANSWERS:,}"
        return _refused(Refusal(CellError.NUM, reason))
    if function.width > 1 and height > 1 and width > 1:
        reason = (
            f"{function.name} gives {function.width} cells for each input: give it one column or "
            f"one row"
        )
        return _refused(Refusal(CellError.VALUE, reason))

    batch = Batch(function, [_stretched(grid, height, width) for grid in grids], height * width)
    _refuse_overhang(batch, grids, height, width)
    if width == 1:
        reasons = {(i, 0): why for i, why in batch.reasons.items()}
        return Answer(batch.answers.tolist(), reasons, batch.valueless, (height, 1))
    # A row of inputs has its pairs one above the other, so that each stands under its input.
    cells = batch.answers.T if function.width > 1 else batch.answers.reshape(height, width)
    reasons = {divmod(i, width): why for i, why in batch.reasons.items()}
    valueless = [(i // width + part, i % width) for i, part in batch.valueless]
    return Answer(cells.tolist(), reasons, valueless, (height, width))


def _stretched(grid: Cells, height: int, width: int) -> ArgumentCells:
    if len(grid) == len(grid[0]) == 1:
        return grid[0]
    if len(grid[0]) < width:
        padding = [None] * (width - len(grid[0]))
        grid = [[*row] * width if len(row) == 1 else [*row, *padding] for row in grid]
    cells = [cell for row in grid for cell in row]
    return cells * height if len(grid) == 1 else cells + [None] * (height * width - len(cells))


def _refuse_overhang(batch: Batch, grids: Sequence[Cells], height: int, width: int) -> None:
    """As in Excel, places past the end of a shorter range are #N/A."""
    rows = min((len(grid) for grid in grids if len(grid) > 1), default=height)
    columns = min((len(grid[0]) for grid in grids if len(grid[0]) > 1), default=width)
    overhang = np.ones((height, width), bool)
    overhang[:rows, :columns] = False
    for index in np.flatnonzero(overhang).tolist():
        batch.refuse(index, Refusal(CellError.NA, "the ranges differ in size"))


def _call_on_ranges(function: Function, inputs: Sequence[Input]) -> Answer:
    """Read the ranges whole, and broadcast the other arguments."""
    if all(argument.kind is Kind.ANYTHING for argument in function.arguments):
        return _table(function, [[[None]] if given is None else given for given in inputs])
    grids = _as_grids(inputs)
    ranges = read_ranges(function, grids)
    height = len(ranges.in_use) if function.shape.layout is Arrangement.BY_ROW else 1
    if ranges.refusal:
        return _refused(ranges.refusal, function.width, height)
    if not any(ranges.in_use):
        return Answer([[""] * function.width for _ in range(height)])
    places = [place for place, argument in enumerate(function.arguments) if not argument.is_range]
    rest = replace(function, arguments=tuple(function.arguments[i] for i in places), row_keys=())

    def merged(*others: Any) -> list[Any]:
        given = ranges.values | dict(zip(places, others, strict=True))
        return [given[place] for place in range(len(given))]

    if function.shape.layout is not Arrangement.EACH:
        others = _single_values(rest, [grids[place] for place in places])
        if isinstance(others, Refusal):
            return _refused(others, function.width, height)
        return _table(function, merged(*others), ranges)
    rest = replace(rest, compute=lambda *others: function.compute(*merged(*others)))
    try:
        # With no values for the rest, a refusal that has a position can only be about the ranges.
        rest.compute(*("" if argument.may_be_text else np.empty(0) for argument in rest.arguments))
    except InputError as error:
        if error.refused.ndim or not any(argument.may_be_text for argument in rest.arguments):
            return _refused(_first_refusal(error), function.width)
    return _broadcast(rest, [grids[place] for place in places])


def _single_values(function: Function, grids: Sequence[Cells]) -> list[Any] | Refusal:
    """A table has no room for an answer to each of several."""
    values = []
    for argument, grid in zip(function.arguments, grids, strict=True):
        if len(grid) * len(grid[0]) > 1:
            return Refusal(CellError.VALUE, f"{argument.name} is a range: give one value")
        values.append(read_cell(argument, grid[0][0]))
    return next((value for value in values if isinstance(value, Refusal)), values)


def _table(function: Function, values: Sequence[Any], ranges: Ranges | None = None) -> Answer:
    in_use = ranges.in_use if ranges and function.shape.layout is Arrangement.BY_ROW else None
    try:
        result = function.compute(*values)
    except PartlyRefusedError as error:
        result = error.result
    except InputError as error:
        return _refused(_first_refusal(error), function.width, len(in_use or [True]))
    if in_use:
        found = iter(np.transpose(result).tolist())
        rows = [next(found) if used else [""] * function.width for used in in_use]
    elif isinstance(result, list):
        rows = result or [[""] * function.width]
    else:
        rows = [result if isinstance(result, tuple) else [result]]
    return Answer(*table_cells(function, rows))


def _first_refusal(error: InputError) -> Refusal:
    first = np.argwhere(np.atleast_1d(error.refused))[0][: error.refused.ndim]
    return Refusal(error_for(error), error.reason_at(tuple(first)))


def _refused(refusal: Refusal, width: int = 1, height: int = 1) -> Answer:
    return Answer([[refusal.error] * width for _ in range(height)], {(0, 0): refusal.reason})
