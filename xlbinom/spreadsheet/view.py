"""The workbook's values at one moment: as they were stored, or as they are being recalculated."""

from bisect import bisect_left
from collections import deque
from collections.abc import Callable, Sequence
from typing import Any, TypeVar, cast

import numpy as np

from xlbinom.numerics.rows import Floats
from xlbinom.spreadsheet.formula.address import LAST_ROW, Area
from xlbinom.spreadsheet.operands import MOST_ARRAY_CELLS, TOO_LARGE, Grid, Region, Unknown
from xlbinom.spreadsheet.ranges import CellType, Kinds, Range, as_arrays
from xlbinom.spreadsheet.values import Cell
from xlbinom.spreadsheet.workbook.book import Workbook
from xlbinom.spreadsheet.workbook.sheet import Cells, Layout, Sheet

_RANGES_KEPT = 256
_MOST_CELLS_COPIED = 4_000_000
_COPIES_IN_USE = 64
_SMALL_COPY = 16
_NEAR_ROWS = 16
_Built = TypeVar("_Built")


class View:
    def __init__(self, book: Workbook, cells: dict[Sheet, Cells]) -> None:
        self.book = book
        self.cells = cells
        self.spills = {
            (sheet, block.area.top, block.area.left): block.area
            for sheet in book.sheets
            for block in sheet.blocks
            if block.layout is not Layout.FILLED
        }
        """The area that A1# stands for, by the sheet, row and column of A1."""
        self.folds: dict[Sheet, dict[object, tuple[Area, Any]]] = {sheet: {} for sheet in cells}
        """For `Range.folded`: the areas that were gone through lately, each with its result."""
        self._depth = max((each.depth for each in cells.values()), default=0)
        self._arrays: dict[tuple[Sheet, int], tuple[Kinds, Floats]] = {}
        self._ranges: dict[Region, tuple[Range, int]] = {}
        self._about: dict[tuple[Sheet, object], Any] = {}
        self._copies: deque[tuple[Range, int]] = deque()
        self._cells_copied = 0
        self._writes = 0
        # By column, the number and top row of each write that no later one began at or above.
        self._written: dict[Sheet, dict[int, list[tuple[int, int]]]] = {s: {} for s in cells}

    @classmethod
    def stored(cls, book: Workbook) -> "View":
        return cls(book, {sheet: sheet.stored for sheet in book.sheets})

    @classmethod
    def current(cls, book: Workbook) -> "View":
        return cls(book, {sheet: sheet.cells for sheet in book.sheets})

    def put(self, sheet: Sheet, column: int, top: int, values: Sequence[Cell]) -> None:
        self.cells[sheet].put(column, top, values)
        bottom = top + len(values) - 1
        self._depth = max(self._depth, bottom)
        self._writes += 1
        writes = self._written[sheet].setdefault(column, [])
        while writes and writes[-1][1] >= top:
            writes.pop()
        writes.append((self._writes, top))
        if folds := self.folds[sheet]:
            for key, (done, _) in list(folds.items()):
                if done.left <= column <= done.right and top <= done.bottom and done.top <= bottom:
                    del folds[key]
        if (sheet, column) in self._arrays:
            kinds, numbers = self._column(sheet, column, bottom)
            if top == bottom and type(values[0]) is float:
                kinds[top - 1], numbers[top - 1] = CellType.NUMBER, values[0]
            else:
                kinds[top - 1 : bottom], numbers[top - 1 : bottom] = as_arrays(values)

    def helper_column(self, like: Sheet, top: int, values: Sequence[Cell]) -> Sheet:
        """A sheet outside the workbook, with these values in its first column."""
        cells = Cells({1: [*[None] * (top - 1), *values]})
        sheet = Sheet(like.name, "", b"", cells, [], [], [], False)
        self.cells[sheet], self.folds[sheet], self._written[sheet] = cells, {}, {}
        return sheet

    def is_being_filled(self, region: Region) -> bool:
        """Whether its column is being written row by row, and that has got to the region's end."""
        writes = self._written[region.sheet].get(region.area.left, [])
        return len(writes) > 1 and abs(writes[-1][1] - region.area.bottom) <= _NEAR_ROWS

    def clipped(self, region: Region) -> Region:
        """Whole columns cut to end in one empty row, at the same depth on every sheet."""
        if region.area.height < LAST_ROW:
            return region
        depth = min(LAST_ROW, self._depth + 1)
        return Region(region.sheet, Area(1, region.area.left, depth, region.area.right))

    def range(self, region: Region) -> Range:
        """The same object, with all that it remembers, until a write may have changed it."""
        if region.area[:2] == region.area[2:]:
            return Range(self, region)
        kept, made = self._ranges.pop(region, (None, 0))
        if kept is None or (made < self._writes and self._is_outdated(kept, region, made)):
            kept = Range(self, region)
        self._ranges[region] = kept, self._writes
        if len(self._ranges) > _RANGES_KEPT:
            del self._ranges[next(iter(self._ranges))]
        return kept

    def ranges(self, regions: Sequence[Region]) -> list[Range]:
        """As `range`. If there are more than could be kept, none is looked for among those."""
        if len(set(regions)) > max(_RANGES_KEPT, len(regions) // 2):
            return [Range(self, region) for region in regions]
        return list(map(self.range, regions))

    def note_copy(self, cells: Range, size: int) -> None:
        """Past a limit the oldest copies go, as each row of a formula may have its own range."""
        if size > _SMALL_COPY:
            self._copies.append((cells, size))
            self._cells_copied += size
            while self._cells_copied > _MOST_CELLS_COPIED and len(self._copies) > _COPIES_IN_USE:
                oldest, freed = self._copies.popleft()
                self._cells_copied -= freed
                oldest.forget()

    def about(self, sheet: Sheet, build: Callable[[Workbook, Sheet], _Built]) -> _Built:
        """What `build` makes of a sheet's layout, made once."""
        if (sheet, build) not in self._about:
            self._about[sheet, build] = build(self.book, sheet)
        return cast(_Built, self._about[sheet, build])

    def arrays(self, region: Region) -> tuple[Kinds, Floats]:
        sheet, area = region
        rows = slice(area.top - 1, area.bottom)
        if area.width == 1:
            kinds, numbers = self._column(sheet, area.left, area.bottom)
            return kinds[rows, None], numbers[rows, None]
        shape = area.height, area.width
        kinds, numbers = np.zeros(shape, np.uint8), np.zeros(shape)
        used = self.cells[sheet].columns
        columns = [c for c in min(area.columns, used, key=len) if c in used and c in area.columns]
        if columns:
            wholes = [self._column(sheet, column, area.bottom) for column in columns]
            places = np.array(columns) - area.left
            kinds[:, places] = np.array([whole[0][rows] for whole in wholes]).T
            numbers[:, places] = np.array([whole[1][rows] for whole in wholes]).T
        return kinds, numbers

    def _column(self, sheet: Sheet, column: int, bottom: int) -> tuple[Kinds, Floats]:
        """The column's arrays, at least down to `bottom`."""
        if (sheet, column) not in self._arrays:
            self._arrays[sheet, column] = as_arrays(self.cells[sheet].columns.get(column, []))
        kinds, numbers = self._arrays[sheet, column]
        if len(kinds) < bottom:
            more = max(bottom, 2 * len(kinds)) - len(kinds)
            self._arrays[sheet, column] = np.pad(kinds, (0, more)), np.pad(numbers, (0, more))
        return self._arrays[sheet, column]

    def _is_outdated(self, kept: Range, region: Region, made: int) -> bool:
        if kept.height != self.clipped(region).area.height:
            return True
        written, columns = self._written[region.sheet], region.area.columns
        either = columns if len(columns) < len(written) else written
        for writes in (written.get(column, []) for column in either if column in columns):
            since = bisect_left(writes, (made + 1, 0))
            if since < len(writes) and writes[since][1] <= region.area.bottom:
                return True
        return False

    def read(self, region: Region) -> Cell | Grid | Unknown:
        cells, area = self.cells[region.sheet], self.clipped(region).area
        if region.area.size == 1:
            return cells.get(area.top, area.left)
        if area.size > MOST_ARRAY_CELLS:
            return TOO_LARGE
        return Grid(cells.within(area), area.width, open_ended=area != region.area)
