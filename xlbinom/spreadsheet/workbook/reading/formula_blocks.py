"""Cells' formulas, joined into a block wherever one was filled down."""

from collections.abc import Sequence
from functools import lru_cache

from xlbinom.spreadsheet.allowance import check_time
from xlbinom.spreadsheet.formula.address import (
    LAST_COLUMN,
    Area,
    column_letters,
)
from xlbinom.spreadsheet.formula.filling import moved_across, moving_pieces, split_values
from xlbinom.spreadsheet.values import Cell
from xlbinom.spreadsheet.workbook.markup import (
    attributes,
    decode_text,
    unescape,
)
from xlbinom.spreadsheet.workbook.reading.context import ReadingContext
from xlbinom.spreadsheet.workbook.sheet import Block, Layout


class OpenColumn:
    """One column while it is read, with the block that its next formula may go on with."""

    __slots__ = ("block", "bottom", "cells", "letters", "number", "offsets", "template")

    def __init__(self, number: int) -> None:
        if number > LAST_COLUMN:
            raise ValueError("it lies beyond the last column")
        self.number, self.letters = number, column_letters(number).encode()
        self.cells: list[Cell] = []
        self.block: Block | None = None
        self.bottom = 0
        # The element that a row holds if it goes on with the block, and the rows that it names.
        self.template, self.offsets = b"", list[int]()

    def expected(self, rows: Sequence[int]) -> tuple[bytes, ...]:
        if not self.offsets:
            return (self.template % (),) * len(rows)
        named = zip(*(map(offset.__add__, rows) for offset in self.offsets), strict=True)
        return tuple(map(self.template.__mod__, named))

    def expect_like(self, element: bytes, block: Block, row: int) -> None:
        """Have the next rows recognised unread, if we would spell this one as the file does."""
        text, self.offsets = block.filling.template()
        tag, end = element[: element.index(b">") + 1], element[element.rindex(b"<") :]
        plain = text.encode(errors="replace")
        plain = plain.replace(b"&", b"&amp;").replace(b"<", b"&lt;").replace(b">", b"&gt;")
        quoted = plain.replace(b'"', b"&quot;")
        for spelt in (plain, quoted, quoted.replace(b"'", b"&apos;")):
            self.template = tag.replace(b"%", b"%%") + spelt + end
            if self.expected([row]) == (element,):
                return
        self.expect_nothing()

    def expect_nothing(self) -> None:
        self.template, self.offsets = b"", []

    def close_block(self) -> None:
        if self.block:
            top, left, _, right = self.block.area
            self.block.area = Area(top, left, self.bottom, right)
        self.block = None
        self.expect_nothing()


class BlockReader:
    def __init__(self, reading: ReadingContext) -> None:
        self._reading = reading
        self._blocks: list[Block] = []
        self._moving: dict[tuple[str, ...], frozenset[int]] = {}
        self._shared: dict[str, Block] = {}
        self._before_their_master: list[tuple[str, Block]] = []

    def read(
        self,
        column: OpenColumn,
        rows: list[int],
        elements: Sequence[bytes],
        tags: Sequence[bytes],
    ) -> None:
        follows_on = rows == list(range(column.bottom + 1, column.bottom + 1 + len(rows)))
        if follows_on and all(elements) and elements == column.expected(rows):
            column.bottom = rows[-1]
            return
        for row, element, tag in zip(rows, elements, tags, strict=True):
            if element and row == column.bottom + 1 and (element,) == column.expected([row]):
                column.bottom = row
            elif element:
                self._reading.spend(max(0, row - max(column.bottom, len(column.cells)) - 1))
                self._formula(column, row, element, tag)

    def finish(self) -> list[Block]:
        for index, block in self._before_their_master:
            block.text = self._shared_text(index, block.area.top, block.area.left)
        return self._blocks

    def _formula(
        self, column: OpenColumn, row: int, element: bytes, cell_attributes: bytes
    ) -> None:
        tag, _, body = element.partition(b">")
        text = decode_text(unescape(body.rpartition(b"</")[0])).removeprefix("=")
        if tag == b'<f t="array" ref="%b%d"' % (column.letters, row):  # As Excel stores a call.
            here = Area(row, column.number, row, column.number)
            self._blocks.append(Block(text, here, _array_layout(cell_attributes)))
            return
        about = attributes(tag) if b"=" in tag else {}
        kind, here = about.get("t"), Area.cell(row, column.number)
        if kind in ("array", "dataTable"):
            self._blocks.append(self._array_block(text, about, here, cell_attributes))
        elif kind == "shared" and not text and about["si"] not in self._shared:
            self._blocks.append(Block("", here))
            self._before_their_master.append((about["si"], self._blocks[-1]))
        elif kind == "shared" and not text:
            self._fill(column, here, self._shared_text(about["si"], row, column.number))
            column.template = element.replace(b"%", b"%%")
        elif text:
            self._fill(column, here, text)
            if kind == "shared":
                self._shared[about["si"]] = Block(text, here)
            elif column.block and column.block.area.top < row:
                column.expect_like(element, column.block, row)

    def _fill(self, column: OpenColumn, here: Area, text: str) -> None:
        block, row = column.block, here.top
        if not (block and row == column.bottom + 1 and self._is_filled_from(block, row, text)):
            column.close_block()
            column.block = Block(text, here)
            self._blocks.append(column.block)
        column.bottom = row
        column.expect_nothing()

    def _is_filled_from(self, block: Block, row: int, text: str) -> bool:
        """A changed literal shows that it is not, sooner than reading the formula would."""
        if block.area.top == row - 1:
            above, pieces = split_values(block.text), split_values(text)
            if (between := tuple(above[::2])) != tuple(pieces[::2]):
                return False
            if between not in self._moving:
                self._moving[between] = moving_pieces(block.text)
            for place in self._moving[between]:
                above[place] = pieces[place]
            if above != pieces:
                return False
        return block.filling.at(row) == text

    def _shared_text(self, index: str, row: int, column: int) -> str:
        check_time()  # A few bytes can stand for a long formula, many times over.
        master = self._shared[index]
        return moved_across(master.filling.at(row), column - master.area.left)

    def _array_block(self, text: str, about: dict[str, str], here: Area, cell: bytes) -> Block:
        area = Area.parse(about["ref"]) if "ref" in about else here
        self._reading.spend(area.size - 1)
        if about["t"] == "dataTable":
            # What a what-if table reads: the formulas and inputs along its two edges.
            above = Area(area.top - 1, area.left, area.top - 1, area.right)
            beside = Area(area.top, area.left - 1, area.bottom, area.left - 1)
            edges = [str(edge) for edge in (above, beside) if edge.top and edge.left]
            return Block(f"TABLE({','.join(edges)})", area, Layout.DATA_TABLE)
        return Block(text, area, _array_layout(cell))


@lru_cache(maxsize=4096)
def _array_layout(raw_attributes: bytes) -> Layout:
    return Layout.SPILL if "cm" in attributes(raw_attributes) else Layout.ARRAY
