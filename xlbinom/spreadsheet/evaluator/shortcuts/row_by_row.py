"""A formula as a function of its row, for what must go a row at a time, as running totals do."""

from collections.abc import Callable
from functools import partial
from typing import TypeAlias, cast

from xlbinom.spreadsheet.builtins.catalogue import catalogue
from xlbinom.spreadsheet.builtins.declaration import SINGLE, Builtin
from xlbinom.spreadsheet.builtins.operators import OPERATORS
from xlbinom.spreadsheet.evaluator.bound_tree import Span, Varying
from xlbinom.spreadsheet.formula.address import LAST_ROW
from xlbinom.spreadsheet.formula.syntax import Call, Literal, Node
from xlbinom.spreadsheet.operands import USES_1904, Grid, Region, Value, as_truth
from xlbinom.spreadsheet.values import MISSING
from xlbinom.spreadsheet.view import View

ByRow: TypeAlias = Callable[[int], Value]
_EXTREMES = {"MAX": max, "MIN": min}


class _NotSingleError(Exception):
    """A part gave an array or a range, which only the general way can carry further."""


def by_row(tree: Node, view: View, in_general: Callable[[Node, int], Value]) -> ByRow:
    """`in_general` evaluates any node in one row; the common ones are done here, far sooner."""

    def single(node: Node, row: int) -> Value:
        if isinstance(value := in_general(node, row), Grid):
            raise _NotSingleError
        return value

    def compiled(node: Node) -> ByRow:
        if isinstance(node, Literal):
            return lambda _: node.value
        if isinstance(node, Varying):
            return lambda row: node.values[row - node.top]
        if isinstance(node, Span) and node.is_cell:
            return _cell(node, view)
        if type(node) is Call and node.name in OPERATORS:
            return _operator(OPERATORS[node.name], *map(compiled, node.arguments))
        if type(node) is Call and node.name == "IF" and len(node.arguments) == 3:
            return _if(*map(compiled, node.arguments))
        builtin = catalogue().get(node.name) if type(node) is Call else None
        if builtin and isinstance(node, Call) and not builtin.placed:
            arguments = list(map(argument, node.arguments, builtin.kinds(len(node.arguments))))
            if all(arguments) and node.name in _EXTREMES and all(map(_is_one, node.arguments)):
                general = partial(_builtin, builtin, view, cast(list[ByRow], arguments))
                values = list(map(compiled, node.arguments))
                return partial(_extreme, _EXTREMES[node.name], values, general)
            if all(arguments):
                return partial(_builtin, builtin, view, cast(list[ByRow], arguments))
        return partial(single, node)

    def argument(node: Node, kind: str) -> ByRow | None:
        if kind in SINGLE or isinstance(node, Literal | Varying):
            return compiled(node)
        if isinstance(node, Span):
            return node.at
        gives_no_place = type(node) is Call and node.name in OPERATORS
        return compiled(node) if gives_no_place and kind in "rp" else None

    USES_1904.set(view.book.uses_1904)
    whole = compiled(tree)

    def value_in(row: int) -> Value:
        try:
            return whole(row)
        except _NotSingleError:
            return in_general(tree, row)

    return value_in


def _cell(span: Span, view: View) -> ByRow:
    get, (position, fixed), column = view.cells[span.sheet].get, span.top, span.left
    if fixed:
        return lambda _: get(position, column)
    return lambda row: get((position + row - 1) % LAST_ROW + 1, column)


def _operator(compute: Callable[..., Value], left: ByRow, right: ByRow | None = None) -> ByRow:
    if right is None:
        return lambda row: compute(left(row))
    return lambda row: compute(left(row), right(row))


def _if(condition: ByRow, then: ByRow, otherwise: ByRow) -> ByRow:
    def chosen(row: int) -> Value:
        truth = as_truth(condition(row))
        value = (then if truth else otherwise)(row) if isinstance(truth, bool) else truth
        return None if value is MISSING else value

    return chosen


def _is_one(node: Node) -> bool:
    return not isinstance(node, Span) or node.is_cell


def _extreme(pick: Callable[..., Value], arguments: list[ByRow], general: ByRow, row: int) -> Value:
    values = [argument(row) for argument in arguments]
    return pick(values) if set(map(type, values)) == {float} else general(row)


def _builtin(builtin: Builtin, view: View, arguments: list[ByRow], row: int) -> Value:
    (value,) = builtin.call(view, [[argument(row)] for argument in arguments])
    if isinstance(value, Region) and value.area.size == 1:
        return view.read(value)
    if isinstance(value, Grid | Region):
        raise _NotSingleError
    return value
