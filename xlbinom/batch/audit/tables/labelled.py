"""Formulas that are limits only by the words round them, and the cheap search for them.

=1-BINOMDIST(B2,C2,1-D2,TRUE) is a confidence under that heading, and a risk under another.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from xlbinom.batch.audit.tables.labels import fellow_labels, heading_row, label_column, labels
from xlbinom.spreadsheet.formula.address import column_number
from xlbinom.spreadsheet.workbook.book import Workbook
from xlbinom.spreadsheet.workbook.sheet import Block, Layout, Sheet

SIGNS = ("BINOMDIST(", "BINOM.DIST(", "(1/", ",1/", " 1/", "1 /", "EXP(LN(")
"""A workbook that has none of these need not be searched."""
_TELLTALE = re.compile(r"BINOM\.?DIST\(|(?:\^|,) *\(? *1 */|EXP\(LN\(")
_CONFIDENCE = re.compile(r"(?i)confiden|confian|konfidenz|\bconf\b|^C\.?L\.?$")
_A_CHANCE = re.compile(r"(?i)p.?value|probab|chance|\bOC\b|\bpower|\brisk|exactly|\bpr? ?\(")
_FAILURES = re.compile(r"(?i)fail|defect|reject|non.?conform|ausf[aä]ll|^(r|f|ng|nok)$")
_NO_COUNT = re.compile(r"(?i)\brate|%|per ?cent|prob|allow|permit|\bmax|mode|cost|time|hour|share")
_REFERENCE = r"(?<![\w!.])\$?([A-Z]{1,3})\$?(\d+)(?![\w(])"
_COMPARED = re.compile(f"{_REFERENCE} *[<>]=? *{_REFERENCE}")
_COMPARED_WITH = re.compile(f"[<>]=? *{_REFERENCE}")


class Labelled(NamedTuple):
    sheet: Sheet
    block: Block
    is_confidence: bool
    """If not, it may be a success run's bound."""


def labelled(book: Workbook) -> Iterator[Labelled]:
    for sheet in book.sheets:
        found = [(b, m) for b in sheet.blocks if (m := _TELLTALE.search(b.text.upper()))]
        if not found:
            continue
        texts = {x for cells in sheet.stored.columns.values() for x in cells if type(x) is str}
        counts_failures = any(map(_names_failures, texts))
        used = _used_as_confidence(sheet) if any(map(_CONFIDENCE.search, texts)) else None
        for block, sign in found:
            if block.layout is not Layout.FILLED and block.area.size > 1:
                continue
            if not sign[0].startswith("BINOM"):
                yield from [Labelled(sheet, block, False)] * counts_failures
            elif used is not None and (block in used or _is_a_confidence(sheet, *block.area[:2])):
                yield Labelled(sheet, block, True)


def failures_beside(sheet: Sheet, row: int, column: int) -> tuple[int, int] | None:
    """Given the cell that holds the units, the one of the same table that holds the failures."""
    if above := heading_row(sheet, row, column):
        for place, text in fellow_labels(sheet, above, column, down=False):
            if _names_failures(text):
                return row, place
    if left := label_column(sheet, row, column):
        for place, text in fellow_labels(sheet, row, left, down=True):
            if _names_failures(text):
                return place, column
    return None


def _names_failures(text: str) -> bool:
    return len(text) < 40 and bool(_FAILURES.search(text.strip())) and not _NO_COUNT.search(text)


def _is_a_confidence(sheet: Sheet, row: int, column: int) -> bool:
    words = labels(sheet, row, column)
    return any(map(_CONFIDENCE.search, words)) and not any(map(_A_CHANCE.search, words))


def _used_as_confidence(sheet: Sheet) -> set[Block | None]:
    """The formulas that are compared with a cell that is labelled so."""
    used: set[Block | None] = set()
    for block in sheet.blocks:
        for found in _COMPARED.findall(block.text):
            one, other = ((int(found[i + 1]), column_number(found[i])) for i in (0, 2))
            pairs = ((one, other), (other, one))
            used |= {sheet.block_at(*a) for a, b in pairs if _is_a_confidence(sheet, *b)}
        for letters, digits in _COMPARED_WITH.findall(block.text):
            used |= (
                {block} if _is_a_confidence(sheet, int(digits), column_number(letters)) else set()
            )
    # A column that a typed cell has cut in two is still one column.
    columns = {block.area.left for block in used if block and block.area.height > 1}
    return used | {block for block in sheet.blocks if block.area.left in columns}
