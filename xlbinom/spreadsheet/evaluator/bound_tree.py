"""The nodes that binding puts in place of references, names and variables."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import repeat

from xlbinom.spreadsheet.builtins.catalogue import catalogue
from xlbinom.spreadsheet.builtins.declaration import SINGLE
from xlbinom.spreadsheet.builtins.operators import OPERATORS
from xlbinom.spreadsheet.formula.address import LAST_COLUMN, LAST_ROW, Area
from xlbinom.spreadsheet.formula.syntax import Call, Edge, Node, walk
from xlbinom.spreadsheet.operands import Region
from xlbinom.spreadsheet.values import Cell
from xlbinom.spreadsheet.workbook.sheet import Sheet

NAMED = "named formula"
"""Wraps what a name stands for, which Excel always works out as arrays."""
ASSIGN = "assignment"
"""Its arguments are pairs of a `Variable` and its value, then the formula that uses them."""
FUNCTION = "function"
"""A LAMBDA that MAP or its like is to call: a `Variable` for each parameter, then the body."""
UNION, SHEETS = ",", "several sheets"
ROAMING = frozenset({"OFFSET", "INDIRECT", ":", "#"})
"""These reach cells that the formula's text does not name."""
PLACE_ONLY = frozenset({"OFFSET", "ROW", "COLUMN", "ROWS", "COLUMNS", "ISREF", "ISFORMULA"})
"""These do not read the cells of their first argument."""
BY_CELL = frozenset(
    {"ISNUMBER", "ISBLANK", "EXACT", "SEARCH", "LEFT", "RIGHT", "LEN", "ABS", "INT"}
)
BY_CELL |= {"YEAR", "MONTH", "DAY", "UPPER", "LOWER", "TRIM", "ISTEXT"}
"""Some of the functions that take an array a cell at a time."""


@dataclass(frozen=True)
class Span(Node):
    """Cells of a known sheet. An edge that is not fixed counts from the formula's row."""

    sheet: Sheet
    top: Edge
    left: int
    bottom: Edge
    right: int

    @property
    def moves(self) -> bool:
        return not (self.top.fixed and self.bottom.fixed)

    @property
    def is_cell(self) -> bool:
        return self.top == self.bottom and self.left == self.right

    @property
    def is_moving_cell(self) -> bool:
        return self.is_cell and self.moves

    def at(self, row: int) -> Region:
        (top, top_fixed), (bottom, bottom_fixed) = self.top, self.bottom
        top = top if top_fixed else (top + row - 1) % LAST_ROW + 1
        bottom = bottom if bottom_fixed else (bottom + row - 1) % LAST_ROW + 1
        if top > bottom:
            top, bottom = bottom, top
        return Region(self.sheet, Area(top, self.left, bottom, self.right))

    def each(self, rows: range) -> list[Region]:
        """A region for each of the rows, or the one that they all share."""
        if len(rows) == 1 or not self.moves:
            return [self.at(rows[0])]
        tops, bottoms = (
            [edge.position] * len(rows)
            if edge.fixed
            else range(rows.start + edge.position, rows.stop + edge.position)
            for edge in (self.top, self.bottom)
        )
        if not all(1 <= tops[end] <= bottoms[end] <= LAST_ROW for end in (0, -1)):
            return list(map(self.at, rows))
        areas = map(Area, tops, repeat(self.left), bottoms, repeat(self.right))
        return list(map(Region, repeat(self.sheet), areas))

    def shaped_like(self, other: "Span") -> "Span":
        """From its own top left cell; unchanged if a span cannot say that."""
        follows = other.top.fixed == other.bottom.fixed
        bottom = self.top.position + other.bottom.position - other.top.position
        right = self.left + other.right - other.left
        can_say = follows or self.top.fixed == other.top.fixed
        upright = all(
            s.top.fixed != s.bottom.fixed or s.top.position <= s.bottom.position
            for s in (self, other)
        )
        if not (can_say and upright) or bottom > LAST_ROW or right > LAST_COLUMN:
            return self
        fixed = self.top.fixed if follows else other.bottom.fixed
        return replace(self, bottom=Edge(bottom, fixed), right=right)

    def over(self, rows: range) -> Region:
        """All that the formula reads here in any of `rows`."""
        if len(rows) == 1:
            return self.at(rows[0])
        return Region(self.sheet, self.at(rows[0]).area.spanning(self.at(rows[-1]).area))


@dataclass(frozen=True)
class Unsupported(Call):
    """Something that only Excel can evaluate; `name` says why."""


@dataclass(frozen=True)
class Variable(Node):
    number: int


@dataclass(frozen=True, eq=False)
class Varying(Node):
    """A literal that differs by row."""

    top: int
    values: Sequence[Cell]

    def each(self, rows: range) -> Sequence[Cell]:
        return self.values[rows.start - self.top : rows.stop - self.top]


def deciding_cells(tree: Node) -> list[Node] | None:
    """The moving cells whose values alone decide a calculation on arrays, if it is that simple."""
    cells: list[Node] = []
    for node in walk(tree):
        if isinstance(node, Varying) or (isinstance(node, Span) and node.is_moving_cell):
            cells.append(node)
        elif not _same_in_every_row(node):
            return None
    return cells


def _same_in_every_row(node: Node) -> bool:
    if isinstance(node, Call):
        return node.name in OPERATORS or node.name in BY_CELL or node.name == "SUMPRODUCT"
    return not (isinstance(node, Variable) or (isinstance(node, Span) and node.moves))


def depends_on_place(tree: Node, row: int) -> bool:
    """Whether the same text could give another value in another cell."""
    return any(isinstance(node, Call) and _asks_place(node, row) for node in walk(tree))


def _asks_place(call: Call, row: int) -> bool:
    builtin, count = catalogue().get(call.name), len(call.arguments)
    if call.name == "@" or (builtin and builtin.placed):
        return True
    takes_places = not (call.name in OPERATORS or call.name[0].isalpha())
    kinds = builtin.kinds(count) if builtin else ("p" if takes_places else "v") * count
    return any(
        kind in SINGLE and isinstance(argument, Span) and argument.at(row).area.size > 1
        for argument, kind in zip(call.arguments, kinds, strict=True)
    )
