"""A limit on what a calculation adds to a workbook, which must all be held and written."""

from collections.abc import Sequence

from xlbinom.spreadsheet.operands import Unknown, Value, holds

MOST_NEW_CELLS = 1_100_000
MOST_CHARACTERS = 100_000_000
_CHARACTERS_A_BYTE = 100
"""Each byte of the file allows one more cell, and this many more characters."""


class OutputBudget:
    def __init__(self, file_size: int) -> None:
        self._cells = MOST_NEW_CELLS + file_size
        self._characters = MOST_CHARACTERS + _CHARACTERS_A_BYTE * file_size

    def refuses(self, values: Sequence[Value] = (), new_cells: int = 0) -> Unknown | None:
        """Why there is no room for these; if there is, it is now taken."""
        if new_cells > self._cells:
            return Unknown("the workbook's arrays would fill more new cells than the limit")
        texts = (value for value in values if type(value) is str) if holds(values, str) else ()
        if (characters := sum(map(len, texts))) > self._characters:
            return Unknown("the workbook's results would hold more text than the limit")
        self._cells -= new_cells
        self._characters -= characters
        return None
