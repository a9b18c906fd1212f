"""A reviewer's decisions, read back from an audit's report.

Only the place, the word and the check are read: each correction is worked out again.
"""

import hashlib
import os
from collections.abc import Sequence
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from xlbinom.batch.audit.findings import Finding, Verdict
from xlbinom.batch.files.finding import Source
from xlbinom.batch.files.saving import read_file
from xlbinom.spreadsheet.errors import UnusableError
from xlbinom.spreadsheet.workbook.book import Workbook
from xlbinom.spreadsheet.workbook.package import Package
from xlbinom.spreadsheet.workbook.sheet import Sheet

SHEET = "Findings"
CORRECT, FIRST, SECOND, KEEP = "correct", "correct: first", "correct: second", "keep"
_READ = ("File", "Sheet", "Cells", "Decision", "Check")
_BY_HAND = ("not portable", "LAMBDA on ranges")


class Decision(NamedTuple):
    row: int
    file: str
    sheet: str
    cells: str
    word: str
    check: str

    def is_about(self, source: Source) -> bool:
        """By its path or, if the folder has moved since the review, by the end of that."""
        if os.path.exists(self.file):  # noqa: PTH110, which can raise
            return Path(self.file).samefile(source.path)
        return (
            PureWindowsPath(self.file).parts[-len(source.relative.parts) :] == source.relative.parts
        )


class Refusal(NamedTuple):
    row: int
    reason: str


class Decided(NamedTuple):
    to_make: list[Finding]
    kept: list[Finding]
    refusals: list[Refusal]


def choices(finding: Finding) -> tuple[str, ...]:
    if not finding.replacement or finding.slip in _BY_HAND:
        return (KEEP,)
    return (FIRST, SECOND, KEEP) if finding.alternative else (CORRECT, KEEP)


def check_of(finding: Finding) -> str:
    """It changes with the cell's formula or typed number, and with the inputs."""
    values = [*finding.values, *(() if finding.formula else finding.stored)]
    rounded = [f"{value:.8g}" if isinstance(value, float) else value for value in values]
    facts = finding.sheet, str(finding.area), finding.formula, finding.replacement, rounded
    return "x" + hashlib.sha256(ascii(facts).encode()).hexdigest()[:10]


def read_decisions(path: Path) -> list[Decision]:
    try:
        sheet = Workbook(Package(read_file(path))).find_sheet(SHEET)
        places = (
            {sheet.value(1, column): column for column in sheet.stored.columns} if sheet else {}
        )
        if not sheet or not all(title in places for title in _READ):
            raise UnusableError("it is not a report that this release's audit --report wrote")
    except UnusableError as fault:
        raise UnusableError(f"--decisions {path}: {fault}") from None
    rows = range(2, sheet.stored.depth + 1)
    found = (Decision(row, *(_text(sheet, row, places[title]) for title in _READ)) for row in rows)
    return [
        each._replace(word=" ".join(each.word.lower().split()))
        for each in found
        if each.word.strip()
    ]


def decide(findings: Sequence[Finding], decisions: Sequence[Decision]) -> Decided:
    """A sound cell is converted unless it is kept, and a flagged one only if that is decided."""
    by_place = {(finding.sheet, str(finding.area)): finding for finding in findings}
    given: dict[tuple[str, str], set[str]] = {}
    for decision in decisions:
        given.setdefault((decision.sheet, decision.cells), set()).add(decision.word)
    words: dict[tuple[str, str], str | None] = {}
    refusals = []
    for row, _, sheet, cells, word, check in decisions:
        finding, fault = by_place.get(place := (sheet, cells)), None
        if finding is None or check != check_of(finding):
            fault = f"{sheet}!{cells} has changed since the review; audit it again"
        elif word not in (offered := choices(finding)):
            fault = (
                f'"{word[:40]}" is not a choice for {sheet}!{cells}; give {" or ".join(offered)}'
            )
        elif len(given[place]) > 1:
            fault = f"another row decides otherwise for {sheet}!{cells}"
        refusals += [Refusal(row, fault)] if fault else []
        words[place] = None if fault else word
    decided = Decided([], [], refusals)
    for place, finding in by_place.items():
        choice = words.get(place, CORRECT if finding.verdict is Verdict.CONVERT else None)
        if choice == KEEP:
            decided.kept.append(finding)
        elif choice:
            decided.to_make.append(finding.second_choice() if choice == SECOND else finding)
    return decided


def _text(sheet: Sheet, row: int, column: int) -> str:
    """A formula is never a decision, whatever it shows."""
    if block := sheet.block_at(row, column):
        return f"={block.text}"
    return "" if (value := sheet.value(row, column)) is None else str(value)
