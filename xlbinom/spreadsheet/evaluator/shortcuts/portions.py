"""How many of a formula's rows may be evaluated at once."""

from collections import Counter
from collections.abc import Collection, Iterator

from xlbinom.spreadsheet.builtins.catalogue import catalogue
from xlbinom.spreadsheet.builtins.operators import OPERATORS
from xlbinom.spreadsheet.evaluator.bound_tree import ASSIGN, NAMED, Span
from xlbinom.spreadsheet.evaluator.shortcuts.helper_columns import moving_range
from xlbinom.spreadsheet.evaluator.shortcuts.keyed_products import KeyedProducts
from xlbinom.spreadsheet.formula.address import Area
from xlbinom.spreadsheet.formula.syntax import Call, Literal, Node, walk
from xlbinom.spreadsheet.view import View

_CELLS_AT_ONCE = 4_000_000
_LONG_TEXTS_AT_ONCE = 1_000


def rows_at_once(tree: Node, reads: Collection[Span], roams: bool, view: View, area: Area) -> int:
    """Each row may make arrays as large as its ranges; this keeps them within memory."""
    functions = {node.name for node in walk(tree) if type(node) is Call}
    ends = (span.at(row) for span in _copied(tree, reads) for row in (area.top, area.bottom))
    largest = max((view.clipped(region).area.size for region in ends), default=1)
    if roams and any(map(_makes_arrays, functions)):
        largest = max(largest, *(cells.depth for cells in view.cells.values()))
    rows = max(1, _CELLS_AT_ONCE // largest)
    return min(rows, _LONG_TEXTS_AT_ONCE) if "REPT" in functions else rows


def _copied(tree: Node, reads: Collection[Span]) -> list[Span]:
    """The ranges that it reads, less those that go straight to a function's quick path."""
    spans = Counter(node for node in walk(tree) if type(node) is Span and node in reads)
    for call in walk(tree):
        builtin = catalogue().get(call.name) if type(call) is Call else None
        if type(call) is Call and call.name == "SUMPRODUCT" and KeyedProducts(call).ranges:
            spans -= Counter(node for node in walk(call) if type(node) is Span)
        elif isinstance(call, Call) and builtin and builtin.at_once:
            given = zip(call.arguments, builtin.kinds(len(call.arguments)), strict=True)
            for argument, kind in given:
                shared = _is_made_once(argument) or (kind in "ra" and moving_range(argument))
                if kind in "rapq" and (type(argument) is Span or shared):
                    spans -= Counter(node for node in walk(argument) if type(node) is Span)
    return list(spans - Counter(_only_indexed(tree)))


def _only_indexed(node: Node) -> Iterator[Span]:
    """The ranges given to INDEX where no array can be made of what it picks."""
    if type(node) is not Call:
        return
    if node.name == "INDEX" and node.arguments and isinstance(node.arguments[0], Span):
        yield node.arguments[0]
    if node.name == "INDEX" or not _makes_arrays(node.name):
        for argument in node.arguments[node.name == "INDEX" :]:
            yield from _only_indexed(argument)


def _is_made_once(tree: Node) -> bool:
    """Whether it is plain arithmetic on fixed ranges, which all the rows share."""
    return all(
        type(node) is Literal
        or (type(node) is Span and not node.moves)
        or (type(node) is Call and node.name in (*OPERATORS, "ROW") and node.arguments)
        for node in walk(tree)
    )


def _makes_arrays(function: str) -> bool:
    builtin = catalogue().get(function)
    return not set(builtin.letters).isdisjoint("aq") if builtin else function in (NAMED, ASSIGN)
