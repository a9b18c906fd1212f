"""From a block's formula to terms, following its helper cells and names.

=FINV(B3,E1,E2), with =2*B1 in E2, is seen as FINV(B3,E1,2*B1).
"""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache

from xlbinom.batch.audit.algebra.arithmetic import FUNCTIONS
from xlbinom.batch.audit.algebra.lambdas import EACH, is_lambda, moves, variable_name, written_out
from xlbinom.batch.audit.algebra.terms import LINK, TOTAL, Term
from xlbinom.batch.audit.algebra.totals import cells_of, is_a_short_sum, is_plain
from xlbinom.batch.audit.algebra.work import TO_WRITE_A_TERM, TooTangled, spend
from xlbinom.spreadsheet.evaluator import Evaluator, Span
from xlbinom.spreadsheet.formula.address import quoted_sheet
from xlbinom.spreadsheet.formula.editing import Edit, edited
from xlbinom.spreadsheet.formula.filling import relocated
from xlbinom.spreadsheet.formula.parser import LONGEST_FORMULA, FormulaError, parse
from xlbinom.spreadsheet.formula.syntax import (
    ArrayLiteral,
    Call,
    Literal,
    Name,
    Node,
    Reference,
    TableReference,
    walk,
)
from xlbinom.spreadsheet.workbook.sheet import Block, Layout, Sheet

DEEPEST_HELPER = 8
_MOST_TERMS = 2000


@dataclass(frozen=True)
class _Source:
    text: str
    open: tuple[Block | str, ...]
    """The formulas and names that led here, the audited one first."""
    variables: Mapping[str, Term] = field(default_factory=dict)


class Expansion:
    """The terms of `block` from its row `top` down, for as long as its helpers stay the same."""

    def __init__(self, evaluator: Evaluator, sheet: Sheet, block: Block, top: int) -> None:
        self._evaluator, self._book = evaluator, evaluator.book
        self._sheet, self._block = sheet, block
        self._top, self._column = top, block.area.left
        self._count = 0
        self._keys: dict[Hashable, int] = {}
        self._meanings: dict[tuple[str, Block | str], tuple[Term, int]] = {}
        self.parameters: dict[str, str] = {}
        """For those of a LAMBDA under MAP or its like, a formula for the first value."""
        self.bottom = block.area.bottom if block.layout is Layout.FILLED else top
        self._last = self.bottom  # Keys must not change as `bottom` comes closer.
        self.as_typed = block.filling.at(top)
        self.formula = written_out(self.as_typed, self._book, sheet.name)
        self._read: set[Hashable] = set()
        self._summed: set[Hashable] = set()
        self._parts: set[Hashable] = set()
        """The cells that are read both alone and in a short range that is summed."""
        self.root = self.term(self.formula)
        if parts := self._read & self._summed:
            self._parts, self._meanings = parts, {}
            self.root = self.term(self.formula)

    def term(self, text: str) -> Term:
        self._count = 0
        return self._term(parse(text), _Source(text, (self._block,)))

    def _key(self, *parts: Hashable) -> int:
        """A number, since nested tuples would take as long to compare as the tree to write out."""
        return self._keys.setdefault(parts, len(self._keys))

    def _term(self, node: Node, source: _Source) -> Term:
        self._count += 1
        spend(TO_WRITE_A_TERM)
        if self._count > _MOST_TERMS:
            raise TooTangled
        text = source.text[slice(*node.span)]
        span = node.span if len(source.open) == 1 else None
        if isinstance(node, Literal):
            constant = float(node.value) if isinstance(node.value, float | bool) else text
            return Term("", (), text, self._key("constant", node.value), span, constant)
        leaf = Term("", (), text, self._key(text), span)
        if isinstance(node, ArrayLiteral):
            return replace(leaf, is_range=True)
        if isinstance(node, Call):
            return self._call(node, leaf, source)
        if variable_name(text) in source.variables:
            return source.variables[variable_name(text)]
        bound = self._bound(node)
        if isinstance(bound, Span):
            return self._cells(node, bound, leaf, source)
        return self._named_formula(node, leaf, source) if isinstance(node, Name) else leaf

    def _call(self, call: Call, leaf: Term, source: _Source) -> Term:
        if call.name == "LET" and len(call.arguments) % 2:
            for word, meaning in zip(call.arguments[::2], call.arguments[1::2], strict=False):
                name = variable_name(source.text[slice(*word.span)])
                variable = {name: self._term(meaning, source)}
                source = replace(source, variables={**source.variables, **variable})
            return self._term(call.arguments[-1], source)
        iterates = call.name in EACH and call.arguments and len(source.open) == 1
        if iterates and (each := self._for_each(call, leaf, source)):
            return each
        # A LAMBDA's parameters hide names, so what is inside cannot be read from here.
        nodes = () if call.name == "LAMBDA" else call.arguments
        arguments = tuple(self._term(node, source) for node in nodes)
        start = call.span[0]
        changes = [
            Edit(node.span[0] - start, node.span[1] - start, term.operand_text)
            for node, term in zip(nodes, arguments, strict=True)
            if term.text != source.text[slice(*node.span)]
        ]
        name = f"{call.place}!{call.name}" if call.place else call.name
        key = self._key(name, *(term.key for term in arguments)) if arguments else leaf.key
        if len(text := edited(leaf.text, changes)) > LONGEST_FORMULA:
            raise TooTangled
        if is_a_short_sum(call):
            return self._total(call, Term(name, arguments, text, key, leaf.span), source)
        return Term(name, arguments, text, key, leaf.span)

    def _total(self, call: Call, whole: Term, source: _Source) -> Term:
        """A range stays whole, as good as an input, unless one of its cells is read alone too."""
        parts: list[Term] = []
        for node, term in zip(call.arguments, whole.arguments, strict=True):
            sheet = "".join(term.text.rpartition("!")[:2])
            cells = [self._summand(sheet + cell, source) for cell in cells_of(node)]
            self._summed.update(cell.key for cell in cells)
            is_read = any(cell.key in self._parts for cell in cells)
            if cells and (not is_read or any(cell.name for cell in cells)):
                return whole
            parts += cells or [term]
        if len(parts) == 1:
            return Term(LINK, (parts[0],), whole.text, parts[0].key, whole.span)
        return Term(TOTAL, tuple(parts), whole.text, whole.key, whole.span)

    def _summand(self, text: str, source: _Source) -> Term:
        """A cell of a range. One with a formula is marked as a link, but not followed."""
        span = self._bound(parse(text))
        if not isinstance(span, Span):
            return Term(LINK, (), text, self._key(text), None)
        return Term(LINK if self._helper(span, source) else "", (), text, self._place(span), None)

    def _place(self, span: Span) -> int:
        return self._key(*span.at(self._top), span.at(self._last))

    def _for_each(self, call: Call, leaf: Term, source: _Source) -> Term | None:
        """The body of the LAMBDA, with its parameters for inputs."""
        *arrays, function = call.arguments
        if not (isinstance(function, Call) and is_lambda(function)):
            return None
        *parameters, body = function.arguments
        if len(parameters) != len(arrays):
            return None
        variables = dict(source.variables)
        for parameter, array in zip(parameters, arrays, strict=True):
            word = source.text[slice(*parameter.span)]
            first = f"INDEX({self._term(array, source).text},{EACH[call.name]})"
            self.parameters.setdefault(word, first)
            variables[variable_name(word)] = Term("", (), word, self._key(word), None)
        inside = self._term(body, replace(source, variables=variables))
        return Term(call.name, (inside,), leaf.text, leaf.key, leaf.span)

    def _cells(self, node: Node, span: Span, leaf: Term, source: _Source) -> Term:
        sheet, area = span.at(self._top)
        self._read.add(key := self._place(span))
        leaf = Term("", (), leaf.text, key, leaf.span, is_range=area.size > 1)
        if leaf.is_range or span.top != span.bottom or len(source.open) > DEEPEST_HELPER:
            return leaf
        helper = self._helper(span, source)
        if helper is None:
            return leaf
        text = written_out(helper.filling.at(area.top), self._book, sheet.name)
        if not self._reads_the_same_here(text, span):
            return leaf
        prefix = "" if sheet is self._sheet else f"{quoted_sheet(sheet.name)}!"
        pinned_column = not isinstance(node, Reference) or node.left.fixed
        text = relocated(text, prefix, pin_rows=not span.moves, pin_columns=pinned_column)
        link = self._link(leaf, _Source(text, (*source.open, helper)), helper)
        return leaf if link.arguments[0].name == "SUM" else link

    def _helper(self, span: Span, source: _Source) -> Block | None:
        """The formula to follow, if any. The rows end where that changes."""
        sheet, area = span.at(self._top)
        row, last = area.top, span.at(self.bottom).area.top
        while (block := sheet.block_from(row, area.left)) and block.area.top <= last:
            spend(1)
            one_cell_each = block.layout is Layout.FILLED or block.area.size == 1
            if one_cell_each and block not in source.open and _is_worth_following(block.text):
                here = block.area.top <= area.top
                if span.moves:
                    end = block.area.bottom if here else block.area.top - 1
                    self.bottom = min(self.bottom, self._top + end - area.top)
                return block if here else None
            row = block.area.bottom + 1
        return None

    def _reads_the_same_here(self, text: str, helper: Span) -> bool:
        """Whether a helper's formula keeps its meaning when it is written in the audited cell."""
        if is_plain(parse(text)):
            return True
        sheet, area = helper.at(self._top)
        in_line = sheet is self._sheet and helper.moves and area.top == self._top
        for node in walk(parse(text)):
            if isinstance(node, TableReference) and "#this row" in node.items and not in_line:
                return False
            if isinstance(node, Name) and not node.place:
                there, here = (
                    self._book.find_name(node.name, s.name) for s in (sheet, self._sheet)
                )
                if there is not here or (there and moves(there.text)):
                    return False
        return not self._evaluator.depends_on_its_place(parse(text), sheet, area.top, area.left)

    def _named_formula(self, node: Name, leaf: Term, source: _Source) -> Term:
        defined = self._book.find_name(node.name, node.place or self._sheet.name)
        if defined is None or moves(defined.text) or not _is_worth_following(defined.text):
            return leaf
        if defined.name in source.open or len(source.open) > DEEPEST_HELPER:
            return leaf
        link = self._link(leaf, _Source(defined.text, (*source.open, defined.name)), None)
        # A name works its ranges out as arrays, where a cell would take one value from each.
        return leaf if any(term.is_range for term in link.below()) else link

    def _link(self, leaf: Term, source: _Source, helper: Block | None) -> Term:
        formula, depth = (source.text, source.open[-1]), len(source.open)
        # One that was first met further down may have had its own helpers cut short.
        if formula not in self._meanings or depth < self._meanings[formula][1]:
            self._meanings[formula] = self._term(parse(source.text), source), depth
        meaning = self._meanings[formula][0]
        return Term(LINK, (meaning,), leaf.text, meaning.key, leaf.span, helper=helper)

    def _bound(self, node: Node) -> Node:
        return self._evaluator.bind(node, self._sheet, self._top, self._column)


@lru_cache(maxsize=4096)
def _is_worth_following(text: str) -> bool:
    """A lookup, a count or a typed sum such as =3+4 is as good as an input."""
    try:
        tree = parse(text)
    except FormulaError:
        return False
    if isinstance(tree, Call) and tree.name not in FUNCTIONS and tree.name != "LET":
        return is_a_short_sum(tree) and any(isinstance(node, Reference) for node in walk(tree))
    operators = (isinstance(node, Call) and not node.name[0].isalpha() for node in walk(tree))
    return not all(o or type(n) is Literal for o, n in zip(operators, walk(tree), strict=True))
