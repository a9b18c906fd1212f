"""A cell that breaks a column or a row of limits: a typed number, or another test's counts.

Between =BINOM_RELIABILITY(B2,C2,D2) and its like, row 3 should not read B4, nor hold 0.951.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from xlbinom.batch.audit.findings import Finding, Verdict
from xlbinom.batch.audit.screen.patterns import relative
from xlbinom.batch.audit.slips import Slip, name_of
from xlbinom.batch.audit.tables.labels import labels, row_label
from xlbinom.batch.evaluation.binom_functions import value_if_typed
from xlbinom.spreadsheet.formula.address import LAST_COLUMN, LAST_ROW, Area
from xlbinom.spreadsheet.formula.filling import Filling, moved_across
from xlbinom.spreadsheet.formula.tokens import TOKEN
from xlbinom.spreadsheet.values import Cell, CellError
from xlbinom.spreadsheet.workbook.book import Workbook
from xlbinom.spreadsheet.workbook.sheet import Block, Layout, Sheet
from xlbinom.worksheet.declaration import PREFIX

_TYPED = Slip("typed over", "it is a typed number, where its neighbours have a formula")
_STRAYS = Slip("wrong row", "it reads another test's cells, where its neighbours read their own")
_TOTAL = re.compile(
    r"(?i)^\W*(grand |sub.?)?(total|sum|overall|all|average|mean|pooled|combined)\b"
)
_GATHERS = re.compile(
    r"(?i)(SUM|SUBTOTAL|AVERAGE|AGGREGATE)\(\$?([A-Z]+)\$?(\d+):\$?([A-Z]+)\$?(\d+)"
)
_CELL = re.compile(r"\$?[A-Za-z]{1,3}\$?\d+")


class _Run(NamedTuple):
    """Cells down a column that hold one limit, and what they should hold."""

    area: Area
    formula: str
    proposals: tuple[str, str]

    def copied(self, text: str, cell: Area) -> str:
        return moved_across(Filling(text, self.area.top).at(cell.top), cell.left - self.area.left)


def with_odd_cells(book: Workbook, findings: Sequence[Finding]) -> list[Finding]:
    """A finding on an odd cell's algebra gives way to this one."""
    result = list(findings)
    for sheet in book.sheets:
        own = [finding for finding in findings if finding.sheet == sheet.name]
        if odd := {f.area: f for f in _odd_cells(book, sheet, _runs(sheet, own))}:
            rest = [part for finding in own for part in finding.without(odd)]
            result = [finding for finding in result if finding.sheet != sheet.name]
            result += sorted([*rest, *odd.values()], key=lambda f: (f.area.left, f.area.top))
    order = {sheet.name: place for place, sheet in enumerate(book.sheets)}
    return sorted(result, key=lambda finding: order[finding.sheet])


def _runs(sheet: Sheet, findings: Iterable[Finding]) -> list[_Run]:
    runs, judged = [], set()
    for finding in (each for each in findings if each.replacement):
        block = sheet.block_at(*finding.area[:2])
        if block and block not in judged:
            judged.add(block)
            texts = (finding.replacement, finding.alternative)
            first, second = (Filling(x, finding.area.top).at(block.area.top) for x in texts)
            runs.append(_Run(block.area, block.text, (first, second)))
    calls = (b for b in sheet.blocks if b not in judged and PREFIX in b.text.upper())
    runs += [_Run(block.area, block.text, (block.text, "")) for block in calls]
    return [run for run in runs if _is_plain(sheet.block_at(*run.area[:2]))]


def _is_plain(block: Block | None) -> bool:
    return block is not None and (block.layout is Layout.FILLED or block.area.size == 1)


def _odd_cells(book: Workbook, sheet: Sheet, runs: Sequence[_Run]) -> Iterator[Finding]:
    lines: dict[tuple[bool, int, str], list[_Run]] = defaultdict(list)
    for run in runs:
        pattern = relative(run.formula, run.area)
        lines[True, run.area.left, pattern].append(run)
        if run.area.height == 1:
            lines[False, run.area.top, pattern].append(run)
    for (down, _, _), alike in lines.items():
        if (count := sum(run.area.size for run in alike)) > 1:
            found = {f.area: f for run in alike for f in _beside(book, sheet, run, down, count)}
            yield from found.values() if len(found) <= count else ()


def _beside(book: Workbook, sheet: Sheet, run: _Run, down: bool, most: int) -> Iterator[Finding]:
    """Outwards from each end, for as long as the cells are odd."""
    for step, row in ((-1, run.area.top), (1, run.area.bottom)):
        for distance in range(step, step * (most + 2), step):
            cell = Area.cell(row + distance * down, run.area.left + distance * (not down))
            if not (0 < cell.top <= LAST_ROW and 0 < cell.left <= LAST_COLUMN):
                break
            if not (found := _judged(book, sheet, run, cell, down, is_before=step < 0)):
                break
            yield found


def _judged(
    book: Workbook, sheet: Sheet, run: _Run, cell: Area, down: bool, is_before: bool
) -> Finding | None:
    block, stored = sheet.block_at(*cell[:2]), sheet.value(*cell[:2])
    expected, text = run.copied(run.formula, cell), block.filling.at(cell.top) if block else ""
    if not (
        _is_plain(block) and _strays(text, expected, cell, down) if block else type(stored) is float
    ):
        return None
    if not _is_a_test(book, sheet, run, cell, down):
        return None
    proposals = [run.copied(proposal, cell) for proposal in run.proposals]
    value, other = (
        value_if_typed(book, sheet, proposal, cell) if proposal else None for proposal in proposals
    )
    if value is None or isinstance(value, CellError) or value == "":
        return None
    if not block and (type(value) is not float or _is_deliberate(stored, value, is_before)):
        return None
    slip = _STRAYS if block else _TYPED
    found = Finding(
        sheet.name, cell, Verdict.FLAG, str(slip), text, proposals[0], [stored], [value]
    )
    return found._replace(slip=name_of(slip), alternative=proposals[1], alternative_values=[other])


def _strays(text: str, expected: str, cell: Area, down: bool) -> bool:
    """Whether they differ only in single cells, each of which should be on the cell's own line."""
    ours, theirs = (
        [token for token in TOKEN.finditer(each) if token.lastgroup != "space"]
        for each in (text, expected)
    )
    if len(ours) != len(theirs):
        return False
    along, strays = (0 if down else 1), False
    for one, other in zip(ours, theirs, strict=True):
        if one[0].replace("$", "").upper() == other[0].replace("$", "").upper():
            continue
        if one["place"] != other["place"] or not all(
            _CELL.fullmatch(t["area"] or "") for t in (one, other)
        ):
            return False
        has, wanted = (Area.parse(token["area"]) for token in (one, other))
        is_own = wanted[along] == cell[along] or (other["place"] and "$" not in other["area"][1:])
        if has[1 - along] != wanted[1 - along] or not is_own or has[along] == cell[along]:
            return False
        strays = True
    return strays


def _is_a_test(book: Workbook, sheet: Sheet, run: _Run, cell: Area, down: bool) -> bool:
    """Whether its line has counts like its neighbours', and is no heading or total."""
    names = [row_label(sheet, *cell[:2]) or ""] if down else labels(sheet, *cell[:2])[:1]
    if any(map(_TOTAL.match, names)):
        return False
    moving = 0
    tokens = (TOKEN.finditer(text) for text in (run.formula, run.copied(run.formula, cell)))
    for theirs, ours in zip(*tokens, strict=False):
        moving += bool(ours["table"])
        there = book.find_sheet((ours["place"] or sheet.name).strip("'").replace("''", "'"))
        if theirs[0] == ours[0] or not (there and _CELL.fullmatch(ours["area"] or "")):
            continue
        usual, place = (Area.parse(token["area"])[:2] for token in (theirs, ours))
        helper, value = there.block_at(*place), there.value(*place)
        summed = helper and not there.block_at(*usual) and _GATHERS.search(helper.text)
        if summed and (summed[3] != summed[5] if down else summed[2] != summed[4]):
            return False
        if type(value) is not float and type(there.value(*usual)) is float and not helper:
            return False
        moving += 1
    return moving > 0


def _is_deliberate(typed: Cell, right: float, is_before: bool) -> bool:
    """As the 0 or 1 at which a hand-built formula fails, or a first row that is right."""
    digits = len(repr(typed).partition(".")[2].rstrip("0"))
    return typed == right in (0, 1) or (is_before and digits > 3 and typed == round(right, digits))
