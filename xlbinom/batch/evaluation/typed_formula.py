"""One formula on its own, as someone types it at a command prompt."""

import difflib
import io
import re
from typing import NamedTuple

import xlsxwriter

from xlbinom.batch.evaluation.binom_functions import evaluator_for
from xlbinom.batch.evaluation.doubts import doubts
from xlbinom.spreadsheet.errors import UnusableError
from xlbinom.spreadsheet.evaluator import as_array
from xlbinom.spreadsheet.formula.address import Area
from xlbinom.spreadsheet.formula.editing import Edit, edited
from xlbinom.spreadsheet.formula.parser import FormulaError, parse
from xlbinom.spreadsheet.formula.syntax import Call, Name, Reference, TableReference, walk
from xlbinom.spreadsheet.operands import Unknown
from xlbinom.spreadsheet.values import CellError
from xlbinom.spreadsheet.workbook.book import Workbook
from xlbinom.spreadsheet.workbook.package import Package
from xlbinom.spreadsheet.workbook.sheet import Block, Layout
from xlbinom.worksheet.arguments import Argument, Kind
from xlbinom.worksheet.call import Answer
from xlbinom.worksheet.functions import FUNCTIONS

_TEXT_OR_ARRAY = r'("[^"]*"|\{[^}]*\})'
_GROUPED = re.compile(r"(?<![\w.,])[1-9]\d{0,2}(?:\.\d{3})+(?![\d.%eE])")


class Evaluated(NamedTuple):
    answer: Answer
    warnings: list[str]


def evaluate_typed(typed: str) -> Evaluated:
    try:
        text = _with_methods_quoted(_in_stored_form(typed))
        _check_words(text)
    except FormulaError as fault:
        raise UnusableError(f"that is not a formula: {fault}") from None
    book = _empty_workbook()
    block = Block(text, Area.cell(1, 1), Layout.SPILL)
    results = evaluator_for(book).evaluate(book.sheets[0], block)
    grid = as_array(results.values[0], block)
    if isinstance(grid, Unknown):
        raise UnusableError(f"the formula cannot be evaluated: {grid.reason}")
    errors = {
        (down, across): results.reason_for(down + 1, cell)
        for down, row in enumerate(grid.rows())
        for across, cell in enumerate(row)
        if isinstance(cell, CellError)
    }
    reasons = {place: reason for place, reason in errors.items() if reason}
    valueless = [place for place, reason in errors.items() if reason == ""]
    warnings = dict.fromkeys(why for call in results.calls for why in doubts(call).values())
    return Evaluated(Answer(grid.rows(), reasons, valueless), list(warnings))


def _in_stored_form(typed: str) -> str:
    """No "=", straight quotes, and commas between arguments where the locale has semicolons."""
    text = re.sub("[\u201c\u201d\u201e]", '"', typed).strip()
    text = re.sub(r"^'(.*)'$", r"\1", text).removeprefix("=").strip()
    if not text:
        raise FormulaError("it is empty")
    if '"' not in text:
        text = text.replace("'", '"')
    pieces = re.split(_TEXT_OR_ARRAY, text)
    if any(";" in piece for piece in pieces[::2]):
        _refuse_thousands("".join(pieces[::2]), "".join(p for p in pieces[1::2] if p[0] == "{"))
        pieces[::2] = [piece.replace(",", ".").replace(";", ",") for piece in pieces[::2]]
    return "".join(pieces)


def _refuse_thousands(outside: str, arrays: str) -> None:
    """Where semicolons part the arguments, a comma is the decimal mark and a point may group."""
    if number := _GROUPED.search(f"{outside} {arrays}"):
        readings = f"{number[0].replace('.', '')} or {number[0].replace('.', ',')}"
        advice = readings if number[0].count(".") == 1 else number[0].replace(".", "")
        raise FormulaError(f"beside semicolons, {number[0]} is ambiguous; write {advice}")
    if "," in outside and "," in arrays:
        raise FormulaError(
            "a comma in its array could be a decimal mark or a separator; write the whole formula "
            "with points in numbers and commas between arguments"
        )


def _with_methods_quoted(text: str) -> str:
    """Windows shells drop the quotes around "exact" inside a quoted formula."""
    spans = [
        node.span
        for call in walk(parse(text))
        if isinstance(call, Call) and call.name in FUNCTIONS
        for node, argument in zip(call.arguments, FUNCTIONS[call.name].arguments, strict=False)
        if _is_word(argument, call) and re.fullmatch(r"[^\W\d][\w -]*", text[slice(*node.span)])
    ]
    return edited(text, [Edit(start, end, f'"{text[start:end]}"') for start, end in spans])


def _is_word(argument: Argument, call: Call) -> bool:
    names_a_function = (
        argument.kind is Kind.ANYTHING and argument is FUNCTIONS[call.name].arguments[0]
    )
    return argument.kind is Kind.WORD or names_a_function


def _check_words(text: str) -> None:
    nodes = list(walk(parse(text)))
    has_variables = any(isinstance(node, Call) and node.name == "LET" for node in nodes)
    for node in nodes:
        if isinstance(node, Reference | TableReference) or (
            type(node) is Name and not has_variables
        ):
            raise UnusableError(
                f"{text[slice(*node.span)]} means nothing without a workbook: give numbers, "
                'as in "BINOM_CI(2,40,0.8)"'
            )
        name = node.name if isinstance(node, Call) else ""
        if re.fullmatch(r"BINOM(?!DIST)\w+", name) and name not in FUNCTIONS:
            nearest = difflib.get_close_matches(name, FUNCTIONS, 1, 0)[0]
            raise UnusableError(f"there is no function {name}; did you mean {nearest}?")


def _empty_workbook() -> Workbook:
    file = io.BytesIO()
    xlsxwriter.Workbook(file, {"in_memory": True}).close()
    return Workbook(Package(file.getvalue()))
