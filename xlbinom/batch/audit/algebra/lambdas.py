"""A formula with the LAMBDAs that it calls written out, so that a limit in one can be seen.

=LAMBDA(r,n,BETAINV(0.05,r,n-r+1))(B1,B2) becomes BETAINV(0.05,B1,B2-B1+1).
"""

import re
from collections.abc import Mapping, Sequence

from xlbinom.batch.audit.algebra.work import TO_WRITE_A_TERM, TooTangled, spend
from xlbinom.spreadsheet.formula.editing import Edit, edited
from xlbinom.spreadsheet.formula.filling import relocated
from xlbinom.spreadsheet.formula.parser import LONGEST_FORMULA, parse
from xlbinom.spreadsheet.formula.syntax import APPLY, Call, Name, Node, walk
from xlbinom.spreadsheet.workbook.book import Workbook
from xlbinom.worksheet.declaration import PREFIX

EACH = {"MAP": "1,1", "BYROW": "1,0", "BYCOL": "0,1"}
"""The functions that call a LAMBDA on each part of an array, and INDEX's way to the first part."""
_STATISTICAL = re.compile(r"(?i)INV|BINOM|CONFIDENCE|SQRT|POWER|\^|LN\(|LOG")


def written_out(text: str, book: Workbook, sheet: str) -> str:
    if not (book.names or "LAMBDA(" in text.upper()):
        return text
    return _Writer(book, sheet).text(parse(text), text, {}, whole=True)


def moves(text: str) -> bool:
    return relocated(text, "", pin_rows=True, pin_columns=True) != text


def variable_name(word: str) -> str:
    return word.lower().removeprefix("_xlpm.").removeprefix("_xlop.")


def is_lambda(node: Node) -> bool:
    return isinstance(node, Call) and node.name == "LAMBDA" and bool(node.arguments)


class _Writer:
    def __init__(self, book: Workbook, sheet: str) -> None:
        self._book, self._sheet = book, sheet
        self._open: list[str] = []

    def text(self, node: Node, source: str, local: Mapping[str, str], whole: bool = False) -> str:
        """`local` has the LAMBDAs that a LET has named."""
        start, end = (0, len(source)) if whole else node.span
        edits = [Edit(a - start, b - start, new) for a, b, new in self._edits(node, source, local)]
        text = edited(source[start:end], edits)
        if len(text) > LONGEST_FORMULA:
            raise TooTangled
        return text

    def _edits(self, node: Node, source: str, local: Mapping[str, str]) -> list[Edit]:
        if not isinstance(node, Call):
            return []
        spend(TO_WRITE_A_TERM)
        given = node.arguments[node.name == APPLY :]
        if node.name == APPLY:
            function: str | None = source[slice(*node.arguments[0].span)]
        else:
            function = None if node.place else self._function(node.name, local)
        if function and function not in self._open:
            values = [_operand(self.text(argument, source, local)) for argument in given]
            if body := self._body(function, values, local):
                return [Edit(*node.span, body if node.span == (0, len(source)) else _operand(body))]
        edits: list[Edit] = []
        for index, argument in enumerate(given):
            if node.name == "LET" and index % 2 and is_lambda(argument):
                word = variable_name(source[slice(*given[index - 1].span)])
                local = {**local, word: source[slice(*argument.span)]}
            elif node.name in EACH and isinstance(argument, Name):
                if function := self._function(argument.name, local):
                    edits.append(Edit(*argument.span, function))
            else:
                edits += self._edits(argument, source, local)
        return edits

    def _body(self, function: str, values: Sequence[str], local: Mapping[str, str]) -> str | None:
        """None for one that has no part in a limit, whose call is to stay as it was typed."""
        if not (substituted := _substituted(function, values)):
            return None
        self._open.append(function)
        body = self.text(parse(substituted), substituted, local)
        self._open.pop()
        return body if self._open or body != substituted or _STATISTICAL.search(function) else None

    def _function(self, word: str, local: Mapping[str, str]) -> str | None:
        if variable_name(word) in local:
            return local[variable_name(word)]
        defined = self._book.find_name(word, self._sheet)
        if not defined or word.upper().startswith(PREFIX) or "LAMBDA(" not in defined.text.upper():
            return None
        return defined.text if is_lambda(parse(defined.text)) and not moves(defined.text) else None


def _substituted(function: str, values: Sequence[str]) -> str | None:
    """The body with the values for its parameters, unless one of its own variables hides a word."""
    tree = parse(function)
    if not isinstance(tree, Call) or len(tree.arguments) != len(values) + 1 or not all(values):
        return None
    *parameters, body = tree.arguments
    words = [variable_name(function[slice(*parameter.span)]) for parameter in parameters]
    meanings = dict(zip(words, values, strict=True))
    used = {_word(node) for value in values for node in walk(parse(value))} - {None}
    for call in (node for node in walk(body) if isinstance(node, Call)):
        step = {"LET": 2, "LAMBDA": 1}.get(call.name)
        if step and not used.union(words).isdisjoint(map(_word, call.arguments[:-1:step])):
            return None
    start, end = body.span
    edits = [
        Edit(node.span[0] - start, node.span[1] - start, meanings[word])
        for node in walk(body)
        if (word := _word(node)) and word in meanings
    ]
    spend(sum(len(edit.text) for edit in edits))
    return edited(function[start:end], edits)


def _word(node: Node) -> str | None:
    return variable_name(node.name) if isinstance(node, Name) and not node.place else None


def _operand(text: str) -> str:
    tree = parse(text) if text else None
    return f"({text})" if isinstance(tree, Call) and not tree.name[0].isalpha() else text
