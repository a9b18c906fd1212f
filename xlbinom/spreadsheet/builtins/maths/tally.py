"""What SUM, COUNT, MIN and their like need to know of the cells that they have passed."""

import math
from typing import NamedTuple

import numpy as np

from xlbinom.numerics.rows import Floats
from xlbinom.spreadsheet.ranges import CellType, Range
from xlbinom.spreadsheet.values import Cell, CellError

CANCELLED = 2.0**-50
"""Excel makes a total zero when its last addition leaves less than this share."""
SMALLEST_NUMBER = float(np.finfo(float).tiny)
_FEW_CELLS = 40
"""Up to here a loop is quicker than NumPy."""


class Tally(NamedTuple):
    """Numbers are added one by one, row by row: the order shows in a total that cancels."""

    running: float = 0.0
    last: float = 0.0
    least: float = math.inf
    greatest: float = -math.inf
    numbers: int = 0
    filled: int = 0
    error: CellError | None = None

    @property
    def sum(self) -> float:
        return 0.0 if abs(self.running) < abs(self.last) * CANCELLED else self.running

    def with_cells(self, cells: list[Cell]) -> "Tally":
        running, last, least, greatest, numbers, filled, error = self
        for cell in cells:
            if isinstance(cell, float):
                running, last, numbers = running + cell, cell, numbers + 1
                least, greatest = min(least, cell), max(greatest, cell)
            elif isinstance(cell, CellError):
                error = error or cell
        filled += len(cells) - cells.count(None)
        return Tally(running, last, least, greatest, numbers, filled, error)

    def with_range(self, cells: Range) -> "Tally":
        if cells.height * cells.width <= _FEW_CELLS:
            tally = self.with_cells(cells.cells)
        else:
            tally = self.with_numbers(cells.numbers[cells.kinds == CellType.NUMBER])._replace(
                filled=self.filled + int(np.count_nonzero(cells.kinds)),
                error=self.error or cells.first_error,
            )
        if cells.place or not cells.rows_left_out:
            return tally
        row, times = Tally().with_cells(cells.cells[-cells.width :]), cells.rows_left_out
        return tally._replace(
            running=tally.running + row.running * times,
            numbers=tally.numbers + row.numbers * times,
        )

    def with_numbers(self, numbers: Floats) -> "Tally":
        if not numbers.size:
            return self
        return self._replace(
            running=float(np.cumsum(np.append(self.running, numbers))[-1]),
            last=float(numbers[-1]),
            least=min(self.least, float(numbers.min())),
            greatest=max(self.greatest, float(numbers.max())),
            numbers=self.numbers + numbers.size,
        )


def tally_of(cells: Range) -> Tally:
    if cells.height * cells.width <= _FEW_CELLS:
        return Tally().with_range(cells)
    return cells.folded(Tally(), Tally.with_range)


def total_of(numbers: Floats) -> float:
    """The sum in Excel's order."""
    return float(np.cumsum(numbers)[-1]) if numbers.size else 0.0
