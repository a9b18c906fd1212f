"""Giving an input cell a new value, as `--set 'Sheet!B2=7'` does."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from xlbinom.batch.evaluation.binom_functions import evaluator_for
from xlbinom.batch.recalc.problems import CellWarning
from xlbinom.batch.recalc.targets import (
    TARGET,
    Target,
    is_hidden_by_merge,
    meaning,
    one_cell,
    read_target,
)
from xlbinom.batch.recalc.typed_values import Day, typed_value
from xlbinom.spreadsheet.allowance import OutOfTime, allowed, check_time
from xlbinom.spreadsheet.date_text import DAYS_TO_1904
from xlbinom.spreadsheet.errors import UnusableError
from xlbinom.spreadsheet.operands import LONGEST_TEXT, Region, Unknown
from xlbinom.spreadsheet.values import Cell
from xlbinom.spreadsheet.workbook.book import Workbook
from xlbinom.spreadsheet.workbook.number_formats import TEXT, number_format

_SETTING = re.compile(TARGET + "=(?P<value>.*)", re.DOTALL)
_SECONDS_TO_LOOK = 10


class Setting(NamedTuple):
    text: str
    target: Target
    typed: str


def parse_setting(text: str) -> Setting:
    # The Windows command prompt passes single quotes on, where other shells remove them.
    quoted_whole = re.fullmatch(r"'([^']*=[^']*)'", text)
    match = _SETTING.fullmatch(quoted_whole[1] if quoted_whole else text)
    if not (match and (target := read_target(match))):
        raise UnusableError(f'--set {text}: give a cell or a name and its value, as "Sheet1!B2=7"')
    if len(match["value"]) > LONGEST_TEXT:
        raise UnusableError(f"--set: a cell holds at most {LONGEST_TEXT:,} characters")
    return Setting(text, target, match["value"])


def apply_setting(book: Workbook, setting: Setting) -> Region:
    """Change the cell, and tell which it was."""
    try:
        sheet, area = cell = one_cell(meaning(book, setting.target))
        _refuse_unless_input(book, cell)
        value = _value(book, cell, setting.typed)
    except UnusableError as fault:
        raise UnusableError(f"--set {setting.text}: {fault}") from None
    stored = sheet.stored.get(area.top, area.left)
    same = type(stored) is type(value) and stored == value
    sheet.cells.put(area.left, area.top, [stored if same else value])
    return cell


def unread_settings(book: Workbook, cells: Iterable[Region]) -> list[CellWarning]:
    """Of the cells that were set, those that no formula reads in the recalculated workbook."""
    unread = list(dict.fromkeys(cells))
    try:
        with allowed(_SECONDS_TO_LOOK):
            for read in _regions_read(book) if unread else ():
                unread = [cell for cell in unread if read and not _holds(read, cell)]
                if not unread:
                    break
    except OutOfTime:
        return []
    reason = "no formula reads this cell, so setting it changes no result"
    return [CellWarning(sheet.name, area, reason) for sheet, area in unread]


def _holds(region: Region, cell: Region) -> bool:
    return region.sheet is cell.sheet and region.area.holds(cell.area.top, cell.area.left)


def _regions_read(book: Workbook) -> Iterator[Region | None]:
    """None stands for a formula that might read any cell. The costly ones come last."""
    evaluator, roaming = evaluator_for(book), []
    for sheet in book.sheets:
        for block in sheet.blocks:
            check_time()
            formula = evaluator.formula(sheet, block)
            rows = block.area.rows[:1] if formula.is_array else block.area.rows
            yield from (span.over(rows) for span in formula.reads)
            if formula.unreadable:
                yield None
            elif formula.roams:
                roaming.append((sheet, block))
    for sheet, block in roaming:
        results = evaluator.evaluate(sheet, block)
        yield from results.reached
        if any(isinstance(value, Unknown) for value in results.values):
            yield None


def _refuse_unless_input(book: Workbook, cell: Region) -> None:
    row, column = cell.area.top, cell.area.left
    if cell.sheet.block_at(row, column):
        raise UnusableError("that cell holds a formula, which would be lost; set its inputs")
    for table in book.tables.values():
        if table.sheet is cell.sheet and table.area.holds(row, column):
            if row < table.area.top + table.header_rows:
                raise UnusableError(f"that cell is a heading of the table {table.name}")
            if row > table.area.bottom - table.totals_rows:
                raise UnusableError(
                    f"that cell is in the totals row of the table {table.name}, "
                    "which a change would damage; change it in Excel"
                )
    if is_hidden_by_merge(cell):
        raise UnusableError("that cell is hidden by a merge; set the merge's first cell")


def _value(book: Workbook, cell: Region, typed: str) -> Cell:
    if number_format(book, *cell) == TEXT:
        return typed.removeprefix("'") if typed else None
    try:
        return _in_date_system(book, typed_value(typed))
    except ValueError as fault:
        raise UnusableError(str(fault)) from None


def _in_date_system(book: Workbook, value: Cell | Day) -> Cell:
    if not isinstance(value, Day):
        return value
    serial = value.serial - DAYS_TO_1904 * book.uses_1904
    if serial < 0:
        raise UnusableError("this workbook's dates start in 1904; for text, put ' before it")
    return serial + value.time
