"""What the family shares: any argument as an array, and arrays from lines of cells."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import cast

from xlbinom.spreadsheet.builtins.collecting import RangeOrValue, number
from xlbinom.spreadsheet.builtins.declaration import Family, Stop, Unproven
from xlbinom.spreadsheet.operands import MOST_ARRAY_CELLS, TOO_LARGE, Grid
from xlbinom.spreadsheet.ranges import Range
from xlbinom.spreadsheet.values import MISSING, Cell, CellError

family = Family("Dynamic arrays")


def as_grid(argument: RangeOrValue, *, whole_columns: bool = False) -> Grid:
    """One value is an array of one cell."""
    if argument is MISSING:
        raise Unproven("a skipped array")
    if not isinstance(argument, Range):
        return Grid([cast(Cell, argument)], 1)
    if argument.rows_left_out and not whole_columns:
        raise Unproven("a whole column")
    return Grid(argument.cells, argument.width, bool(argument.rows_left_out))


def table(argument: RangeOrValue, *, whole_columns: bool = False) -> Grid:
    """As `as_grid`, but an error in place of the array is the result."""
    if isinstance(argument, CellError):
        raise Stop(argument)
    return as_grid(argument, whole_columns=whole_columns)


def columns_of(grid: Grid) -> list[list[Cell]]:
    cells, width = grid.cells, grid.width
    return [cells[column::width] for column in range(width)]


def from_rows(rows: Sequence[Sequence[Cell]], *, open_ended: bool = False) -> Grid:
    """Excel has no empty array."""
    if not rows or not rows[0]:
        raise Stop(CellError.CALC)
    require_room(len(rows), len(rows[0]))
    return Grid([*chain.from_iterable(rows)], len(rows[0]), open_ended)


def from_columns(columns: Sequence[Sequence[Cell]], *, open_ended: bool = False) -> Grid:
    return from_rows([*zip(*columns, strict=True)], open_ended=open_ended)


def picked(grid: Grid, lines: Iterable[int], *, across: bool, open_ended: bool = False) -> Grid:
    """These rows, or if `across` these columns, counting from 0."""
    cells, width, wanted = grid.cells, grid.width, list(lines)
    require_room(len(wanted), grid.height if across else width)
    if across:
        return from_columns([cells[i::width] for i in wanted], open_ended=open_ended)
    return from_rows([cells[i * width : (i + 1) * width] for i in wanted], open_ended=open_ended)


def require_room(height: int, width: int) -> None:
    if height * width > MOST_ARRAY_CELLS:
        raise Stop(TOO_LARGE)


def whole(count: float) -> int:
    if count < 0 and count % 1:
        raise Unproven("a negative fraction")
    return int(count)


def whole_numbers(argument: RangeOrValue) -> list[int]:
    """One number, or a row or column of them."""
    grid = as_grid(argument)
    if min(grid.height, grid.width) > 1:
        raise Unproven("a table of positions")
    return [whole(number(cell)) for cell in grid.cells]
