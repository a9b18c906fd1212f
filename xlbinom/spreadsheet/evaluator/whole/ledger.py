"""The values and marks of one sweep, and how a formula's results are entered in them."""

from collections import defaultdict
from dataclasses import replace
from typing import cast

from xlbinom.spreadsheet.evaluator.bound_formula import Results
from xlbinom.spreadsheet.evaluator.whole.arrays import area_for, as_array, as_shown, obstacle
from xlbinom.spreadsheet.evaluator.whole.marks import Mark, Marks
from xlbinom.spreadsheet.evaluator.whole.output import OutputBudget
from xlbinom.spreadsheet.evaluator.whole.policy import Case
from xlbinom.spreadsheet.evaluator.whole.schedule import Task
from xlbinom.spreadsheet.formula.address import Area
from xlbinom.spreadsheet.operands import Grid, Unknown, Value
from xlbinom.spreadsheet.values import Cell
from xlbinom.spreadsheet.view import View
from xlbinom.spreadsheet.workbook.book import Workbook
from xlbinom.spreadsheet.workbook.sheet import Block, Layout, Sheet


class Ledger:
    def __init__(self, book: Workbook) -> None:
        self._output = OutputBudget(book.package.size)
        self.view = View(book, {sheet: sheet.cells.copy() for sheet in book.sheets})
        self.marks = Marks()
        self.read: dict[Sheet, list[Area]] = defaultdict(list)
        """All that has been read, in order."""
        self.grown: dict[Block, int] = {}
        """The spills that have outgrown their tasks, and how much of their sheet had been read."""
        self.declined_spills: dict[Block, str] = {}

    def settle(self, task: Task, case: Case, fresh: Results, upstream: bytes) -> None:
        if task.block.layout is not Layout.FILLED:
            self._settle_array(task, case, fresh, upstream)
            return
        sheet, area = task.sheet, task.area
        if refusal := self._output.refuses(fresh.values):
            fresh = declined(task, refusal.reason)
        marks, changed = case.decide(fresh, upstream), int(Mark.CHANGED)
        self.marks.put(sheet, area, marks)
        choices = zip(sheet.stored.within(area), fresh.values, marks, strict=True)
        cells = [
            (new if type(new) is float else as_shown(new)) if mark & changed else old
            for old, new, mark in choices
        ]
        self.view.put(sheet, area.left, area.top, cast(list[Cell], cells))

    def _settle_array(self, task: Task, case: Case, fresh: Results, upstream: bytes) -> None:
        sheet, block = task.sheet, task.block
        grid = self._placed(task, fresh.values[0])
        marks = case.decide(replace(fresh, values=[grid]), upstream)
        self.marks.put(sheet, block.area, marks)
        if isinstance(grid, Grid) and marks[0] & Mark.CHANGED:
            area = area_for(grid, block)
            self._write_array(task, case, grid, area)
            self.marks.put(sheet, area, marks)
            if all(area.overlap(claimed) != area for claimed in (task.area, *task.spilled)):
                self.grown[block] = len(self.read[sheet])
        elif block.layout is Layout.SPILL and marks[0] & Mark.FAILED and marks[0] & Mark.WANTED:
            self.declined_spills[block] = grid.reason if isinstance(grid, Unknown) else ""

    def _placed(self, task: Task, value: Value) -> Grid | Unknown:
        """The cells that an array formula is to fill, if it can."""
        sheet, block = task.sheet, task.block
        lacking = sheet.stored.within(block.area).count(None)
        grid = self._output.refuses(new_cells=lacking) or as_array(value, block)
        if isinstance(grid, Unknown):
            return grid
        area = area_for(grid, block)
        if why := obstacle(self.view, sheet, block, area):
            return Unknown(why)
        return self._output.refuses(grid.cells, max(0, area.size - block.area.size)) or grid

    def _write_array(self, task: Task, case: Case, grid: Grid, area: Area) -> None:
        sheet, before = task.sheet, task.block.area
        for column in before.columns if before != area else ():
            self.view.put(sheet, column, before.top, [None] * before.height)
        for offset, column in enumerate(area.columns):
            stored = sheet.stored.down(column, area.top, area.bottom)
            fresh = grid.cells[offset :: area.width]
            choices = zip(stored, fresh, case.same(fresh, stored), strict=True)
            self.view.put(sheet, column, area.top, [o if same else n for o, n, same in choices])
        self.view.spills[sheet, area.top, area.left] = area


def declined(task: Task, reason: str) -> Results:
    return Results([Unknown(reason)] * len(task.rows))
