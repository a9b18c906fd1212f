"""Many sets of arguments through one vectorised call; a bad set spoils only its own answer."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlbinom.spreadsheet.values import MISSING, Cell, CellError, Missing, is_blank
from xlbinom.stats.errors import InputError
from xlbinom.worksheet.arguments import Argument
from xlbinom.worksheet.cell_rules import Refusal, error_for, number_cell, read_cell
from xlbinom.worksheet.declaration import LONGEST_TEXT, Function

ArgumentCells: TypeAlias = Sequence[Cell | Missing]
"""One argument's cell for each set, or a single cell that all the sets share."""
_Sets: TypeAlias = NDArray[np.intp]


class Batch:
    """The answers of `function` for `count` sets of arguments."""

    def __init__(self, function: Function, columns: Sequence[ArgumentCells], count: int) -> None:
        self.answers: NDArray[np.object_] = np.full((count, function.width), "", object)
        self.reasons: dict[int, str] = {}
        self.valueless: list[tuple[int, int]] = []
        """Each set and part whose error is an answer, as for a limit that is infinite."""
        self._function = function
        self._open = np.ones(count, bool)
        columns = [*columns, *[[MISSING]] * (len(function.arguments) - len(columns))]
        self._skip_rows_past_the_data(columns)
        values = self._read(columns)
        for rows in self._alike_rows(values):
            self._compute(rows, values)

    def refuse(self, row: int, refusal: Refusal) -> None:
        """Make a refusal one set's answer."""
        self._open[row] = False
        if self._function.explains:
            self.answers[row] = refusal.reason[:LONGEST_TEXT]
        else:
            self.answers[row] = refusal.error
            self.reasons[row] = refusal.reason

    def _skip_rows_past_the_data(self, columns: Sequence[ArgumentCells]) -> None:
        keys = [columns[index] for index in self._function.row_keys]
        if keys and not any(map(_all_numbers, keys)):
            blank = np.ones_like(self._open)
            for column in keys:
                blank &= np.fromiter(map(is_blank, column), bool, len(column))
            self._open &= ~blank

    def _read(self, columns: Sequence[ArgumentCells]) -> list[Sequence[Any]]:
        values: list[Sequence[Any]] = []
        passed_on: list[tuple[Iterable[int], Refusal]] = []
        unreadable: list[tuple[Iterable[int], Refusal]] = []
        for argument, column in zip(self._function.arguments, columns, strict=True):
            if not argument.may_be_text and _all_numbers(column):
                values.append(column)
                continue
            read = _read_column(argument, column)
            for row, value in enumerate(read):
                if isinstance(value, Refusal):
                    rows = (row,) if len(column) > 1 else range(len(self._open))
                    kept = passed_on if isinstance(column[row], CellError) else unreadable
                    kept.append((rows, value))
                    read[row] = None
            values.append(read)
        for rows_refused, refusal in passed_on + unreadable:
            for row in rows_refused:
                if self._open[row]:
                    self.refuse(row, refusal)
        return values

    def _alike_rows(self, values: Sequence[Sequence[Any]]) -> list[_Sets]:
        """The open rows, grouped by their words and by which priors and lot sizes they give."""
        traits = [
            column if argument.may_be_text else [value is None for value in column]
            for argument, column in zip(self._function.arguments, values, strict=True)
            if len(column) > 1 and (argument.may_be_text or argument.may_be_absent)
        ]
        rows = np.flatnonzero(self._open)
        if not traits:
            return [rows] if rows.size else []
        groups = defaultdict(list)
        for row in rows.tolist():
            groups[tuple(trait[row] for trait in traits)].append(row)
        return [np.array(group) for group in groups.values()]

    def _compute(self, rows: _Sets, values: Sequence[Sequence[Any]]) -> None:
        arguments = [_select(column, rows) for column in values]
        while rows.size:
            try:
                result = self._function.compute(*arguments)
            except InputError as error:
                kept = self._drop_refused(rows, error)
                rows = rows[kept]
                arguments = [a[kept] if isinstance(a, np.ndarray) else a for a in arguments]
                continue
            for index, part in enumerate(result if self._function.width > 1 else [result]):
                self._store(rows, index, np.asarray(part))
            return

    def _store(self, rows: _Sets, index: int, part: NDArray[Any]) -> None:
        if part.dtype.kind not in "iuf":
            self.answers[rows, index] = part
            return
        self.answers[rows, index] = part.astype(float, copy=False)
        for row in rows[np.broadcast_to(~np.isfinite(part), rows.shape)].tolist():
            self.answers[row, index] = number_cell(self._function, self.answers[row, index])
            self.valueless.append((row, index))

    def _drop_refused(self, rows: _Sets, error: InputError) -> NDArray[np.bool_]:
        refused = np.broadcast_to(error.refused, rows.shape)
        shared = error.refused.size == 1
        for index in np.flatnonzero(refused).tolist():
            position = (0,) * error.refused.ndim if shared else (index,)
            self.refuse(int(rows[index]), Refusal(error_for(error), error.reason_at(position)))
        return ~refused


def _all_numbers(column: ArgumentCells) -> bool:
    return set(map(type, column)) <= {float, int}


def _read_column(argument: Argument, column: ArgumentCells) -> list[Any]:
    # The type is in the key because TRUE equals 1 in Python.
    distinct = {(type(cell), cell) for cell in column}
    read = {key: read_cell(argument, key[1]) for key in distinct}
    return [read[type(cell), cell] for cell in column]


def _select(column: Sequence[Any], rows: _Sets) -> Any:
    """The argument for a group of alike rows: an array, or one value that they share."""
    first = column[rows[0] if len(column) > 1 else 0]
    if len(column) == 1 or first is None or isinstance(first, str):
        return first
    if len(rows) < len(column):
        column = [column[row] for row in rows.tolist()]
    return np.array(column, float)
