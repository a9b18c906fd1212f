"""One bound formula, evaluated for many rows at once, a node at a time."""

from collections.abc import Callable, Sequence
from copy import copy
from functools import partial
from itertools import starmap
from typing import NamedTuple, cast

from xlbinom.spreadsheet.allowance import check_time
from xlbinom.spreadsheet.builtins.catalogue import catalogue
from xlbinom.spreadsheet.builtins.logic.places import PLACE_OPERATORS, Caller
from xlbinom.spreadsheet.builtins.operators import OPERATORS
from xlbinom.spreadsheet.evaluator.bound_tree import (
    ASSIGN,
    FUNCTION,
    NAMED,
    ROAMING,
    SHEETS,
    UNION,
    Span,
    Unsupported,
    Variable,
    Varying,
    deciding_cells,
)
from xlbinom.spreadsheet.evaluator.calls import (
    NOT_AN_ARRAY_FORMULA,
    call_builtin,
    mixes_array_and_range,
)
from xlbinom.spreadsheet.evaluator.extras import Answers, Extras
from xlbinom.spreadsheet.evaluator.iteration import ITERATORS, Lambda, iterate
from xlbinom.spreadsheet.evaluator.lifting import operate
from xlbinom.spreadsheet.evaluator.shortcuts.keyed_products import KeyedProducts
from xlbinom.spreadsheet.evaluator.site import Mode, Site
from xlbinom.spreadsheet.formula.address import Area
from xlbinom.spreadsheet.formula.syntax import ArrayLiteral, Call, Literal, Node
from xlbinom.spreadsheet.operands import (
    USES_1904,
    Column,
    Grid,
    Region,
    Unknown,
    Value,
    sets_of,
)
from xlbinom.spreadsheet.values import CellError
from xlbinom.spreadsheet.view import View
from xlbinom.spreadsheet.workbook.sheet import Sheet


class ExtraCall(NamedTuple):
    """One of the caller's functions, and the arguments that it was given in these rows."""

    name: str
    rows: range
    columns: Sequence[Column]


class Evaluation:
    """The formula of `area`: a value for each row or, as an array formula, one for them all."""

    def __init__(
        self,
        view: View,
        sheet: Sheet,
        area: Area,
        is_array: bool,
        extras: Extras,
        roaming: frozenset[str] = ROAMING,
    ) -> None:
        USES_1904.set(view.book.uses_1904)
        self._extras, self._roaming = extras, roaming
        self.site = Site(view, sheet, area, is_array)
        self._variables: dict[Node, Column] = {}
        self.answers: dict[int, dict[tuple[object, ...], Value]] = {}
        """By the call's id and the values that decide it; good for the formula's other rows too."""
        self.reached: set[Region] = set()
        """Cells that were found only while evaluating, as through OFFSET."""
        self.reasons: dict[tuple[int, CellError], str] = {}
        """Why an extra function gave an error, by row."""
        self.calls: list[ExtraCall] = []

    def result(self, tree: Node) -> list[Value]:
        values = self.values(tree, Mode.ARRAY if self.site.is_array else Mode.CELL)
        return list(values) * (len(self.site.rows) if len(values) == 1 else 1)

    def values(self, node: Node, mode: Mode) -> Column:
        """As `evaluate`, with the cells of any region read."""
        if isinstance(node, Span) and node.is_cell:
            area = node.over(self.site.rows).area
            if area.height in (1, len(self.site.rows)):
                return self.site.view.cells[node.sheet].down(area.left, area.top, area.bottom)
        return self.site.read(self.evaluate(node, mode), mode)

    def evaluate(self, node: Node, mode: Mode) -> Column:
        """The node's value, which may be a reference, in each row."""
        if isinstance(node, Literal):
            return [node.value]
        if isinstance(node, Span | Varying):
            return node.each(self.site.rows)
        if isinstance(node, ArrayLiteral):
            return [Grid([cell for row in node.rows for cell in row], len(node.rows[0]))]
        if isinstance(node, Variable):
            return self._variables[node]
        if isinstance(node, Unsupported):
            return [Unknown(node.name)]
        call = cast(Call, node)
        if mode is not Mode.INSIDE or deciding_cells(call) != []:
            return self._call(call, mode)
        known = self.answers.setdefault(id(call), {})
        if not known:
            known[()] = self._call(call, mode)[0]
        return [known[()]]

    def _call(self, call: Call, mode: Mode) -> Column:
        check_time()
        name, arguments = call.name, call.arguments
        if name in OPERATORS:
            operands = [self.values(argument, mode) for argument in arguments]
            if mode is Mode.CELL and mixes_array_and_range(arguments, operands):
                return [NOT_AN_ARRAY_FORMULA]
            return operate(name, operands)
        if extra := self._extras.find(name):
            return self._extra_function(extra, call, mode)
        if name in (NAMED, ASSIGN):
            for variable, value in zip(arguments[::2], arguments[1::2], strict=False):
                self._variables[variable] = self.evaluate(value, Mode.ARRAY)
            return self.evaluate(arguments[-1], Mode.ARRAY if name == NAMED else mode)
        if operator := PLACE_OPERATORS.get((name, len(arguments))):
            given = [self.site.callers(name == "@"), *(self.evaluate(a, mode) for a in arguments)]
            return self.noted(name, list(starmap(operator, sets_of(given))))
        if name in ITERATORS and arguments and getattr(arguments[-1], "name", "") == FUNCTION:
            return self._iterated(name, arguments[:-1], cast(Call, arguments[-1]))
        if name in (UNION, SHEETS):
            return [Unknown("it gives several ranges as one, where that is not supported")]
        if name == "SUMPRODUCT" and len(self.site.rows) > 1:
            keyed, cells = KeyedProducts(call), deciding_cells(call)
            if keyed.ranges or cells:
                return self._row_after_row(call, cells, keyed.results(self.site, self.values))
        if builtin := catalogue().get(name):
            return call_builtin(self, builtin, arguments, mode)
        return [Unknown(f"{name} is not on the list of functions that work without Excel")]

    def noted(self, name: str, results: Column) -> Column:
        if name in self._roaming:
            self.reached.update(found for found in results if isinstance(found, Region))
        return results

    def _row_after_row(self, call: Call, cells: Sequence[Node] | None, found: Column) -> Column:
        """What was not `found`. Rows in which the deciding `cells` are alike share an answer."""
        known, results = self.answers.setdefault(id(call), {}), list(found)
        if None not in results:
            return results
        given = [self.values(cell, Mode.CELL) for cell in cells] if cells else [self.site.rows]
        for index, values in enumerate(zip(*given, strict=True)):
            if results[index] is None:
                if (key := (*values, *map(type, values))) not in known:
                    alone = self._at(Area.cell(self.site.rows[index], self.site.area.left))
                    known[key] = alone.values(call, Mode.CELL)[0]
                results[index] = known[key]
        return results

    def _at(self, area: Area, is_array: bool = False) -> "Evaluation":
        other = copy(self)
        other.site = Site(self.site.view, self.site.sheet, area, is_array)
        return other

    def _iterated(self, name: str, arguments: Sequence[Node], function: Call) -> Column:
        *parameters, body = function.arguments
        take = self.values if name == "MAKEARRAY" else self.evaluate
        given = [take(argument, Mode.ARRAY) for argument in arguments]
        known = list(self._variables)
        results = []
        for caller, *values in sets_of([self.site.callers(), *given, *self._variables.values()]):
            # Within one row's call, a column holds a value for each part of the array.
            inner = self._at(cast(Caller, caller).area, is_array=True)
            inner._variables = {v: [x] for v, x in zip(known, values[len(given) :], strict=True)}
            call = partial(inner._with, parameters, body)
            results.append(iterate(name, Lambda(len(parameters), call), values[: len(given)]))
        return results

    def _with(self, parameters: Sequence[Node], body: Node, columns: Sequence[Column]) -> Column:
        check_time()
        outer = self._variables
        self._variables = outer | dict(zip(parameters, columns, strict=True))
        results = self.values(body, Mode.ARRAY)
        self._variables = outer
        return results

    def _extra_function(
        self, extra: Callable[[Sequence[Column]], Answers], call: Call, mode: Mode
    ) -> Column:
        """Like any add-in's function, it gets each range whole, even in an ordinary cell."""
        columns = [
            self.values(node, mode)
            if isinstance(node, Span) and node.is_cell
            else self.site.read(self.evaluate(node, mode), Mode.ARRAY)
            for node in call.arguments
        ]
        self.calls.append(ExtraCall(call.name, self.site.rows, columns))
        values, refusals = extra(columns)
        for answer, row, error, reason in refusals:
            own = [self.site.area.top + (row if self.site.is_array else answer)]
            for place in self.site.rows if len(values) == 1 and not self.site.is_array else own:
                self.reasons[place, error] = self.reasons.get((place, error)) or reason
        return values
