"""The workbook as a graph of formulas, and those in it that deserve a closer look.

=B1/(B1+39*E3) is one if E3 holds a FINV; =SUM(B1:B9) never is.
"""

from collections import deque
from collections.abc import Hashable, Iterable, Iterator
from functools import reduce
from itertools import compress
from operator import or_
from typing import NamedTuple

from xlbinom.batch.audit.screen import traits
from xlbinom.batch.audit.screen.outline import Address, Outline, outlined
from xlbinom.batch.audit.screen.patterns import kind_of, relative
from xlbinom.spreadsheet.formula.address import LAST_ROW, Area, column_number
from xlbinom.spreadsheet.formula.syntax import Call, Name, Node, TableReference
from xlbinom.spreadsheet.workbook.book import Workbook
from xlbinom.spreadsheet.workbook.sheet import Block, Layout, Sheet

_DEEPEST_PATTERN = 9


class Candidate(NamedTuple):
    sheet: Sheet
    block: Block
    uses_beta_or_f: bool
    pattern: int
    """The same for copies whose helpers are copies too, and whose inputs are of one kind."""


def candidates(book: Workbook) -> list[Candidate]:
    """Sheet by sheet, and column by column."""
    blocks = [(s, b) for s in book.sheets for b in s.blocks if b.layout is not Layout.DATA_TABLE]
    texts = [block.text.upper() for _, block in blocks]
    named = "\n".join(name.text.upper() for name in book.names.values())
    telltale = traits.telltale("\n".join([*texts, named]))
    if telltale is None:
        return []
    graph = _Graph(book)
    starts = graph.settled(compress(blocks, map(telltale.search, texts)))
    if not (telltale.search(named) or any(map(traits.may_lead_to_a_limit, starts))):
        return []
    found = [
        Candidate(sheet, block, traits.uses_beta_or_f(its_traits), graph.pattern(block))
        for (sheet, block), its_traits in zip(blocks, graph.settled(blocks), strict=True)
        if traits.may_be_a_limit(its_traits)
    ]
    order = {sheet: index for index, sheet in enumerate(book.sheets)}
    return sorted(found, key=lambda c: (order[c.sheet], c.block.area.left, c.block.area.top))


class _Formula:
    """Of a block, or of a name as one sheet sees it."""

    def __init__(self, text: str, sheet: Sheet, area: Area | None) -> None:
        self.outline, self.addresses = outlined(text)
        self.text, self.sheet, self.area = text, sheet, area
        self.height = area.height if area else None
        self.patterns: dict[int, int] = {}
        self.names: list[list[_Formula]] = []
        self.cells: list[list[_Formula]] = []
        self.readers: list[_Formula] = []
        self.traits = self.passes = 0


class _Graph:
    def __init__(self, book: Workbook) -> None:
        self._book = book
        self._new: list[_Formula] = []
        self._blocks: dict[Block, _Formula] = {}
        self._names: dict[tuple[Sheet, int], list[_Formula]] = {}
        self._outlines: dict[tuple[Sheet, Outline], list[list[_Formula]]] = {}
        self._columns = {s: {c for b in s.blocks for c in b.area.columns} for s in book.sheets}
        self._strips: dict[tuple[Sheet, int, int, int], list[_Formula]] = {}
        self._patterns: dict[Hashable, int] = {}

    def settled(self, blocks: Iterable[tuple[Sheet, Block]]) -> list[int]:
        """The traits of each, for which all that it reads is taken in too."""
        formulas = [self._of_block(sheet, block) for sheet, block in blocks]
        self._settle()
        return [formula.traits for formula in formulas]

    def pattern(self, block: Block) -> int:
        return self._pattern(self._blocks[block], _DEEPEST_PATTERN)

    def _pattern(self, formula: _Formula, depth: int) -> int:
        if depth not in formula.patterns:
            groups = formula.names + formula.cells
            if not depth:
                text = relative(formula.text, formula.area) if formula.area else formula.text
                pairs = zip(formula.addresses, formula.cells, strict=True)
                kinds = [self._kind(formula, address) for address, cells in pairs if not cells]
                key: Hashable = formula.sheet, text, formula.height, *kinds
            elif any(len(helpers) > 1 for helpers in groups):
                key = formula  # Its rows have different helpers, so it is like no other.
            else:
                below = ([self._pattern(h, depth - 1) for h in helpers] for helpers in groups)
                key = self._pattern(formula, 0), *map(tuple, below)
            formula.patterns[depth] = self._patterns.setdefault(key, len(self._patterns))
        return formula.patterns[depth]

    def _kind(self, formula: _Formula, address: Address) -> Hashable:
        place, letters, _, digits = address
        sheet, row = self._sheet(formula, place), int(digits)
        return sheet and kind_of(sheet.cells.down(column_number(letters), row, row)[0])

    def _sheet(self, formula: _Formula, place: str) -> Sheet | None:
        if not place:
            return formula.sheet
        return self._book.find_sheet(place[1:-1].replace("''", "'") if "'" in place else place)

    def _of_block(self, sheet: Sheet, block: Block) -> _Formula:
        if block not in self._blocks:
            self._blocks[block] = _Formula(block.text, sheet, block.area)
            self._new.append(self._blocks[block])
        return self._blocks[block]

    def _settle(self) -> None:
        """Traits are only ever gained, so each formula is looked at a few times at most."""
        for formula in self._new:  # The list grows as helpers are met.
            sheet, outline = seen_from = formula.sheet, formula.outline
            if seen_from not in self._outlines:
                self._outlines[seen_from] = [self._named(sheet, node) for node in outline.names]
            formula.names = self._outlines[seen_from]
            formula.cells = [self._addressed(formula, address) for address in formula.addresses]
            for helpers in formula.names + formula.cells:
                for helper in helpers:
                    helper.readers.append(formula)
        waiting, is_waiting = deque(self._new), set(self._new)
        self._new = []
        while waiting:
            is_waiting.remove(formula := waiting.popleft())
            given = tuple(map(_passed, formula.names)), tuple(map(_passed, formula.cells))
            found = formula.traits = formula.traits | formula.outline.traits(*given)
            passes = found if formula.height is None else traits.as_a_helper(found)
            if passes != formula.passes:
                formula.passes = passes
                waiting += set(formula.readers) - is_waiting
                is_waiting.update(formula.readers)

    def _addressed(self, formula: _Formula, address: Address) -> list[_Formula]:
        place, letters, dollar, digits = address
        sheet = self._sheet(formula, place)
        if sheet is None or (column := column_number(letters)) not in self._columns[sheet]:
            return []
        top = int(digits)
        bottom = top if dollar else top + (formula.height or LAST_ROW) - 1
        return self._strip(sheet, column, top, bottom)

    def _named(self, sheet: Sheet, node: Node) -> list[_Formula]:
        if isinstance(node, TableReference):
            return list(self._in_table(sheet, node))
        if not self._book.names or not isinstance(node, Name | Call):
            return []
        defined = self._book.find_name(node.name, node.place or sheet.name)
        if defined is None:
            return []
        if (key := (sheet, id(defined))) not in self._names:
            self._names[key] = [_Formula(defined.text, sheet, None)]
            self._new += self._names[key]
        return self._names[key]

    def _in_table(self, sheet: Sheet, node: TableReference) -> Iterator[_Formula]:
        tables, wanted = self._book.tables, [column.lower() for column in node.columns]
        for name, table in tables.items():
            if name == node.table.lower() or (not node.table and table.sheet is sheet):
                top, left, bottom, _ = table.area
                for column, title in enumerate(table.columns, left):
                    if wanted == [title.lower()] and node.items:
                        yield from self._strip(table.sheet, column, top, bottom)

    def _strip(self, sheet: Sheet, column: int, top: int, bottom: int) -> list[_Formula]:
        if (key := (sheet, column, top, bottom)) not in self._strips:
            found = self._strips[key] = []
            while top <= bottom and (block := sheet.block_from(top, column)):
                if block.area.top <= bottom:
                    found.append(self._of_block(sheet, block))
                top = block.area.bottom + 1
        return self._strips[key]


def _passed(helpers: Iterable[_Formula]) -> int:
    return reduce(or_, [helper.passes for helper in helpers], 0) if helpers else 0
