"""Formula text to a tree that remembers where each part stood, so that a part can be replaced."""

import re
from functools import lru_cache

from xlbinom.spreadsheet.formula.address import LAST_COLUMN, LAST_ROW, column_number
from xlbinom.spreadsheet.formula.syntax import (
    APPLY,
    ArrayLiteral,
    Call,
    Edge,
    Literal,
    Name,
    Node,
    Reference,
    TableReference,
)
from xlbinom.spreadsheet.formula.tokens import COORDINATE, TOKEN
from xlbinom.spreadsheet.values import MISSING, Cell, CellError

# Excel allows 8,192 characters, before stored prefixes, and 64 levels of functions.
LONGEST_FORMULA = 32_768
DEEPEST_NESTING = 200

_BINDING = {"=": 1, "<>": 1, "<": 1, ">": 1, "<=": 1, ">=": 1, "&": 2, "+": 3, "-": 3}
_BINDING |= {"*": 4, "/": 4, "^": 5, "%": 6, " ": 8, ":": 9, "#": 10}
_PREFIX_BINDING = 7
_STORED_PREFIX = re.compile(
    r"(?i)^[\w.]+\.(?=BINOM_)|^(?:_xlfn\.|_xlws\.|_xll\.|_xludf\.|_xldudf_)+"
)
_STORED_OPERATORS = {"SINGLE": "@", "ANCHORARRAY": "#"}
# In a list, a column's name may go without brackets of its own, as in [[#This Row],Failures].
_TABLE_PART = re.compile(r"\[((?:'.|[^\[\]'])*)\]|([^\[\],:\s][^\[\],:]*)", re.DOTALL)


class FormulaError(ValueError):
    """The text is not a formula."""


@lru_cache(maxsize=4096)
def parse(text: str) -> Node:
    """The tree of a formula given without its leading "="."""
    if len(text) > LONGEST_FORMULA:
        raise FormulaError(f"it is longer than {LONGEST_FORMULA:,} characters")
    return _Parser(text).formula()


def function_name(stored: str) -> str:
    """The name that Excel shows for a stored one."""
    return _STORED_PREFIX.sub("", stored).upper()


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens = [token for token in TOKEN.finditer(text) if token.lastgroup != "space"]
        self._next = 0
        self._end = 0

    def formula(self) -> Node:
        tree = self._expression(0, 0)
        if self._next < len(self._tokens):
            raise _unexpected(self._tokens[self._next])
        return tree

    def _peek(self) -> str | None:
        """The next sign; a gap before the next word is the intersection operator."""
        if self._next == len(self._tokens):
            return None
        token = self._tokens[self._next]
        return token["sign"] or (" " if token.start() > self._end else None)

    def _take(self) -> re.Match[str]:
        if self._next == len(self._tokens):
            raise FormulaError("it ends too soon: a closing bracket or a value is missing")
        token = self._tokens[self._next]
        self._next += 1
        self._end = token.end()
        return token

    def _expression(self, binding: int, depth: int) -> Node:
        first = self._take()
        tree = self._operand(first, depth + 1)
        while _BINDING.get(sign := self._peek() or "", 0) > binding:
            depth += 1
            if sign != " ":
                self._take()
            elif isinstance(tree, Literal):
                raise _unexpected(self._tokens[self._next])
            right = () if sign in "%#" else (self._expression(_BINDING[sign], depth),)
            tree = Call(sign, (tree, *right), span=(first.start(), self._end))
        return tree

    def _operand(self, token: re.Match[str], depth: int) -> Node:
        if depth > DEEPEST_NESTING:
            raise FormulaError(f"it nests more than {DEEPEST_NESTING} operations")
        sign = token["sign"]
        if sign in ("+", "-", "@"):
            operand = self._expression(_PREFIX_BINDING, depth)
            return Call(sign, (operand,), span=(token.start(), self._end))
        if sign == "(":
            members = self._arguments(depth)
            if not members or members == (Literal(MISSING),):
                raise _unexpected(token)
            union = Call(",", members, span=(token.start(), self._end))
            return members[0] if len(members) == 1 else union
        if sign == "{":
            return ArrayLiteral(self._array_rows(), span=(token.start(), self._end))
        if token["function"]:
            name, arguments = function_name(token["function"]), self._arguments(depth)
            span = (token.start(), self._end)
            call = Call(_STORED_OPERATORS.get(name, name), arguments, _place(token), span=span)
            if name == "LAMBDA" and self._peek() == "(":
                self._take()
                given = self._arguments(depth)
                return Call(APPLY, (call, *given), span=(token.start(), self._end))
            return call
        return _leaf(token)

    def _arguments(self, depth: int) -> tuple[Node, ...]:
        arguments: list[Node] = []
        while True:
            skipped = self._peek() in (",", ")")
            gap = Literal(MISSING, span=(self._end, self._end))
            arguments.append(gap if skipped else self._expression(0, depth))
            after = self._take()
            if after["sign"] == ")":
                return () if skipped and len(arguments) == 1 else tuple(arguments)
            if after["sign"] != ",":
                raise _unexpected(after)

    def _array_rows(self) -> tuple[tuple[Cell, ...], ...]:
        rows: list[list[Cell]] = [[]]
        while True:
            rows[-1].append(self._array_element())
            after = self._take()
            if after["sign"] == "}":
                break
            if after["sign"] == ";":
                rows.append([])
            elif after["sign"] != ",":
                raise _unexpected(after)
        if len({len(row) for row in rows}) > 1:
            raise FormulaError("the rows of its array differ in length")
        return tuple(map(tuple, rows))

    def _array_element(self) -> Cell:
        token = self._take()
        if token["sign"] in ("-", "+") and (number := self._take()["number"]):
            return float(token["sign"] + number)
        element = _leaf(token)
        if not isinstance(element, Literal) or element.value is MISSING:
            raise _unexpected(token)
        return element.value


def _leaf(token: re.Match[str]) -> Node:
    span, place = token.span(), _place(token)
    if token["number"]:
        if float(token["number"]) == float("inf"):
            raise FormulaError(f"{token[0]} is too large a number")
        return Literal(float(token["number"]), span=span)
    if token["text"]:
        return Literal(token["text"][1:-1].replace('""', '"'), span=span)
    if token["error"] or place == "#REF":
        return Literal(CellError((token["error"] or "#REF!").upper()), span=span)
    if token["area"]:
        return Reference(place, *_edges(token["area"]), span=span)
    if token["table"]:
        table, bracket, rest = token["table"].partition("[")
        return TableReference(place, table, *_table_parts(bracket + rest), span=span)
    if not token["name"]:
        raise _unexpected(token)
    if token[0].upper() in ("TRUE", "FALSE"):
        return Literal(token[0].upper() == "TRUE", span=span)
    return Name(place, token["name"], span=span)


def _place(token: re.Match[str]) -> str | None:
    place = token["place"]
    return place[1:-1].replace("''", "'") if place and place[0] == "'" else place


def _edges(area: str) -> tuple[Edge, Edge, Edge, Edge]:
    parts = COORDINATE.findall(area)
    rows = [Edge(int(digits), bool(dollar)) for dollar, _, digits in parts if digits]
    columns = [Edge(column_number(word), bool(dollar)) for dollar, word, _ in parts if word]
    rows = rows or [Edge(1, True), Edge(LAST_ROW, True)]
    columns = columns or [Edge(1, True), Edge(LAST_COLUMN, True)]
    return rows[0], columns[0], rows[-1], columns[-1]


def _table_parts(brackets: str) -> tuple[frozenset[str], tuple[str, ...]]:
    inner = brackets[1:-1]
    this_row = ["#this row"] if inner.startswith("@") else []
    inner = inner.removeprefix("@")
    is_list = inner.lstrip().startswith("[")
    parts = list(map("".join, _TABLE_PART.findall(inner))) if is_list else [inner]
    items = [part.lower() for part in parts if part.startswith("#")]
    columns = [re.sub(r"(?s)'(.)", r"\1", part) for part in parts if part and part[0] != "#"]
    return frozenset(items + this_row), tuple(columns)


def _unexpected(token: re.Match[str]) -> FormulaError:
    return FormulaError(f"{token[0]} is out of place at character {token.start() + 1}")
