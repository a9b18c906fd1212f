"""FILTER and UNIQUE."""

import unicodedata
from collections import Counter
from collections.abc import Hashable

import numpy as np

from xlbinom.spreadsheet.builtins.collecting import RangeOrValue
from xlbinom.spreadsheet.builtins.declaration import Stop, Unproven
from xlbinom.spreadsheet.builtins.shaping.tables import as_grid, columns_of, family, picked, table
from xlbinom.spreadsheet.operands import Grid, Value, as_number, as_truth
from xlbinom.spreadsheet.ordering import at_15_digits
from xlbinom.spreadsheet.ranges import CellType, Range
from xlbinom.spreadsheet.values import MISSING, Cell, CellError
from xlbinom.spreadsheet.view import View


@family("FILTER", "aaa", open_ended=True)
def filter_lines(
    array: RangeOrValue,
    include: RangeOrValue,
    if_empty: RangeOrValue = CellError.CALC,
    *,
    view: View,
) -> Value:
    grid = table(array, whole_columns=True)
    # As a Range, a long condition stays in NumPy.
    tests = include if isinstance(include, Range) else Range(view, table(include))
    open_ended = bool(tests.rows_left_out)
    across = (tests.height, tests.width, open_ended) != (grid.height, 1, grid.open_ended)
    if across and (tests.height, tests.width) != (1, grid.width):
        if tests.width == 1 and (tests.height == 1 or (grid.open_ended and open_ended)):
            raise Unproven("a condition of another size")
        return CellError.VALUE
    kept = _passing(tests)
    if open_ended and kept[-1:] == [tests.height - 1]:
        raise Unproven("a condition that the empty rows of a whole column meet")
    if kept:
        return picked(grid, kept, across=across, open_ended=across and grid.open_ended)
    if if_empty is MISSING:
        raise Unproven("a skipped value for no rows")
    return as_grid(if_empty) if isinstance(if_empty, Range) else if_empty


def _passing(tests: Range) -> list[int]:
    # NumPy compares with a plain int several times as fast as with an enum.
    texts, errors = (tests.kinds == int(kind) for kind in (CellType.TEXT, CellType.ERROR))
    faults = np.flatnonzero(texts | errors)
    if not faults.size:
        return np.flatnonzero(tests.numbers != 0).tolist()
    fault = tests.cells[faults[0]]
    if isinstance(fault, CellError):
        raise Stop(fault)
    if errors.any() or {as_truth(fault), as_number(fault)} != {CellError.VALUE}:
        raise Unproven("text for a condition")
    raise Stop(CellError.VALUE)


@family("UNIQUE", "abb", open_ended=True)
def unique(array: RangeOrValue, across: bool = False, exactly_once: bool = False) -> Grid:
    grid = table(array, whole_columns=not across)
    fields = grid.rows() if across else columns_of(grid)
    keys = [*zip(*map(_identities, fields), strict=True)]
    counts = Counter(keys + keys[-1:] if grid.open_ended else keys)
    first = {key: line for line, key in reversed([*enumerate(keys)])}
    kept = (first[key] for key, count in counts.items() if count == 1 or not exactly_once)
    return picked(grid, kept, across=across)


def _identities(cells: list[Cell]) -> list[Hashable]:
    """Letter case does not count, but the kind does: 1, "1" and TRUE differ, as do 0 and empty."""
    texts = {cell.lower() for cell in cells if isinstance(cell, str)}
    numbers = {cell for cell in cells if isinstance(cell, float)}
    if "" in texts and None in cells:
        raise Unproven("empty text among empty cells")
    if len({unicodedata.normalize("NFKC", text).casefold() for text in texts}) < len(texts):
        raise Unproven("two spellings of one letter")
    if len(set(map(at_15_digits, numbers))) < len(numbers):
        raise Unproven("numbers that differ only past 15 digits")
    return [
        cell.lower() if isinstance(cell, str) else (cell,) if isinstance(cell, bool) else cell
        for cell in cells
    ]
