"""What reading one sheet needs to know of the rest of the workbook."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlbinom.spreadsheet.errors import UnusableError

MOST_CELLS = 30_000_000
"""In a workbook, counting each column down to its last value or formula."""


@dataclass
class ReadingContext:
    """What the sheets of one workbook share while they are read."""

    strings: Sequence[str]
    uses_1904: bool
    cells_left: int = MOST_CELLS

    def spend(self, cells: int) -> None:
        self.cells_left -= cells
        if self.cells_left < 0:
            raise UnusableError(
                f"it spans more than the limit of {MOST_CELLS:,} cells; "
                "split it, or delete stray cells far below the data"
            )
