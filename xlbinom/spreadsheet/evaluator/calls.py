"""A declared function's arguments, each evaluated as its letter asks, and the call itself."""

from collections.abc import Sequence
from functools import partial
from typing import Protocol

from xlbinom.spreadsheet.builtins.catalogue import catalogue
from xlbinom.spreadsheet.builtins.declaration import SINGLE, Builtin
from xlbinom.spreadsheet.builtins.operators import OPERATORS
from xlbinom.spreadsheet.evaluator.bound_tree import PLACE_ONLY, Span
from xlbinom.spreadsheet.evaluator.lifting import lifted
from xlbinom.spreadsheet.evaluator.shortcuts.helper_columns import stretches
from xlbinom.spreadsheet.evaluator.site import Mode, Site
from xlbinom.spreadsheet.formula.syntax import Call, Node, walk
from xlbinom.spreadsheet.operands import (
    Column,
    Grid,
    Region,
    Unknown,
    Value,
    as_truth,
    holds,
    sets_of,
)
from xlbinom.spreadsheet.values import CellError

NOT_AN_ARRAY_FORMULA = Unknown(
    "it combines an array with a range, but was not entered as an array formula"
)
_TAKE_CHOSEN_TABLES = ("VLOOKUP", "HLOOKUP")
"""In an ordinary formula, Excel is known to give these all of CHOOSE({1,2},range,range)."""
_MAKE_PLACES = ("OFFSET", "INDIRECT")
_TAKE_PLACES = ("N", "T", "SUBTOTAL", "COUNTIF", "COUNTIFS", "SUMIF", "SUMIFS", "AVERAGEIF")
"""Given arrays, the first make an array of references, which only the second take one by one."""


class Evaluating(Protocol):
    """What a call needs of the formula that it is part of."""

    site: Site

    def values(self, node: Node, mode: Mode) -> Column: ...

    def evaluate(self, node: Node, mode: Mode) -> Column: ...

    def noted(self, name: str, results: Column) -> Column: ...


def call_builtin(
    evaluation: Evaluating,
    builtin: Builtin,
    arguments: Sequence[Node],
    mode: Mode,
    user: str = "",
) -> Column:
    """`user` is the function that takes the result, if this one makes places or a table."""
    if builtin.chooses and len(arguments) > 1:
        return _branch(evaluation, builtin, arguments, mode, user)
    name, site = builtin.name, evaluation.site
    columns = [site.callers(name == "INDIRECT" or not arguments)] if builtin.placed else []
    single = [False] * len(columns)
    kinds = builtin.kinds(len(columns) + len(arguments))[len(columns) :]
    for node, kind in zip(arguments, kinds, strict=True):
        inner = Mode.INSIDE if kind in "aq" and mode is Mode.CELL else mode
        if kind == "s" and not (isinstance(node, Span) and node.is_cell):
            given = list(map(_unless_range, evaluation.evaluate(node, mode)))
            columns.append(site.read(given, mode))
            single.append(True)
        elif kind in SINGLE:
            columns.append(evaluation.values(node, mode))
            single.append(True)
        elif inner is Mode.CELL and _is_plus_range(node):
            return [
                Unknown(f"it gives {name} a range after a +, which may or may not keep it whole")
            ]
        elif type(node) is Call and node.name in _MAKE_PLACES:
            maker = catalogue()[node.name]
            columns.append(call_builtin(evaluation, maker, node.arguments, inner, name))
            single.append(name in _TAKE_PLACES)
        elif name in _TAKE_CHOSEN_TABLES and type(node) is Call and node.name in ("IF", "CHOOSE"):
            chooser = catalogue()[node.name]
            columns.append(call_builtin(evaluation, chooser, node.arguments, inner, name))
            single.append(False)
        else:
            helped = kind in "ra" and inner is not Mode.CELL
            stretch = stretches(node, site, evaluation.values) if helped else None
            columns.append(stretch or evaluation.evaluate(node, inner))
            single.append(False)

    if mode is not Mode.ARRAY and _may_take_only_the_first(name, mode, arguments, columns):
        return [Unknown(f"it gives {name} an array, but was not entered as an array formula")]

    slots = zip(arguments[::-1], columns[::-1], kinds[::-1], strict=False)
    taken = [(node, column) for node, column, kind in slots if kind in SINGLE]
    if mode is Mode.CELL and taken and mixes_array_and_range(*zip(*taken, strict=True)):
        return [NOT_AN_ARRAY_FORMULA]

    def whole(given: Sequence[Column]) -> Column:
        results = builtin.call(site.view, given)
        return results if user in PLACE_ONLY else evaluation.noted(name, results)

    if name in _MAKE_PLACES:
        results = lifted(whole, columns, single)
        return results if user in _TAKE_PLACES else list(map(_one_place, results))
    results = lifted(partial(_cell_by_cell, evaluation, builtin), columns, single, whole)
    if site.is_array and holds(results, Grid) and _made_by_row(kinds, arguments, columns):
        return [Unknown(f"Excel may cut {name}'s array short when it is given ROW or COLUMN")]
    if name in ("ROW", "COLUMN") and mode is Mode.CELL:
        return [value.cells[0] if isinstance(value, Grid) else value for value in results]
    return results


def mixes_array_and_range(arguments: Sequence[Node], columns: Sequence[Column]) -> bool:
    """Whether an array meets a range that an ordinary formula would cut down to one cell."""
    return any(map(_is_intersected, arguments)) and any(holds(c, Grid) for c in columns)


def _is_intersected(node: Node) -> bool:
    """Whether it has a range in a place where one value is expected."""
    if type(node) is not Call:
        return isinstance(node, Span) and not node.is_cell
    if node.name in OPERATORS:
        return any(map(_is_intersected, node.arguments))
    builtin = catalogue().get(node.name)
    kinds = builtin.kinds(builtin.placed + len(node.arguments))[builtin.placed :] if builtin else ""
    return any(
        k in SINGLE and _is_intersected(a) for a, k in zip(node.arguments, kinds, strict=False)
    )


def _may_take_only_the_first(
    name: str, mode: Mode, arguments: Sequence[Node], columns: Sequence[Column]
) -> bool:
    """Even inside SUMPRODUCT, unless the array comes through N or T, as in N(IF(1,{2;3}))."""
    if name not in ("INDEX", "VLOOKUP", "HLOOKUP"):
        return False
    places = (1, 2, 3) if name == "INDEX" else (0, 2) if mode is Mode.CELL else (0,)
    return any(
        isinstance(value, Grid) and value.height * value.width > 1
        for place, node in enumerate(arguments)
        if place in places and holds(columns[place], Grid)
        if getattr(node, "name", "") not in ("N", "T")
        for value in columns[place]
    )


def _is_plus_range(node: Node) -> bool:
    match node:
        case Call(name="+", arguments=[Span() as cells]):
            return not cells.is_cell
    return False


def _made_by_row(kinds: str, arguments: Sequence[Node], columns: Sequence[Column]) -> bool:
    """To Excel ROW() is an array of one, so SEQUENCE(ROW()) is an array of arrays."""
    slots = zip(kinds[::-1], arguments[::-1], columns[::-1], strict=False)
    single = [(node, column) for kind, node, column in slots if kind in SINGLE]
    return any(_counts_place(n) for n, _ in single) and not any(holds(c, Grid) for _, c in single)


def _counts_place(node: Node) -> bool:
    if not isinstance(node, Call):
        return False
    through = node.name in OPERATORS and any(map(_counts_place, node.arguments))
    return through or node.name in ("ROW", "COLUMN")


def _cell_by_cell(evaluation: Evaluating, builtin: Builtin, columns: Sequence[Column]) -> Column:
    site = evaluation.site
    cells = site.read(evaluation.noted(builtin.name, builtin.call(site.view, columns)), Mode.ARRAY)
    # An array that was chosen cell by cell has 0 for an empty cell, as in MIN(IF(…)).
    zeroed = builtin.chooses and builtin.name != "CHOOSE" and None in cells
    return [0.0 if cell is None else cell for cell in cells] if zeroed else cells


def _branch(
    evaluation: Evaluating, builtin: Builtin, arguments: Sequence[Node], mode: Mode, user: str
) -> Column:
    """One condition picks a branch whole, range and all; an array of them goes by cell."""
    name, count, site = builtin.name, len(arguments), evaluation.site
    testing = Mode.CELL if mode is Mode.INSIDE and name in ("IF", "CHOOSE") else mode
    tests = {0, *{"IFS": range(0, count, 2), "SWITCH": range(1, count - 1, 2)}.get(name, ())}
    columns = {i: evaluation.values(arguments[i], testing) for i in tests}
    by_cell = any(holds(column, Grid) for column in columns.values())
    if by_cell and testing is Mode.INSIDE and any(_has_range(arguments[i]) for i in tests):
        return [Unknown(f"it gives {name} a range, but was not entered as an array formula")]
    cut = [i for i, node in enumerate(arguments) if by_cell and _is_intersected(node)]
    if mode is Mode.CELL and cut:
        is_table = all(i not in tests and isinstance(arguments[i], Span) for i in cut)
        if not (is_table and user in _TAKE_CHOSEN_TABLES):
            return [NOT_AN_ARRAY_FORMULA]
        mode = Mode.INSIDE
    unused = () if by_cell else _unused(name, columns[0])
    take = evaluation.values if by_cell else evaluation.evaluate
    given = [
        columns[i] if i in tests else [None] if i in unused else take(node, mode)
        for i, node in enumerate(arguments)
    ]
    if not by_cell:
        return builtin.call(site.view, given)

    def chosen(values: Column) -> Value:
        single = [holds([values[i] for i in tests], Grid)] * count
        each, whole = partial(_cell_by_cell, evaluation, builtin), partial(builtin.call, site.view)
        return lifted(each, [[value] for value in values], single, whole)[0]

    return list(map(chosen, sets_of(given)))


def _has_range(tree: Node) -> bool:
    return any(isinstance(node, Span) and not node.is_cell for node in walk(tree))


def _unused(name: str, first: Column) -> tuple[int, ...]:
    """The places of the branches that no row takes."""
    if name == "IF":
        truths = set(map(as_truth, set(first)))
        return tuple(place for place, truth in ((1, True), (2, False)) if truth not in truths)
    return (1,) if name in ("IFERROR", "IFNA") and not holds(first, CellError) else ()


def _unless_range(value: Value) -> Value:
    if isinstance(value, Region) and value.area.size > 1:
        return Unknown("it gives a range to a function that takes only one cell")
    return value


def _one_place(value: Value) -> Value:
    if not isinstance(value, Grid):
        return value
    several = Unknown("it makes an array of references, where that is not supported")
    return value.cells[0] if len(value.cells) == 1 else several
