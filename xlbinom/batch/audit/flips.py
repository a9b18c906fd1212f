"""The verdicts that change when corrections are made.

If E5 falls from 0.951 to 0.922, then =IF(E5>=0.95,"PASS","FAIL") in F5 flips.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from xlbinom.batch.audit.findings import Consequences, Finding, Flip, NotRecalculated
from xlbinom.batch.audit.tables.labels import row_label
from xlbinom.batch.evaluation.binom_functions import evaluator_for, value_if_typed
from xlbinom.batch.recalc.job import recalculate
from xlbinom.batch.recalc.problems import Trouble
from xlbinom.spreadsheet.formula.address import Area
from xlbinom.spreadsheet.operands import Region
from xlbinom.spreadsheet.values import Cell
from xlbinom.spreadsheet.workbook.book import Workbook
from xlbinom.spreadsheet.workbook.sheet import Block, Layout, Sheet

_FIGURE = re.compile(r"\d+[.,]\d+(?:E[-+]?\d+)?|\d+(?= ?%)")


def consequences(read: Callable[[], Workbook], corrections: Sequence[Finding]) -> Consequences:
    """`read` gives a fresh copy. Two are recalculated, so that only the corrections differ."""
    try:
        return _compared(read(), read(), corrections)
    except RecursionError:
        reason = "what depends on it is nested too deeply to recalculate"
        return Consequences(
            [], [NotRecalculated(f.sheet, f.area, None, reason) for f in corrections]
        )


def _compared(old: Workbook, new: Workbook, corrections: Sequence[Finding]) -> Consequences:
    for sheet in new.sheets:
        _correct(sheet, [finding for finding in corrections if finding.sheet == sheet.name])
    recalculate(old, even_without_calls=True)
    kept = [problem for problem in recalculate(new).problems if problem.trouble is Trouble.KEPT]
    reach = _Reach(new, corrections)
    unknown = {
        (sheet.name, cell): reason
        for sheet, area, _, reason in kept
        for cell in area.cells()
        if reach.cause(Region(sheet, Area.cell(*cell))) or sheet.block_at(*cell) in reach.roaming
    }
    flips = []
    for was, now in zip(old.sheets, new.sheets, strict=True):
        for row, column in sorted(_verdicts_changed(was, now)):
            cell = Area.cell(row, column)
            cause = reach.cause(Region(now, cell))
            if (now.name, (row, column)) not in unknown and (cause or reach.roaming):
                values = was.value(row, column), now.value(row, column)
                label, bounds = row_label(was, row, column), _bounds(old, new, cause)
                flips.append(Flip(now.name, cell, label, *values, cause, bounds))
    rest = [
        NotRecalculated(name, Area.cell(*cell), row_label(old.sheet(name), *cell), why)
        for (name, cell), why in unknown.items()
    ]
    return Consequences(flips, rest)


def _correct(sheet: Sheet, corrections: Sequence[Finding]) -> None:
    """In memory only. What is left of a filled-down formula keeps its rows."""
    taken = {cell for finding in corrections for cell in finding.area.cells()}
    split = {sheet.block_at(*cell) for cell in taken}
    blocks = [block for block in sheet.blocks if block not in split]
    for finding in corrections:
        block = sheet.block_at(*finding.area[:2])
        if block and block.area.top == finding.area.top and block.layout is not Layout.FILLED:
            blocks.append(Block(finding.replacement, block.area, block.layout))
            split.discard(block)
        else:
            blocks.append(Block(finding.replacement, finding.area))
    for block in filter(None, split):
        column = block.area.left
        for is_taken, run in groupby(block.area.cells(), taken.__contains__):
            if not is_taken and (rows := [row for row, _ in run]):
                area = Area(rows[0], column, rows[-1], column)
                blocks.append(Block(block.filling.at(rows[0]), area))
    sheet.replace_blocks(blocks)


def _verdicts_changed(was: Sheet, now: Sheet) -> Iterator[tuple[int, int]]:
    """A sentence in which only a figure changes is no verdict."""
    changed = {
        (r, c) for sheet in (was, now) for c, rows in sheet.changed_rows().items() for r in rows
    }
    for cell in changed:
        pair = [sheet.value(*cell) for sheet in (was, now)]
        before, after = (_FIGURE.sub("#", x) if isinstance(x, str) else x for x in pair)
        says_something = any(
            isinstance(x, str | bool) and x not in ("", "#") for x in (before, after)
        )
        if says_something and (type(before), before) != (type(after), after):
            yield cell


def _bounds(old: Workbook, new: Workbook, cause: Finding | None) -> tuple[Cell, Cell]:
    """Where the limit and the verdict share a cell, the limit is worked out alone."""
    if cause is None:
        return None, None
    found: list[Cell] = []
    for book, term in zip((old, new), cause.terms, strict=True):
        sheet = book.sheet(cause.sheet)
        value = sheet.value(*cause.area[:2])
        if term and isinstance(value, str | bool):
            alone = value_if_typed(book, sheet, term, cause.area)
            value = alone if isinstance(alone, float) else None
        found.append(value)
    return found[0], found[1]


class _Reach:
    """For each cell that depends on a corrected one, which that is."""

    def __init__(self, book: Workbook, corrections: Sequence[Finding]) -> None:
        self._marked: dict[Sheet, dict[int, bytearray]] = defaultdict(dict)
        self._causes: dict[tuple[Sheet, int, int], Finding] = {}
        for cell in (cell for finding in corrections for cell in finding.by_cell()):
            self._mark(book.sheet(cell.sheet), cell.area, cell)
        evaluator = evaluator_for(book)
        formulas = [evaluator.formula(sheet, b) for sheet in book.sheets for b in sheet.blocks]
        self.roaming = {each.block for each in formulas if each.roams or each.unreadable}
        known = 0
        while known < (known := len(self._causes)):
            for formula in formulas:
                sheet, area = formula.sheet, formula.block.area
                rows = area.rows[:1] if formula.is_array else area.rows
                # Its own row first, so that a verdict is shown beside its own bound.
                reads = sorted(formula.reads, key=lambda span: (not span.is_moving_cell, span.left))
                reads = [span for span in reads if self.cause(span.over(rows))]
                for row in rows if reads else ():
                    if (sheet, row, area.left) not in self._causes:
                        causes = filter(None, (self.cause(span.at(row)) for span in reads))
                        if cause := next(causes, None):
                            filled = area if formula.is_array else Area.cell(row, area.left)
                            self._mark(sheet, filled, cause)

    def cause(self, region: Region) -> Finding | None:
        sheet, area = region
        for column, rows in self._marked[sheet].items():
            is_within = area.left <= column <= area.right
            if is_within and (row := rows.find(1, area.top, area.bottom + 1)) > 0:
                return self._causes[sheet, row, column]
        return None

    def _mark(self, sheet: Sheet, area: Area, cause: Finding) -> None:
        for row, column in area.cells():
            rows = self._marked[sheet].setdefault(column, bytearray())
            rows += bytes(max(0, row + 1 - len(rows)))
            rows[row] = 1
            self._causes[sheet, row, column] = cause
