"""Where a formula stands, and how it finds and reads cells from there."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from typing import Any, cast

from xlbinom.spreadsheet.builtins.array_operators import WORTH_NUMPY, as_grid
from xlbinom.spreadsheet.builtins.logic.places import Caller, intersected
from xlbinom.spreadsheet.evaluator.binding import Binder
from xlbinom.spreadsheet.evaluator.bound_tree import Span
from xlbinom.spreadsheet.evaluator.extras import Extras
from xlbinom.spreadsheet.formula.address import Area
from xlbinom.spreadsheet.formula.parser import FormulaError, parse
from xlbinom.spreadsheet.formula.syntax import Literal, Name, Reference, TableReference
from xlbinom.spreadsheet.operands import (
    MOST_ARRAY_CELLS,
    Column,
    Region,
    Unknown,
    Value,
    holds,
    sets_of,
)
from xlbinom.spreadsheet.values import CellError
from xlbinom.spreadsheet.view import View
from xlbinom.spreadsheet.workbook.sheet import Sheet

_NO_EXTRAS = Extras()
_HALF_MADE = re.compile(r"(?:.*[!:])?\$?[A-Za-z]{1,3}\$?(?:0|-\d+)(?::.*)?|(?:'')?!.*|.*[!:]")
"""Addresses that are put together from empty cells: no row, no sheet, or nothing after it."""


class Mode(Enum):
    """What becomes of a range where one value is expected."""

    CELL = auto()  # it is intersected with the formula's row
    INSIDE = auto()  # as ARRAY, inside SUMPRODUCT and its like, but not for IF's condition
    ARRAY = auto()  # each of its cells is taken in turn


class Site:
    def __init__(self, view: View, sheet: Sheet, area: Area, is_array: bool) -> None:
        self.view, self.sheet, self.area, self.is_array = view, sheet, area, is_array
        self.rows = area.rows[:1] if is_array else area.rows

    def callers(self, each: bool = True) -> Any:
        """A column of `Caller`s; of only the first, unless `each` row needs its own."""
        rows, left = self.rows if each else self.rows[:1], self.area.left
        areas = [self.area] if self.is_array else [Area(row, left, row, left) for row in rows]
        return [Caller(self.view, self.sheet, area, _find_cells) for area in areas]

    def read(self, column: Column, mode: Mode) -> Column:
        if not holds(column, Region):
            return column
        if set(map(type, column)) == {Region}:
            regions, cells = cast(Sequence[Region], column), self.view.cells
            if all(top == bottom and left == right for _, (top, left, bottom, right) in regions):
                return [cells[sheet].get(area[0], area[1]) for sheet, area in regions]
        if mode is Mode.CELL and any(isinstance(v, Region) and v.area.size > 1 for v in column):
            column = [
                intersected(cast(Caller, caller), value) if isinstance(value, Region) else value
                for caller, value in sets_of([self.callers(), column])
            ]
        return [self._contents(v) if isinstance(v, Region) else v for v in column]

    def _contents(self, region: Region) -> Value:
        if region.area.size >= WORTH_NUMPY:
            cells = self.view.range(region)
            if cells.height * cells.width <= MOST_ARRAY_CELLS:
                return cells.remembered(as_grid)
        return self.view.read(region)


def _find_cells(caller: Caller, text: str) -> Value:
    """For INDIRECT: #REF! only where Excel could not find them either."""
    book, (row, column, *_) = caller.view.book, caller.area
    unsure = Unknown(f'INDIRECT cannot find "{text[:40]}" in this workbook')
    try:
        tree = parse(text)
        bound = Binder(book, caller.sheet, Area.cell(row, column), _NO_EXTRAS).bind(tree)
    except FormulaError:
        return unsure if text and not _HALF_MADE.fullmatch(text) else CellError.REF
    if isinstance(bound, Span) and isinstance(tree, Reference | Name | TableReference):
        return bound.at(row) if tree.span == (0, len(text)) else unsure
    if isinstance(tree, Reference) and tree.place and not re.search(r"[\[:.]", tree.place):
        return CellError.REF  # There is no such sheet.
    if isinstance(tree, Name) and not tree.place and not re.search(r"\d", tree.name):
        known = book.find_name(tree.name, caller.sheet.name)
        return unsure if known else CellError.REF
    return CellError.REF if isinstance(tree, Literal) else unsure
