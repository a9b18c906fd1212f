"""A SUM of a few single values, which is only another way to write a plus sign.

SUM(B1,B6) is B1+B6.
"""

from xlbinom.batch.audit.algebra.arithmetic import FUNCTIONS
from xlbinom.spreadsheet.formula.address import column_letters
from xlbinom.spreadsheet.formula.syntax import Call, Literal, Node, Reference, walk

_MOST_CELLS = 4
"""Those of a table of two by two."""


def is_plain(tree: Node) -> bool:
    """Whether it is arithmetic on single cells, and so gives one value wherever it stands."""
    return all(
        isinstance(node, Literal)
        or (isinstance(node, Call) and node.name in FUNCTIONS and not node.place)
        or (isinstance(node, Reference) and _size(node) == 1)
        for node in walk(tree)
    )


def is_a_short_sum(node: Node) -> bool:
    if not (isinstance(node, Call) and node.name == "SUM" and node.arguments):
        return False
    return all(is_plain(argument) or cells_of(argument) for argument in node.arguments)


def cells_of(node: Node) -> list[str]:
    """The addresses in a short range, without their sheet."""
    if not (isinstance(node, Reference) and 1 < _size(node) <= _MOST_CELLS):
        return []
    return [
        f"{'$' * node.left.fixed}{column_letters(column)}{'$' * node.top.fixed}{row}"
        for row in range(node.top.position, node.bottom.position + 1)
        for column in range(node.left.position, node.right.position + 1)
    ]


def _size(node: Reference) -> int:
    """0 if it changes as the formula is filled, or takes in several sheets."""
    sides = (node.top, node.bottom), (node.left, node.right)
    if any(a.fixed != b.fixed for a, b in sides) or ":" in (node.place or ""):
        return 0
    height, width = (max(0, b.position - a.position + 1) for a, b in sides)
    return height * width
