"""New arrays, and the same cells in another shape."""

import numpy as np

from xlbinom.spreadsheet.builtins.collecting import RangeOrValue
from xlbinom.spreadsheet.builtins.declaration import Stop, Unproven
from xlbinom.spreadsheet.builtins.maths.scalars import snapped
from xlbinom.spreadsheet.builtins.shaping.tables import (
    as_grid,
    columns_of,
    family,
    from_columns,
    from_rows,
    require_room,
    table,
    whole,
)
from xlbinom.spreadsheet.formula.address import LAST_ROW
from xlbinom.spreadsheet.operands import Grid, Value
from xlbinom.spreadsheet.ranges import Range
from xlbinom.spreadsheet.values import MISSING, Cell, CellError, Missing


@family("SEQUENCE", "nnnn")
def sequence(
    rows: float | None = None,
    columns: float | None = None,
    start: float | None = None,
    step: float | None = None,
) -> Value:
    height, width = (1 if size is None else whole(snapped(size)) for size in (rows, columns))
    if min(height, width) < 1:
        return CellError.VALUE if min(height, width) < 0 else CellError.CALC
    _require_size(height, width)
    steps = np.full(height * width, 1.0 if step is None else step)
    steps[0] = 1.0 if start is None else start
    numbers = steps.cumsum()  # Excel adds step by step too, rounding errors and all
    if not np.isfinite(numbers[-1]):
        raise Unproven("an overflow")
    return Grid(numbers.tolist(), width)


@family("TRANSPOSE", "a")
def transpose(array: RangeOrValue) -> Value:
    if array is not MISSING and not isinstance(array, Range):
        return array
    return from_rows(columns_of(table(array)))


@family("VSTACK", "a(a)")
def stack_down(first: RangeOrValue, *more: RangeOrValue) -> Grid:
    grids = [as_grid(array) for array in (first, *more)]
    width = max(grid.width for grid in grids)
    _require_size(sum(grid.height for grid in grids), width)
    return from_rows([_padded(row, width) for grid in grids for row in grid.rows()])


@family("HSTACK", "a(a)", open_ended=True)
def stack_across(first: RangeOrValue, *more: RangeOrValue) -> Grid:
    grids = [as_grid(array, whole_columns=True) for array in (first, *more)]
    open_ended = any(grid.open_ended for grid in grids)
    if open_ended and len({(grid.open_ended, grid.height) for grid in grids}) > 1:
        raise Unproven("a whole column beside a shorter one")
    height = max(grid.height for grid in grids)
    _require_size(height, sum(grid.width for grid in grids))
    columns = [_padded(column, height) for grid in grids for column in columns_of(grid)]
    return from_columns(columns, open_ended=open_ended)


@family("EXPAND", "annv")
def expand(
    array: RangeOrValue,
    rows: float | None = None,
    columns: float | None = None,
    padding: Cell | Missing = MISSING,
) -> Value:
    grid = _without_lone_error(array)
    height = grid.height if rows is None else whole(rows)
    width = grid.width if columns is None else whole(columns)
    if height < grid.height or width < grid.width:
        return CellError.VALUE
    _require_size(height, width)
    lines = grid.rows() + [[]] * (height - grid.height)
    return from_rows([_padded(line, width, padding) for line in lines])


@family("TOCOL", "anb", open_ended=True)
def to_column(array: RangeOrValue, ignore: float = 0, by_column: bool = False) -> Grid:
    return from_columns([_flattened(array, ignore, by_column)])


@family("TOROW", "anb", open_ended=True)
def to_row(array: RangeOrValue, ignore: float = 0, by_column: bool = False) -> Grid:
    return from_rows([_flattened(array, ignore, by_column)])


@family("WRAPROWS", "anv")
def wrap_rows(vector: RangeOrValue, length: float, padding: Cell | Missing = MISSING) -> Grid:
    return from_rows(_wrapped(vector, length, padding))


@family("WRAPCOLS", "anv")
def wrap_columns(vector: RangeOrValue, length: float, padding: Cell | Missing = MISSING) -> Grid:
    return from_columns(_wrapped(vector, length, padding))


def _flattened(array: RangeOrValue, ignore: float, by_column: bool) -> list[Cell]:
    if ignore not in (0, 1, 2, 3):
        raise Unproven("a mode other than 0 to 3")
    grid = (_without_lone_error if ignore > 1 else table)(array, whole_columns=True)
    dropped = ((), (type(None),), (CellError,), (type(None), CellError))[int(ignore)]
    if grid.open_ended and not all(type(cell) in dropped for cell in grid.cells[-grid.width :]):
        raise Unproven("a whole column")
    cells = from_rows(columns_of(grid)).cells if by_column else grid.cells
    kept = [cell for cell in cells if type(cell) not in dropped]
    _require_size(len(kept), 1)
    return kept


def _wrapped(vector: RangeOrValue, length: float, padding: Cell | Missing) -> list[list[Cell]]:
    grid, count = _without_lone_error(vector), whole(length)
    if min(grid.height, grid.width) > 1:
        raise Stop(CellError.VALUE)
    if count < 1:
        raise Stop(CellError.NUM)
    cells = grid.cells
    if count > len(cells):
        # Excel pads no lone value. Whether it pads a short vector is not known.
        if len(cells) > 1 or isinstance(vector, Range):
            raise Unproven("a line longer than the vector")
        return [cells]
    return [_padded(cells[i : i + count], count, padding) for i in range(0, len(cells), count)]


def _padded(line: list[Cell], length: int, padding: Cell | Missing = MISSING) -> list[Cell]:
    return line + [CellError.NA if padding is MISSING else padding] * (length - len(line))


def _without_lone_error(array: RangeOrValue, *, whole_columns: bool = False) -> Grid:
    if isinstance(array, CellError):
        raise Unproven("an error in place of the array")
    return as_grid(array, whole_columns=whole_columns)


def _require_size(height: int, width: int) -> None:
    require_room(height, width)
    if max(height, width) > LAST_ROW:
        raise Unproven("an array longer than a sheet")
