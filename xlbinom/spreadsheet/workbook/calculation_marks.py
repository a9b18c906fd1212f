"""The marks in a file that make Excel calculate on opening it."""

import re
from collections.abc import Iterable

from xlbinom.spreadsheet.formula.address import column_number
from xlbinom.spreadsheet.workbook.book import CURRENT_CALC_ID, Workbook
from xlbinom.spreadsheet.workbook.book_writer import set_calculation
from xlbinom.spreadsheet.workbook.markup import with_attribute, without_elements
from xlbinom.spreadsheet.workbook.sheet import Sheet
from xlbinom.spreadsheet.workbook.sheet_markup import markup_of
from xlbinom.spreadsheet.workbook.sheet_writer import with_formulas

_ALWAYS = re.compile(rb"""\sa?ca\s*=\s*["'](?:1|true)""")


def mark_calculated(book: Workbook) -> None:
    """Have Excel take the stored values as they are."""
    cleared = dict.fromkeys(["fullCalcOnLoad", "forceFullCalc", "calcCompleted"])
    set_calculation(book.package, {"calcId": str(max(book.calc_id, CURRENT_CALC_ID)), **cleared})
    for sheet in book.sheets:
        if sheet.recalculates_on_load:
            book.replace_xml(sheet, without_elements(sheet.xml, "sheetCalcPr", lambda _: True))


def marked_cells(sheet: Sheet) -> list[tuple[int, int]]:
    """The rows and columns of the formulas that ask to be calculated each time."""
    if b"ca=" not in sheet.xml:
        return []
    return [
        (int(cell[2]), column_number(cell[1].decode()))
        for cell in markup_of(sheet.xml).cell.finditer(sheet.xml)
        if cell[4] and _ALWAYS.search(cell[4].partition(b">")[0])
    ]


def mark_cells(book: Workbook, sheet: Sheet, places: Iterable[tuple[int, int]]) -> None:
    """ECMA-376 18.3.1.40: `ca` has a formula calculated at the next calculation.

    Excel learns that a macro is volatile only by running it, so on opening this is all it goes by.
    """
    if edits := dict.fromkeys(places):
        book.replace_xml(sheet, with_formulas(sheet.xml, edits, _marked))


def unmark_cells(book: Workbook, sheet: Sheet, places: Iterable[tuple[int, int]]) -> None:
    if edits := dict.fromkeys(places):
        book.replace_xml(sheet, with_formulas(sheet.xml, edits, _unmarked))


def _marked(element: bytes, _: None) -> bytes:
    tag, close, body = element.partition(b">")
    return with_attribute(tag, "ca", "1") + close + body


def _unmarked(element: bytes, _: None) -> bytes:
    tag, close, body = element.partition(b">")
    tag = with_attribute(with_attribute(tag, "ca", None), "aca", None)
    # In the later cells of a spill, the element holds nothing but the mark.
    return tag + close + body if b"=" in tag or body.rpartition(b"</")[0] else b""
