"""A formula without its addresses and numbers, so that thousands like it are parsed once.

=SQRT(B2*3) and =SQRT(C7*5) have one outline.
"""

import re
from functools import lru_cache

from xlbinom.batch.audit.screen.traits import traits_of, unreadable_traits
from xlbinom.spreadsheet.formula.parser import FormulaError, parse
from xlbinom.spreadsheet.formula.syntax import Call, Name, Node, Reference, TableReference, walk
from xlbinom.worksheet.declaration import PREFIX

_CELL = r"\$?([A-Z]{1,3})(\$?)([0-9]{1,7})(?![\w.(!\[])"
_PIECE = re.compile(
    rf"""("[^"]*"|\[[^\[\]]*\])"""
    rf"""|(?<![\w.])(?:('(?:[^']|'')+'|[\w.]+)!)?{_CELL}(:\$?[A-Z]{{1,3}}\$?[0-9]+)?"""
    r"|(?<![\w.:$])(?:(0?\.[0-9]+)|[1-9][0-9.]*)(?![\w.:!])",
    re.IGNORECASE,
)
_STAND_IN = "XFD1"

Address = tuple[str, str, str, str]
"""As written: the sheet, the column's letters, the row's dollar sign, and the row."""


class Outline:
    def __init__(self, text: str) -> None:
        self._text, self._known = text, dict[tuple[int, ...], int]()
        self._tree: Node | None
        try:
            self._tree = parse(text)
        except FormulaError:
            self._tree = None
        nodes = list(walk(self._tree)) if self._tree else []
        self._cells = [
            n for n in nodes if type(n) is Reference and text.endswith(_STAND_IN, *n.span)
        ]
        self.names = [node for node in nodes if _may_be_defined(node)]
        """The names, table columns and calls, for which the workbook may have a formula."""

    def traits(self, of_names: tuple[int, ...], of_cells: tuple[int, ...]) -> int:
        key = of_names + of_cells
        if key not in self._known:
            given = dict(zip(map(id, [*self.names, *self._cells]), key, strict=False))
            try:
                found = traits_of(self._tree, given, {}) if self._tree else None
            except RecursionError:
                found = None
            self._known[key] = unreadable_traits(self._text) if found is None else found
        return self._known[key]


def outlined(text: str) -> tuple[Outline, list[Address]]:
    """The formula's outline, and the single cells that it reads."""
    addresses: list[Address] = []

    def stand_in(piece: re.Match[str]) -> str:
        kept, sheet, letters, dollar, row, other_end, fraction = piece.groups("")
        if letters and not other_end:
            addresses.append((sheet, letters, dollar, row))
            return _STAND_IN
        if kept:
            return kept if kept[0] == "[" else '""'
        return "A1:A2" if letters else ".5" if fraction else "2"

    return _outline(_PIECE.sub(stand_in, text)), addresses


_outline = lru_cache(maxsize=4096)(Outline)


def _may_be_defined(node: Node) -> bool:
    if isinstance(node, Call):
        return node.name[0].isalpha() and not node.name.startswith(PREFIX)
    return isinstance(node, Name | TableReference)
