"""SORT and SORTBY. Ties keep their order, and empty cells come last in either direction."""

from collections.abc import Callable
from functools import cmp_to_key
from typing import Any

from xlbinom.spreadsheet.builtins.collecting import RangeOrValue
from xlbinom.spreadsheet.builtins.declaration import Stop, Unproven
from xlbinom.spreadsheet.builtins.shaping.tables import (
    as_grid,
    columns_of,
    family,
    picked,
    table,
    whole_numbers,
)
from xlbinom.spreadsheet.operands import Grid, Value
from xlbinom.spreadsheet.ordering import at_15_digits, text_key, text_order
from xlbinom.spreadsheet.values import MISSING, Cell, CellError

_ERRORS = list(CellError)[:7]


@family("SORT", "aaab", open_ended=True)
def sort(
    array: RangeOrValue,
    by: RangeOrValue = MISSING,
    order: RangeOrValue = MISSING,
    across: bool = False,
) -> Value:
    grid = table(array, whole_columns=not across)
    fields = grid.rows() if across else columns_of(grid)
    positions, signs = [1] if by is MISSING else whole_numbers(by), _signs(order)
    if not all(1 <= position <= len(fields) for position in positions):
        return CellError.VALUE
    if len(signs) not in (1, len(positions)):
        raise Unproven("more or fewer orders than keys")
    keys = [(fields[at - 1], signs[i % len(signs)]) for i, at in enumerate(positions)]
    return _sorted(grid, keys, across)


@family("SORTBY", "a(a)", open_ended=True)
def sort_by(array: RangeOrValue, first: RangeOrValue, *more: RangeOrValue) -> Value:
    grid, given = table(array, whole_columns=True), (first, *more, MISSING)
    keys, directions = [], set()
    for by, order in zip(given[::2], given[1::2], strict=False):
        key, (sign, *others) = table(by, whole_columns=True), _signs(order)
        down = (key.height, key.width) == (grid.height, 1)
        if others:
            raise Unproven("an array of orders")
        if (grid.open_ended or key.open_ended) and not (down and grid.open_ended == key.open_ended):
            raise Unproven("a whole column with a key of another size")
        if not down and (key.height, key.width) != (1, grid.width):
            if len(key.cells) == 1:
                raise Unproven("one value for a key")
            return CellError.VALUE
        keys.append((key.cells, sign))
        directions.add(down)
    if len(directions) > 1:
        raise Unproven("keys in both directions")
    return _sorted(grid, keys, across=not directions.pop())


def _signs(order: RangeOrValue) -> list[int]:
    if order is MISSING:
        return [1]
    signs = whole_numbers(order)
    if signs != as_grid(order).cells:
        raise Unproven("an order that is no whole number")
    if not set(signs) <= {1, -1}:
        raise Stop(CellError.VALUE)
    return signs


def _sorted(grid: Grid, keys: list[tuple[list[Cell], int]], across: bool) -> Grid:
    lines = _order(keys, float)
    if grid.open_ended and lines[-1] != grid.height - 1:
        raise Unproven("a whole column whose empty rows do not come last")
    # Where the key is all that moves, the order of two such numbers does not show.
    if grid.cells != keys[0][0] and lines != _order(keys, at_15_digits):
        raise Unproven("numbers that differ only past 15 digits")
    return picked(grid, lines, across=across, open_ended=grid.open_ended)


def _order(keys: list[tuple[list[Cell], int]], rounded: Callable[[float], float]) -> list[int]:
    lines = list(range(len(keys[0][0])))
    for cells, sign in reversed(keys):
        ranks = _ranks(cells, sign, rounded)
        lines.sort(key=ranks.__getitem__, reverse=sign < 0)
    return lines


def _ranks(
    cells: list[Cell], sign: int, rounded: Callable[[float], float]
) -> list[tuple[int, float]]:
    """Numbers, then texts, then FALSE and TRUE, then errors in the order of their ERROR.TYPE."""
    places = _places({cell.lower() for cell in cells if isinstance(cell, str)})

    def rank(cell: Cell) -> tuple[int, float]:
        if isinstance(cell, float):
            return 0, rounded(cell)
        if isinstance(cell, str):
            return 1, places[cell.lower()]
        if isinstance(cell, bool):
            return 2, cell
        if cell is not None and cell not in _ERRORS:
            raise Unproven(f"the place of {cell.value}")
        return (4 * sign, 0) if cell is None else (3, _ERRORS.index(cell))

    return list(map(rank, cells))


def _places(texts: set[str]) -> dict[str, int]:
    keys: dict[str, Any] = {text: text_key(text) for text in texts}
    by_key = None not in keys.values()
    ordered = sorted(texts, key=keys.__getitem__ if by_key else cmp_to_key(_compared))
    return {text: place for place, text in enumerate(ordered)}


def _compared(left: str, right: str) -> int:
    order = text_order(left, right)
    if order is None:
        raise Unproven("texts whose order depends on regional settings")
    return order
