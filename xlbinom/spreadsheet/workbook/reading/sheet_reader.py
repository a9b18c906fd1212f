"""A sheet's XML, read some rows at a time."""

from itertools import groupby
from operator import itemgetter
from xml.etree import ElementTree

from xlbinom.spreadsheet.formula.address import (
    LAST_ROW,
    Area,
    column_number,
)
from xlbinom.spreadsheet.values import Cell
from xlbinom.spreadsheet.workbook.markup import (
    attributes,
    checked_xml,
    damaged,
    is_true,
)
from xlbinom.spreadsheet.workbook.reading.cell_values import ValueReader
from xlbinom.spreadsheet.workbook.reading.context import ReadingContext
from xlbinom.spreadsheet.workbook.reading.formula_blocks import BlockReader, OpenColumn
from xlbinom.spreadsheet.workbook.sheet import Block, Cells, Sheet
from xlbinom.spreadsheet.workbook.sheet_markup import SheetMarkup, made_regular, markup_of


def read_sheet(name: str, part: str, data: bytes, reading: ReadingContext) -> Sheet:
    try:
        xml = made_regular(checked_xml(data, part))
        markup = markup_of(xml)
        reader = _CellReader(markup, reading)
        start, end = markup.data_span(xml)
        for chunk in markup.chunks(xml, start, end):
            reader.read(markup.cell.findall(chunk))
        merges = markup.start_tag(b"mergeCell").finditer(xml, end)
        calculation = markup.start_tag(b"sheetCalcPr").search(xml, end)
        on_load = attributes(calculation[1]).get("fullCalcOnLoad") if calculation else None
        merged = [Area.parse(attributes(merge[1])["ref"]) for merge in merges]
        hidden = _hidden_rows(xml, markup)
        return Sheet(name, part, xml, *reader.finish(), merged, hidden, is_true(on_load))
    except (ValueError, LookupError, OverflowError, ElementTree.ParseError) as fault:
        raise damaged(f"a cell of the sheet {name} cannot be read: {fault}") from None


def _hidden_rows(xml: bytes, markup: SheetMarkup) -> list[int]:
    if b"hidden" not in xml:
        return []
    hidden = markup.pattern(rb"""<~row r="([0-9]+)"[^>]*\shidden\s*=\s*["'](?:1|true)""")
    return [int(row) for row in hidden.findall(xml)]


class _CellReader:
    def __init__(self, markup: SheetMarkup, reading: ReadingContext) -> None:
        self._markup = markup
        self._reading = reading
        self._values, self._blocks = ValueReader(markup, reading), BlockReader(reading)
        self._columns: dict[int, OpenColumn] = {}

    def read(self, found: list[tuple[bytes, ...]]) -> None:
        """Take in some rows' cells a column at a time, so that most loops run inside Python's C."""
        self._reading.spend(len(found))
        found.sort(key=itemgetter(0))
        by_column = {column_number(k.decode()): [*g] for k, g in groupby(found, itemgetter(0))}
        for number in sorted(by_column):
            _, digits, tags, formulas, raw_values, rests = zip(*by_column[number], strict=True)
            if not (any(raw_values) or any(rests) or any(formulas)):
                continue
            if number not in self._columns:
                self._columns[number] = OpenColumn(number)
            column, rows = self._columns[number], list(map(int, digits))
            unbroken = rows == list(range(len(column.cells) + 1, len(column.cells) + 1 + len(rows)))
            values = self._values.read(tags, raw_values, rests)
            if unbroken:
                column.cells += values
            else:
                self._place(column.cells, rows, values)
            if any(formulas):
                self._blocks.read(column, rows, formulas, tags)

    def finish(self) -> tuple[Cells, list[Block]]:
        for column in self._columns.values():
            column.close_block()
            if len(column.cells) > LAST_ROW:
                raise ValueError("it lies beyond the last row")
            while column.cells and column.cells[-1] is None:
                column.cells.pop()
        return Cells({c.number: c.cells for c in self._columns.values()}), self._blocks.finish()

    def _place(self, cells: list[Cell], rows: list[int], values: list[Cell]) -> None:
        if not 1 <= min(rows) <= max(rows) <= LAST_ROW:
            raise ValueError(f"there is no row {max(rows) if min(rows) else 0}")
        for row, value in zip(rows, values, strict=True):
            if value is not None:
                self._reading.spend(max(0, row - 1 - len(cells)))
                cells += [None] * (row - len(cells))
                cells[row - 1] = value
