"""The findings as a workbook that a reviewer decides on and signs."""

import io
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any

import xlsxwriter

from xlbinom.batch.audit.findings import Finding, NotExamined, Verdict, cell_counts
from xlbinom.batch.audit.job import AuditReport
from xlbinom.batch.audit.tally import cells_in, slip_counts
from xlbinom.batch.files.finding import Unusable
from xlbinom.batch.review import pages
from xlbinom.batch.review.decisions import SHEET, check_of, choices
from xlbinom.batch.review.pages import Table, shown
from xlbinom.spreadsheet.values import Cell

_FILE_COLUMNS = {
    "File": 48,
    "Cells to convert": 13,
    "Cells flagged": 13,
    "Cells not examined": 13,
    "Not audited because": 56,
}
_SLIP_COLUMNS = {"Flagged for": 48, "Cells": 13, "Files": 13}
_FINDING_COLUMNS = {
    "File": 18,
    "Sheet": 12,
    "Cells": 12,
    "Verdict": 10,
    "Flagged for": 14,
    "Why": 36,
    "Formula": 32,
    "Replacement": 32,
    "Example cell": 11,
    "Stored value": 14,
    "Replacement gives": 14,
    "Second choice": 24,
    "Second choice gives": 14,
    "Decision": 15,
    "Comment": 18,
    "Check": 13,
}
_UNEXAMINED_COLUMNS = {"File": 28, "Sheet": 16, "Cells": 13, "Why": 44, "Formula": 50}
_MEANINGS = (
    "convert: agreed with its replacement in 80 trials, wherever it gave a number. "
    "That is evidence, not a proof.",
    "flag: looks wrong or misleading, or cannot safely be replaced. It changes only by your "
    "decision.",
    "not examined: may hold a limit, but could not be judged. Check it yourself.",
    "Fill in Decision on the Findings sheet, save, and give this file to xlbinom convert "
    "--decisions. Where there are two choices, the verdicts above follow the first.",
)


def review_workbook(reports: Sequence[AuditReport | Unusable], skipped: Mapping[str, int]) -> bytes:
    audited = [report for report in reports if isinstance(report, AuditReport)]
    findings = [(r.path, finding) for r in audited for finding in r.findings]
    findings.sort(key=lambda entry: entry[1].verdict is Verdict.CONVERT)
    unexamined = [[str(r.path), *_unexamined_row(e)] for r in audited for e in r.not_examined]
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        slips: list[list[Cell]] = [[s.slip, s.cells, s.files] for s in slip_counts(audited)]
        files = _file_rows(reports) + [_skipped_row(*kind) for kind in skipped.items()]
        verdicts = pages.verdict_tables([(r.path, r.consequences) for r in audited])
        pages.first_page(
            workbook,
            "Audit of binomial limits",
            [pages.verdicts_in_words(*verdicts), *_MEANINGS],
            [*verdicts, Table(_SLIP_COLUMNS, slips), Table(_FILE_COLUMNS, files)],
        )
        rows = [[str(path), *_finding_row(finding)] for path, finding in findings]
        sheet = pages.listing(workbook, SHEET, Table(_FINDING_COLUMNS, rows))
        _ask_for_decisions(workbook, sheet, [finding for _, finding in findings])
        if unexamined:
            pages.listing(workbook, "Not examined", Table(_UNEXAMINED_COLUMNS, unexamined))
    return file.getvalue()


def _finding_row(finding: Finding) -> list[Cell]:
    cell = finding.most_telling_cell()
    texts = [finding.sheet, str(finding.area), finding.verdict.value, finding.slip, finding.reason]
    formulas = [shown(finding.formula), shown(finding.replacement)]
    example = [str(cell.area), cell.stored[0], cell.values[0]]
    second = [shown(cell.alternative and finding.alternative), *(cell.alternative_values or [None])]
    return [*texts, *formulas, *example, *second, None, None, check_of(finding)]


def _unexamined_row(entry: NotExamined) -> list[Cell]:
    return [entry.sheet, str(entry.area), entry.reason, shown(entry.formula)]


def _file_rows(reports: Sequence[AuditReport | Unusable]) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    totals = [0, 0, 0]
    for report in reports:
        if isinstance(report, AuditReport):
            counts = [*cell_counts(report.findings), cells_in(report.not_examined)]
            totals = [total + count for total, count in zip(totals, counts, strict=True)]
            rows.append([str(report.path), *counts, None])
        else:
            rows.append([str(report.path), None, None, None, report.reason])
    # In a large folder, the few files that need a look would be lost among the clean ones.
    rows.sort(key=lambda row: (not any(row[1:4]), not row[4]))
    return [["Total", *totals, None], *rows] if len(rows) > 1 else rows


def _skipped_row(suffix: str, count: int) -> list[Cell]:
    why = "skipped, since this kind of spreadsheet is not read; save it as .xlsx"
    return [f"{count:,} more ending in {suffix}", None, None, None, why]


def _ask_for_decisions(workbook: Any, sheet: Any, findings: Sequence[Finding]) -> None:
    decision, verdict = map([*_FINDING_COLUMNS].index, ("Decision", "Verdict"))
    top = 1
    for offered, run in groupby(map(choices, findings)):
        rule = {"validate": "list", "source": list(offered)}
        sheet.data_validation(top, decision, (top := top + len([*run])) - 1, decision, rule)
    yellow = workbook.add_format({"bg_color": "#FFF2CC"})
    sheet.conditional_format(1, decision, top, decision, {"type": "blanks", "format": yellow})
    red = workbook.add_format({"bg_color": "#FFC7CE", "font_color": "#9C0006"})
    flagged = {"type": "cell", "criteria": "==", "value": '"flag"', "format": red}
    sheet.conditional_format(1, verdict, top, verdict, flagged)
