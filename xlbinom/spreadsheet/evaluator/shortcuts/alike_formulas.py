"""Formulas down a column that differ only in a number or a text, as scripts write them.

They are joined into one block, which is parsed once and computed like one that was filled down.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import isfinite
from operator import attrgetter

from xlbinom.spreadsheet.evaluator.bound_tree import Varying
from xlbinom.spreadsheet.formula.filling import moving_pieces, split_values
from xlbinom.spreadsheet.formula.parser import FormulaError, parse
from xlbinom.spreadsheet.formula.syntax import Call, Literal, Node, walk
from xlbinom.spreadsheet.workbook.sheet import Block, Layout, Sheet

_FEWEST = 3
_TALLEST = 16  # A few rows with the same literal by chance are read as one filled-down block.


def join_alike(sheet: Sheet) -> None:
    if len(sheet.blocks) < _FEWEST:
        return
    kept: list[Block] = []
    short: list[Block] = []
    for block in sheet.blocks:
        is_short = block.layout is Layout.FILLED and block.area.bottom - block.area.top < _TALLEST
        (short if is_short else kept).append(block)
    short.sort(key=attrgetter("area.left", "area.top"))
    joined = [block for run, rows in _runs(short) for block in _joined(run, rows) or run]
    if len(joined) < len(short):
        sheet.replace_blocks(kept + joined)


def with_varying(tree: Node, block: Block) -> Node:
    """The tree of the block's first formula, with each literal that differs by row so marked."""
    if isinstance(tree, Call):
        return replace(tree, arguments=tuple(with_varying(node, block) for node in tree.arguments))
    values = block.literals.get(tree.span) if isinstance(tree, Literal) else None
    return Varying(block.area.top, values, span=tree.span) if values else tree


def _runs(blocks: Sequence[Block]) -> Iterator[tuple[list[Block], list[list[str]]]]:
    """Neighbours whose text is the same between its values, and each row's text as it is split."""
    run: list[Block] = []
    rows: list[list[str]] = []
    place, between = (0, 0), list[str]()
    for block in blocks:
        top, left, bottom, _ = block.area
        pieces = split_values(block.text)
        if (top, left) != place or pieces[::2] != between:
            yield run, rows
            run, rows, between = [], [], pieces[::2]
        run.append(block)
        rows.append(pieces)
        if bottom > top:
            rows += [split_values(block.filling.at(row)) for row in range(top + 1, bottom + 1)]
        place = bottom + 1, left
    yield run, rows


def _joined(run: list[Block], rows: list[list[str]]) -> list[Block] | None:
    if len(run) < _FEWEST or len(set(map(len, rows))) > 1:
        return None
    first = run[0]
    try:
        spans = {node.span for node in walk(parse(first.text)) if isinstance(node, Literal)}
    except FormulaError:
        return None
    moving, literals, end = moving_pieces(first.text), {}, 0
    for place, column in enumerate(zip(*rows, strict=True)):
        span = end, (end := end + len(column[0]))
        if place in moving:
            start = int(column[0])
            if column != tuple(map(str, range(start, start + len(rows)))):
                return None
        elif len(set(column)) > 1:
            if span not in spans or not (values := _values(column)):
                return None
            literals[span] = values
    return [Block(first.text, first.area.spanning(run[-1].area), literals=literals)]


def _values(texts: Sequence[str]) -> list[float | str] | None:
    values = [t[1:-1].replace('""', '"') if t[0] == '"' else float(t) for t in texts]
    return values if all(isinstance(value, str) or isfinite(value) for value in values) else None
