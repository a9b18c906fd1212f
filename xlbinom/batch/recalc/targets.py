"""The cell that an address or a name on the command line means."""

import re
from typing import NamedTuple

from xlbinom.batch.evaluation.binom_functions import evaluator_for
from xlbinom.spreadsheet.errors import UnusableError
from xlbinom.spreadsheet.evaluator import Span
from xlbinom.spreadsheet.formula.address import quoted_sheet
from xlbinom.spreadsheet.formula.parser import FormulaError, parse
from xlbinom.spreadsheet.formula.syntax import Name, Node, Reference
from xlbinom.spreadsheet.operands import Region
from xlbinom.spreadsheet.workbook.book import Workbook
from xlbinom.spreadsheet.workbook.sheet import Sheet

TARGET = r"\s*(?:(?:'(?P<quoted>(?:[^']|'')+)'|(?P<sheet>[^=]+))!)?(?P<cell>[^=!]+?)\s*"


class Target(NamedTuple):
    sheet: str | None
    cell: str
    node: Node


def read_target(match: re.Match[str] | None) -> Target | None:
    """From the match of a pattern that holds TARGET."""
    if match is None:
        return None
    try:
        node = parse(match["cell"])
    except FormulaError:
        return None
    sheet = match["quoted"].replace("''", "'") if match["quoted"] else match["sheet"]
    return Target(sheet, match["cell"], node) if isinstance(node, Reference | Name) else None


def meaning(book: Workbook, target: Target) -> Node:
    """With names resolved. An UnusableError if this workbook lacks the sheet or the name."""
    try:
        return evaluator_for(book).bind(target.node, _sheet_of(book, target), 1, 1)
    except FormulaError:
        return target.node


def one_cell(bound: Node) -> Region:
    if not isinstance(bound, Span) or bound.at(1).area.size > 1:
        raise UnusableError("that is neither one cell nor a name for one in this workbook")
    return bound.at(1)


def is_hidden_by_merge(cell: Region) -> bool:
    place = cell.area.top, cell.area.left
    return any(m.holds(*place) and (m.top, m.left) != place for m in cell.sheet.merged)


def _sheet_of(book: Workbook, target: Target) -> Sheet:
    if not book.sheets:
        raise UnusableError("the workbook has no worksheet")
    sheets = [book.sheet(target.sheet)] if target.sheet else book.sheets
    if isinstance(target.node, Name) and target.node.name.lower() not in book.tables:
        name = target.node.name
        sheets = [sheet for sheet in sheets if book.find_name(name, sheet.name)]
        if not sheets:
            raise UnusableError(f"it has no name {name}, and that is no cell's address")
        if book.find_name(name, None) or sheets[0] is book.sheets[0]:
            return sheets[0]
    if len(sheets) > 1:
        example = f"{quoted_sheet(sheets[0].name)}!{target.cell}"
        raise UnusableError(f'name the sheet, as in "{example}"')
    return sheets[0]
