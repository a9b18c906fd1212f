"""Arithmetic on a growing or sliding range, as in LOOKUP(2,1/($B$2:B2="FAIL"),$D$2:D2).

Each row's array is a stretch of one longer array. That is worked out once into a helper column, as
a user might have done, and each row's function is given its stretch of the column.
"""

from collections.abc import Callable
from dataclasses import replace

from xlbinom.spreadsheet.builtins.operators import OPERATORS
from xlbinom.spreadsheet.evaluator.bound_tree import BY_CELL, Span
from xlbinom.spreadsheet.evaluator.site import Mode, Site
from xlbinom.spreadsheet.formula.syntax import Call, Edge, Literal, Node, walk
from xlbinom.spreadsheet.operands import Column, Grid, Value

FEWEST_ROWS = 50
Values = Callable[[Node, Mode], Column]


def moving_range(node: Node) -> Span | None:
    """The rows that its ranges share, if it goes cell by cell and nothing else in it moves."""
    if type(node) is not Call:
        return None
    nodes = list(walk(node))
    spans = [each for each in nodes if isinstance(each, Span) and (each.moves or not each.is_cell)]
    fits = (
        len({(span.top, span.bottom) for span in spans}) == 1
        and all(span.moves and not span.is_cell and span.left == span.right for span in spans)
        and all(map(_goes_by_cell, nodes))
    )
    return spans[0] if fits else None


def stretches(node: Node, site: Site, values: Values) -> Column | None:
    """For each row, a reference to the node's values; None if this way will not do."""
    ranges = moving_range(node) if len(site.rows) >= FEWEST_ROWS else None
    if ranges is None:
        return None
    hull = ranges.over(site.rows).area
    if hull.height > 2 * (len(site.rows) + site.view.cells[ranges.sheet].depth):
        return None
    (grid,) = values(over_rows(node, hull.top, hull.bottom), Mode.ARRAY)
    if not isinstance(grid, Grid) or grid.open_ended:
        return None
    helper = site.view.helper_column(ranges.sheet, hull.top, grid.cells)
    regions = replace(ranges, sheet=helper, left=1, right=1).each(site.rows)
    # Arithmetic on one cell gives a plain value, which functions take otherwise than a reference.
    found: list[Value] = [
        region if region.area.top < region.area.bottom else grid.cells[region.area.top - hull.top]
        for region in regions
    ]
    return found


def over_rows(node: Node, top: int, bottom: int) -> Node:
    """With each range made to cover these rows."""
    if isinstance(node, Span) and not node.is_cell:
        return replace(node, top=Edge(top, True), bottom=Edge(bottom, True))
    if isinstance(node, Call):
        return replace(node, arguments=tuple(over_rows(a, top, bottom) for a in node.arguments))
    return node


def _goes_by_cell(node: Node) -> bool:
    if type(node) is not Call:
        return type(node) in (Literal, Span)
    if node.name == "ROW":
        return len(node.arguments) == 1 and isinstance(node.arguments[0], Span)
    return node.name in OPERATORS or node.name in BY_CELL
