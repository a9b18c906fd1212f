"""The rows of a log, however it was saved."""

import codecs
import csv
import io
import re
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from xlbinom.spreadsheet.errors import UnusableError
from xlbinom.spreadsheet.values import Cell, CellError
from xlbinom.spreadsheet.workbook.sheet import Sheet
from xlbinom.spreadsheet.workbook.xls.reader import read_old_or_new

_DELIMITERS = ",;\t|"
_NAMED_DELIMITER = re.compile(r'"?sep=(.)"?(?:\r\n|\r|\n)', re.IGNORECASE)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Table(NamedTuple):
    sheet: str | None
    rows: Iterator[Sequence[Cell]]
    """From row 1, empty ones included."""


def readings(data: bytes) -> list[Table]:
    """A workbook's sheets, or a text as each delimiter would split it."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        book = read_old_or_new(data)[0]
        return [Table(sheet.name, _sheet_rows(sheet)) for sheet in book.sheets]
    text, delimiters = _decoded(data), _DELIMITERS
    if named := _NAMED_DELIMITER.match(text):  # Excel does not count this line as a row.
        text, delimiters = text[named.end() :], named[1]
    return [Table(None, _text_rows(text, delimiter)) for delimiter in delimiters]


def _decoded(data: bytes) -> str:
    encodings = [name for mark, name in _MARKS if data.startswith(mark)][:1]
    if not encodings and data[:200].count(0) > len(data[:200]) / 4:
        encodings = ["utf-16-be" if data[:200:2].count(0) > data[1:200:2].count(0) else "utf-16-le"]
    for encoding in encodings or ("utf-8", "cp1252"):
        try:
            return data.decode(encoding).removesuffix("\x1a")
        except UnicodeDecodeError:
            continue
    raise UnusableError("its text cannot be read; in Excel, save it as CSV UTF-8")


def _text_rows(text: str, delimiter: str) -> Iterator[Sequence[Cell]]:
    lines = io.StringIO(text, newline="")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    last = 0
    try:
        for row in reader:
            last = reader.line_num
            yield row
    except csv.Error:
        reason = f"a quotation mark in line {last + 1} is out of place, and could hide units"
        raise UnusableError(reason) from None


def _sheet_rows(sheet: Sheet) -> Iterator[Sequence[Cell]]:
    """A formula with no stored result is #N/A, so that it is not taken for an empty cell."""
    cells = sheet.cells
    for area in (block.area for block in sheet.blocks):
        for column in area.columns:
            stored = cells.down(column, area.top, area.bottom)
            cells.put(column, area.top, [CellError.NA if x is None else x for x in stored])
    for area in sheet.merged:
        if area.width == 1 and area.bottom <= cells.depth:  # A label for several rows.
            cells.put(area.left, area.top, [cells.get(area.top, area.left)] * area.size)
    columns = [cells.columns.get(n, []) for n in range(1, max(cells.columns, default=0) + 1)]
    yield from zip_longest(*columns)
