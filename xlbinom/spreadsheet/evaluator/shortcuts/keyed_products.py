"""SUMPRODUCT((lots=A2)*(dates<=B2)*failures) down a log, as one pass in place of one for each row.

The products are worked out once as though every test held. A row's result is then their total among
the cells that pass its own tests, within its own range.
"""

import math
from bisect import bisect_right
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from xlbinom.numerics.rows import Floats
from xlbinom.spreadsheet.builtins.declaration import Stop, Unproven
from xlbinom.spreadsheet.builtins.maths.products import factor_of
from xlbinom.spreadsheet.evaluator.bound_tree import Span, deciding_cells
from xlbinom.spreadsheet.evaluator.shortcuts.box_sums import Ranks, box_sums
from xlbinom.spreadsheet.evaluator.shortcuts.helper_columns import FEWEST_ROWS, Values, over_rows
from xlbinom.spreadsheet.evaluator.site import Mode, Site
from xlbinom.spreadsheet.formula.syntax import ArrayLiteral, Call, Node, walk
from xlbinom.spreadsheet.operands import Column, Grid, Value
from xlbinom.spreadsheet.ordering import at_15_digits
from xlbinom.spreadsheet.ranges import Range

_MIRRORED = {"=": "=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}


class _Test(NamedTuple):
    cells: Span
    sign: str
    key: Node
    """One value, which differs by row."""


class _Limits(NamedTuple):
    """Each cell's rank in one order, and for each row the ranks that pass: from start to stop."""

    ranks: Ranks
    starts: Ranks
    stops: Ranks


class KeyedProducts:
    """`ranges` is the rows that all the call's ranges share. It is None if this way will not do."""

    def __init__(self, call: Call) -> None:
        self._equal: list[_Test] = []
        self._ordered: dict[Span, list[_Test]] = {}
        self._factors = [self._untested(argument, False) for argument in call.arguments]
        nodes = list(walk(call))
        spans = [node for node in nodes if isinstance(node, Span) and not node.is_cell]
        rest = Call(call.name, tuple(over_rows(factor, 1, 2) for factor in self._factors))
        # The end of a growing range is one more order, and only the first may have two limits.
        orders = [len(tests) for tests in self._ordered.values()]
        orders += [1] * any(span.moves for span in spans)
        fits = (
            (self._equal or self._ordered)
            and sorted(orders)[:-1] in ([], [1])
            and len({(span.top, span.bottom) for span in spans}) == 1
            and all(span.top.fixed and span.left == span.right for span in spans)
            and not any(isinstance(node, ArrayLiteral) for node in nodes)
            # What is left must go cell by cell, and be the same for every row.
            and all(node.name != call.name for node in nodes[1:] if isinstance(node, Call))
            and deciding_cells(rest) == []
        )
        self.ranges = spans[0] if fits else None

    def _untested(self, node: Node, is_multiplied: bool) -> Node:
        """With TRUE in place of each test that is a factor of the whole."""
        match node:
            case Call("*", (_, _)) | Call("-", (_,)) if type(node) is Call:
                arguments = tuple(self._untested(argument, True) for argument in node.arguments)
                return replace(node, arguments=arguments)
            case Call(sign, (one, other)) if is_multiplied and sign in _MIRRORED:
                for cells, how, key in ((one, sign, other), (other, _MIRRORED[sign], one)):
                    if isinstance(cells, Span) and not cells.is_cell and _is_key(key):
                        tests = self._equal if how == "=" else self._ordered.setdefault(cells, [])
                        tests.append(_Test(cells, how, key))
                        return Call("=", (cells, cells))
        return node

    def results(self, site: Site, values: Values) -> list[Value]:
        """For each row; None where only the general way can tell."""
        count = len(site.rows)
        found = self.ranges and count >= FEWEST_ROWS and self._totals(site, values, self.ranges)
        return found or [None] * count

    def _totals(self, site: Site, values: Values, ranges: Span) -> list[Value] | None:
        top, rows = ranges.top.position, site.rows
        first, last = (ranges.at(row).area for row in (rows[0], rows[-1]))
        if first.top != top or last.top != top or last.bottom < first.bottom:
            return None
        bottom = min(last.bottom, max(cells.depth for cells in site.view.cells.values()) + 1)
        cut_off = last.bottom - bottom
        products = self._products(site, values, top, bottom) if bottom > top else None
        if products is None:
            return None

        def tested(cells: Span) -> list[Any]:
            return site.view.cells[cells.sheet].down(cells.left, top, bottom)

        def sought(test: _Test) -> Column:
            keys = values(test.key, Mode.CELL)
            return list(keys) * (len(rows) // len(keys))

        equal = [tested(test.cells) for test in self._equal]
        keys = [sought(test) for test in self._equal]
        # An empty cell equals 0, "" and FALSE, and the rows that were cut off are all empty.
        unsure = {None, 0.0, ""} if cut_off or any(None in cells for cells in equal) else {None}
        ends = np.array([area.bottom - top + 1 for _, area in ranges.each(rows)])
        plain = np.broadcast_to(ends > 1, len(rows)).copy()
        for column in keys:
            plain &= [type(key) in (float, str, bool) and key not in unsure for key in column]
        groups, wanted = _numbered(equal, keys, len(products), len(rows))
        if not self._ordered:
            totals = _running_totals(products, groups, wanted, np.broadcast_to(ends, len(rows)))
        elif cut_off and ranges.moves:
            return None
        else:
            products[-1] *= 1 + cut_off
            orders = []
            for cells, tests in sorted(self._ordered.items(), key=lambda each: -len(each[1])):
                limits = [(test.sign, sought(test)) for test in tests]
                orders.append(_limits(tested(cells), limits))
                for _, column in limits:
                    plain &= [type(key) is float for key in column]
            if ranges.moves:
                orders.append(_Limits(np.arange(len(products)), np.zeros_like(ends), ends))
            totals = _ordered_totals(products, groups, wanted, orders).tolist()
        pairs = zip(totals, plain.tolist(), strict=True)
        return [total if sure and math.isfinite(total) else None for total, sure in pairs]

    def _products(self, site: Site, values: Values, top: int, bottom: int) -> Floats | None:
        products = np.ones(1)
        for factor in self._factors:
            # Mode.INSIDE would remember this passing tree by its id.
            (grid,) = values(over_rows(factor, top, bottom), Mode.ARRAY)
            if not isinstance(grid, Grid) or grid.open_ended:
                return None
            try:
                with np.errstate(all="ignore"):
                    products = products * factor_of(Range(site.view, grid)).ravel()
            except (Stop, Unproven):
                return None
        return products if np.isfinite(products).all() else None


def _is_key(node: Node) -> bool:
    has_range = any(isinstance(each, Span) and not each.is_cell for each in walk(node))
    return not has_range and bool(deciding_cells(node))


def _numbered(
    cells: Sequence[Column], keys: Sequence[Column], size: int, rows: int
) -> tuple[Ranks, Ranks]:
    """A number for each cell's group, and for the group that each row wants, or else -1."""
    if not cells:
        return np.zeros(size, np.int64), np.zeros(rows, np.int64)
    numbers: dict[Hashable, int] = {}
    groups = [numbers.setdefault(key, len(numbers)) for key in _keys(cells)]
    return np.array(groups), np.array([numbers.get(key, -1) for key in _keys(keys)])


def _running_totals(products: Floats, groups: Ranks, wanted: Ranks, ends: Ranks) -> list[float]:
    """Added in the sheet's order, as Excel adds them."""
    totals: dict[int, tuple[list[int], list[float]]] = {}
    for place, (group, product) in enumerate(zip(groups.tolist(), products.tolist(), strict=True)):
        if product:
            places, sums = totals.setdefault(group, ([0], [0.0]))
            places.append(place + 1)
            sums.append(sums[-1] + product)
    found = (totals.get(group, ([0], [0.0])) for group in wanted.tolist())
    pairs = zip(found, ends.tolist(), strict=True)
    return [sums[bisect_right(places, end) - 1] for (places, sums), end in pairs]


def _limits(cells: Column, tests: Sequence[tuple[str, Column]]) -> _Limits:
    distinct, ranks = np.unique(_magnitudes(cells), return_inverse=True)
    starts, stops = np.zeros(1, np.int64), np.full(1, len(distinct))
    for sign, keys in tests:
        split = np.searchsorted(
            distinct, _magnitudes(keys), "right" if sign in (">", "<=") else "left"
        )
        if sign[0] == ">":
            starts = np.maximum(starts, split)
        else:
            stops = np.minimum(stops, split)
    return _Limits(ranks, *np.broadcast_arrays(starts, stops))


def _magnitudes(cells: Column) -> list[Any]:
    """Beside a number, an empty cell is 0, and any text or truth value is greater."""
    return [_key(c) if type(c) is float else 0.0 if c is None else math.inf for c in cells]


def _ordered_totals(
    products: Floats, groups: Ranks, wanted: Ranks, orders: list[_Limits]
) -> Floats:
    ranks, starts, stops = orders[0]
    span = int(ranks.max()) + 2
    order = np.argsort(places := groups * span + ranks, kind="stable")
    first, past = (np.searchsorted(places[order], wanted * span + end) for end in (starts, stops))
    heights, caps = np.zeros_like(ranks), np.ones_like(first)
    if orders[1:]:
        heights, lows, caps = orders[1]
        if lows.any():  # Its one limit is a lower one, so turn the order round.
            heights, caps = heights.max() - heights, heights.max() + 1 - lows
    with np.errstate(all="ignore"):
        return box_sums(products[order], first, past, heights[order], caps) + 0.0


def _keys(columns: Sequence[Sequence[Any]]) -> Iterator[Hashable]:
    return zip(*(map(_key, column) for column in columns), strict=True)


def _key(cell: Any) -> Hashable:
    """Equal where = takes the cells as equal: at 15 digits, in any case, and TRUE is not 1."""
    if type(cell) is float:
        return cell if cell.is_integer() and abs(cell) < 1e15 else at_15_digits(cell)
    return cell.lower() if type(cell) is str else (cell,)
