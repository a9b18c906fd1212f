"""The cells that SUBTOTAL and AGGREGATE pass over: hidden rows, errors and other subtotals."""

import re
from collections import defaultdict
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from xlbinom.numerics.rows import Flags
from xlbinom.spreadsheet.builtins.declaration import Unproven
from xlbinom.spreadsheet.formula.address import Area
from xlbinom.spreadsheet.operands import Grid, Region
from xlbinom.spreadsheet.ranges import CellType, Kinds, Range
from xlbinom.spreadsheet.view import View
from xlbinom.spreadsheet.workbook.book import Workbook
from xlbinom.spreadsheet.workbook.filters import read_filters
from xlbinom.spreadsheet.workbook.sheet import Layout, Sheet

_TEXT = re.compile(r'"[^"]*"')
_CALL = re.compile(r"\b(SUBTOTAL|AGGREGATE)\(")


class _Row(IntEnum):
    SHOWN = 0
    HIDDEN_BY_HAND = 1
    FILTERED_OUT = 2
    HIDDEN_EITHER_WAY = 3


class _SubtotalFormula(IntEnum):
    OTHER = 0
    SUBTOTAL = 1
    AGGREGATE = 2
    ARRAY_OF_EITHER = 3


class _Marks:
    """What a sheet says of its rows and formulas, by row from 0.

    Excel does not apply a filter again when a value changes, so the stored rows stay hidden.
    """

    def __init__(self, book: Workbook, sheet: Sheet) -> None:
        self._book, self._sheet = book, sheet

    @cached_property
    def rows(self) -> Kinds:
        hidden = np.array(self._sheet.hidden_rows, int) - 1
        rows = np.zeros(hidden.max(initial=-1) + 1, np.uint8)
        if hidden.size:
            is_filtered, areas = read_filters(self._book, self._sheet)
            rows[hidden] = _Row.HIDDEN_EITHER_WAY if is_filtered else _Row.HIDDEN_BY_HAND
            for area in areas:
                below_heading = rows[area.top : area.bottom]
                below_heading[below_heading != _Row.SHOWN] = _Row.FILTERED_OUT
        return rows

    @cached_property
    def formulas(self) -> dict[int, Kinds]:
        """By column."""
        found: dict[int, list[tuple[Area, _SubtotalFormula]]] = defaultdict(list)
        for block in self._sheet.blocks:
            if calls := _CALL.findall(_TEXT.sub("", block.text.upper())):
                mark = (
                    _SubtotalFormula.SUBTOTAL if "SUBTOTAL" in calls else _SubtotalFormula.AGGREGATE
                )
                if block.layout is not Layout.FILLED and block.area.size > 1:
                    mark = _SubtotalFormula.ARRAY_OF_EITHER
                for column in block.area.columns:
                    found[column].append((block.area, mark))
        marks = {}
        for column, blocks in found.items():
            marks[column] = np.zeros(max(area.bottom for area, _ in blocks), np.uint8)
            for area, mark in blocks:
                marks[column][area.top - 1 : area.bottom] = mark
        return marks


def _beside(marks: Kinds, area: Area) -> Kinds:
    part, stored = np.zeros(area.height, np.uint8), marks[area.top - 1 : area.bottom]
    part[: len(stored)] = stored
    return part


@dataclass(frozen=True)
class Omissions:
    """What one call leaves out."""

    view: View
    filtered: bool
    hidden: bool
    subtotals: bool
    aggregates: bool
    errors: bool

    def among(self, place: Region | None, kinds: Kinds) -> Flags:
        """Which cells are left out, of those of these `kinds` that start at `place`."""
        omitted: Flags = (kinds == CellType.ERROR) & self.errors
        if place is None:
            return omitted
        area = place.area._replace(bottom=place.area.top + len(kinds) - 1)
        marks = self.view.about(place.sheet, _Marks)
        rows = _beside(marks.rows, area)[:, None]
        if self.hidden:
            omitted |= rows != _Row.SHOWN
        elif self.filtered:
            omitted |= rows == _Row.FILTERED_OUT
            if ((rows == _Row.HIDDEN_EITHER_WAY) & (kinds != CellType.EMPTY)).any():
                raise Unproven("hidden rows that may or may not have been filtered out")
        for column in marks.formulas if self.subtotals else ():
            if column in area.columns:
                formulas = _beside(marks.formulas[column], area)
                if formulas.max() > (
                    _SubtotalFormula.AGGREGATE if self.aggregates else _SubtotalFormula.SUBTOTAL
                ):
                    raise Unproven("a range that holds AGGREGATE, or an array of subtotals")
                omitted[:, column - area.left] |= formulas != _SubtotalFormula.OTHER
        return omitted

    def __call__(self, cells: Range) -> Range:
        """The cells that are left, in one column."""
        omitted = self.among(cells.place, cells.kinds)
        if cells.rows_left_out and not cells.place:
            if (~omitted[-1] & (cells.kinds[-1] == CellType.NUMBER)).any():
                raise Unproven("a million rows worked out from a whole column")
        elif not omitted.any():
            return cells
        kept = ~omitted & (cells.kinds != CellType.EMPTY)
        if (cells.kinds[kept] == CellType.NUMBER).all():
            left = cells.numbers[kept].tolist()
        else:
            left = [cells.cells[index] for index in np.flatnonzero(kept).tolist()]
        return Range(self.view, Grid(left or [None], 1))
