"""A part of an array. TAKE, DROP and TRIMRANGE give a reference when they are given one."""

import numpy as np

from xlbinom.spreadsheet.builtins.collecting import RangeOrValue
from xlbinom.spreadsheet.builtins.declaration import Stop, Unproven
from xlbinom.spreadsheet.builtins.shaping.tables import (
    family,
    from_rows,
    picked,
    table,
    whole,
    whole_numbers,
)
from xlbinom.spreadsheet.formula.address import Area
from xlbinom.spreadsheet.operands import Grid, Region, Value
from xlbinom.spreadsheet.ranges import CellType, Range
from xlbinom.spreadsheet.values import CellError


@family("TAKE", "ann", open_ended=True)
def take(array: RangeOrValue, rows: float | None = None, columns: float | None = None) -> Value:
    def taken(size: int, count: float | None) -> range:
        if count is None:
            return range(size)
        return range(size)[whole(count) :] if count < 0 else range(size)[: whole(count)]

    return _part(array, *map(taken, _size(array), (rows, columns)))


@family("DROP", "ann")
def drop(array: RangeOrValue, rows: float | None = None, columns: float | None = None) -> Value:
    def left(size: int, count: float | None) -> range:
        lines = whole(count or 0)
        return range(size)[:lines] if lines < 0 else range(size)[lines:]

    return _part(array, *map(left, _size(array), (rows, columns)))


@family("TRIMRANGE", "rnn")
def trim_range(
    cells: RangeOrValue, rows: float | None = None, columns: float | None = None
) -> Value:
    if not (isinstance(cells, Range) and cells.place):
        raise Unproven("anything but a reference")
    filled = cells.kinds != CellType.EMPTY
    if not filled.any():
        raise Unproven("an empty range")

    def trimmed(size: int, ends: float | None, axis: int) -> range:
        if ends not in (None, 0, 1, 2, 3):
            raise Unproven("a mode other than 0 to 3")
        used = np.flatnonzero(filled.any(axis))
        first = int(used[0]) if ends in (None, 1, 3) else 0
        return range(first, int(used[-1]) + 1 if ends in (None, 2, 3) else size)

    return _part(cells, *map(trimmed, _size(cells), (rows, columns), (1, 0)))


@family("CHOOSEROWS", "a(a)")
def choose_rows(array: RangeOrValue, first: RangeOrValue, *more: RangeOrValue) -> Grid:
    grid = table(array)
    return picked(grid, _positions((first, *more), grid.height), across=False)


@family("CHOOSECOLS", "a(a)", open_ended=True)
def choose_columns(array: RangeOrValue, first: RangeOrValue, *more: RangeOrValue) -> Grid:
    grid = table(array, whole_columns=True)
    chosen = _positions((first, *more), grid.width)
    return picked(grid, chosen, across=True, open_ended=grid.open_ended)


def _positions(arguments: tuple[RangeOrValue, ...], size: int) -> list[int]:
    """A negative position counts from the end."""
    lists = [whole_numbers(argument) for argument in arguments]
    if len(lists) > 1 and max(map(len, lists)) > 1:
        raise Unproven("an array of positions among other positions")
    positions = [position for each in lists for position in each]
    if not all(0 < abs(position) <= size for position in positions):
        raise Stop(CellError.VALUE)
    return [position - 1 if position > 0 else size + position for position in positions]


def _size(array: RangeOrValue) -> tuple[int, int]:
    if isinstance(array, Range):
        return array.height + array.rows_left_out, array.width
    return table(array).height, 1


def _part(array: RangeOrValue, rows: range, columns: range) -> Value:
    if not (rows and columns):
        return CellError.CALC
    if isinstance(array, Range) and array.place:
        top, left = array.place.area.top, array.place.area.left
        area = Area(top + rows[0], left + columns[0], top + rows[-1], left + columns[-1])
        return Region(array.place.sheet, area)
    grid = table(array, whole_columns=True)
    if rows.stop > grid.height:
        raise Unproven("the end of a whole column")
    cells, starts = grid.cells, (row * grid.width for row in rows)
    return from_rows([cells[start + columns.start : start + columns.stop] for start in starts])
