"""What `convert` changed, as a workbook to sign."""

import io
from collections.abc import Sequence

import xlsxwriter

from xlbinom.batch.audit.findings import Verdict, cell_counts
from xlbinom.batch.convert.job import RewriteReport
from xlbinom.batch.files.finding import Unusable
from xlbinom.batch.review import pages
from xlbinom.batch.review.decisions import Refusal
from xlbinom.batch.review.pages import Table, shown
from xlbinom.spreadsheet.values import Cell

_FILE_COLUMNS = dict.fromkeys(("File", "Converted", "Corrected", "Left as it was", "Written to"), 0)
_REFUSAL_COLUMNS = dict.fromkeys(("Decision refused, because", "Row"), 0)
_CHANGE_COLUMNS = {
    "File": 24,
    "Sheet": 14,
    "Cell": 8,
    "Change": 24,
    "Old formula": 40,
    "New formula": 40,
    "Old value": 14,
    "New value": 14,
}


def change_record(
    reports: Sequence[RewriteReport | Unusable], refusals: Sequence[Refusal]
) -> bytes:
    done = [report for report in reports if isinstance(report, RewriteReport)]
    changes: list[list[Cell]] = [
        [
            *(str(report.path), cell.sheet, str(cell.area)),
            "converted" if cell.verdict is Verdict.CONVERT else f"corrected: {cell.slip}",
            *(shown(cell.formula), shown(cell.replacement), cell.stored[0], cell.values[0]),
        ]
        for report in done
        for finding in report.made
        for cell in finding.by_cell()
    ]
    verdicts = pages.verdict_tables([(report.path, report.consequences) for report in done])
    refused = Table(_REFUSAL_COLUMNS, [[reason, row] for row, reason in refusals])
    files = Table(_FILE_COLUMNS, list(map(_file_row, reports)))
    lines = [
        pages.verdicts_in_words(*verdicts),
        "A converted cell was sound, and keeps its value. A corrected one was flagged, and a "
        "reviewer chose to correct it.",
        "The Changes sheet lists each cell.",
    ]
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        pages.first_page(workbook, "Record of changes", lines, [*verdicts, refused, files])
        pages.listing(workbook, "Changes", Table(_CHANGE_COLUMNS, changes))
    return file.getvalue()


def _file_row(report: RewriteReport | Unusable) -> list[Cell]:
    if isinstance(report, Unusable):
        return [str(report.path), None, None, None, f"nothing: {report.reason}"]
    made = cell_counts(report.made)
    left = sum(finding.area.size for finding in report.findings) - sum(made)
    protected = f" (protected, and still so: {', '.join(report.protected)})" * bool(
        report.protected
    )
    return [str(report.path), *made, left, f"{report.output or 'nothing'}{protected}"]
