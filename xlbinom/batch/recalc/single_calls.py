"""Calls that give one value, and the same one whether or not they are stored as dynamic arrays.

Excel 365 stores every call of an add-in or a LAMBDA as an array formula, a cell at a time.
"""

import re
from collections.abc import Container, Iterable

from xlbinom.spreadsheet.evaluator import Evaluator, Span
from xlbinom.spreadsheet.formula.address import column_number
from xlbinom.spreadsheet.formula.parser import FormulaError, function_name, parse
from xlbinom.spreadsheet.formula.syntax import ArrayLiteral, Call, Literal, Node
from xlbinom.spreadsheet.workbook.sheet import Block, Layout, Sheet
from xlbinom.worksheet.arguments import Kind
from xlbinom.worksheet.declaration import PREFIX, VALUE, Function
from xlbinom.worksheet.lookup import function_named

# Built-ins that give one value, under the places at which they take a range whole.
_ONE_VALUE: dict[Container[int], str] = {
    range(0): """+ - * / ^ % & = <> < > <= >= ABS CEILING CONCATENATE EXP FALSE FIXED FLOOR IF
    IFERROR IFNA INT ISBLANK ISERR ISERROR ISNA ISNUMBER ISTEXT LEFT LEN LN LOG LOG10 LOWER NA NOT
    POWER ROUND ROUNDDOWN ROUNDUP SQRT TEXT TRIM TRUE UPPER VALUE""",
    range(255): "AND AVERAGE COUNT COUNTA COUNTBLANK MAX MEDIAN MIN OR PRODUCT ROWS SUM SUMPRODUCT",
    range(0, 255, 2): "COUNTIF COUNTIFS SUMIF",
    range(1, 2): "HLOOKUP MATCH VLOOKUP",
    (0, *range(1, 255, 2)): "SUMIFS",
}
_RANGES_AT = {name: places for places, names in _ONE_VALUE.items() for name in names.split()}
# The column of a spill that is referred to, or nothing if the text does not show it.
_ANCHOR = re.compile(r"(?i)ANCHORARRAY\((?:(?:[^()!]*!)?\$?([A-Z]{1,3})\$?\d+\))?")
_TYPED_ANCHOR = re.compile(r"(?i)\b([A-Z]{1,3})\$?\d+#")


def is_single_call(evaluator: Evaluator, sheet: Sheet, block: Block) -> bool:
    if PREFIX not in block.text.upper():
        return False
    try:
        return _single(evaluator.bind(parse(block.text), sheet, block.area.top, block.area.left))
    except FormulaError:
        return False


def join_calls(evaluator: Evaluator) -> None:
    """Make each column of such arrays one block, which is computed far sooner than its cells."""
    book = evaluator.book
    texts = [block.text for sheet in book.sheets for block in sheet.blocks]
    text = "\n".join(texts + [name.text for name in book.names.values()])
    # B2# needs B2 to stay an array.
    anchors = _ANCHOR.findall(text) + _TYPED_ANCHOR.findall(text)
    if not all(anchors):
        return
    anchored = set(map(column_number, anchors))
    for sheet in book.sheets:
        spills = [b for b in sheet.blocks if b.layout is Layout.SPILL and b.area.height == 1]
        joined, absorbed = [], set()
        for run in _runs(block for block in spills if block.area.left not in anchored):
            if filled := _as_filled(evaluator, sheet, run):
                joined += filled
                absorbed.update(run)
        if joined:
            sheet.replace_blocks([b for b in sheet.blocks if b not in absorbed] + joined)


def _runs(blocks: Iterable[Block]) -> list[list[Block]]:
    """Those that were filled down from one another."""
    runs: list[list[Block]] = []
    for block in sorted(blocks, key=lambda block: (block.area.left, block.area.top)):
        if runs and _continues(runs[-1], block):
            runs[-1].append(block)
        else:
            runs.append([block])
    return runs


def _continues(run: list[Block], block: Block) -> bool:
    row, left, _, right = run[-1].area
    follows = block.area == (row + 1, left, row + 1, right)
    return follows and run[0].filling.at(row + 1) == block.text


def _as_filled(evaluator: Evaluator, sheet: Sheet, run: list[Block]) -> list[Block]:
    first, area = run[0], run[0].area.spanning(run[-1].area)
    if area.width == 1:
        return [Block(first.text, area)] if is_single_call(evaluator, sheet, first) else []
    # A call with a row of answers, such as BINOM_CI, becomes a column for each.
    function = function_named(function_name(first.text.partition("(")[0].rpartition("!")[2]))
    if not function or function.shape != VALUE._replace(width=area.width) or len(run) == 1:
        return []
    columns = [
        Block(f"INDEX({first.text},1,{place})", area._replace(left=column, right=column))
        for place, column in enumerate(area.columns, 1)
    ]
    return columns if is_single_call(evaluator, sheet, columns[0]) else []


def _single(node: Node) -> bool:
    if isinstance(node, Span):
        return node.top == node.bottom and node.left == node.right
    if type(node) is not Call:
        return isinstance(node, Literal)
    if function := function_named(node.name):
        return function.shape == VALUE and _asks_once(function, node)
    if node.name == "INDEX" and len(node.arguments) == 3:
        answer, *place = node.arguments
        if type(answer) is not Call or not (function := function_named(answer.name)):
            return False
        return _asks_once(function, answer) and all(map(_is_position, place))
    return node.name in _RANGES_AT and all(
        _fits(argument, whole=place in _RANGES_AT[node.name])
        for place, argument in enumerate(node.arguments)
    )


def _asks_once(function: Function, call: Call) -> bool:
    declared = function.arguments
    return len(call.arguments) <= len(declared) and all(
        _fits(argument, whole=slot.kind in (Kind.NUMBERS, Kind.TEXTS))
        for argument, slot in zip(call.arguments, declared, strict=False)
    )


def _fits(argument: Node, whole: bool) -> bool:
    return (whole and isinstance(argument, Span | ArrayLiteral)) or _single(argument)


def _is_position(node: Node) -> bool:
    return isinstance(node, Literal) and isinstance(node.value, float) and node.value >= 1
