"""The Verification sheet alone, filled from a test station's log."""

from collections.abc import Sequence
from datetime import date

from xlbinom.batch.logs.judging import Goal, Judged, Words
from xlbinom.batch.logs.units import Unit
from xlbinom.hosts.editions import Edition
from xlbinom.spreadsheet.errors import UnusableError
from xlbinom.template.build import build_workbook
from xlbinom.template.parts import chart_data
from xlbinom.template.sheets.verification import report, unit_log
from xlbinom.template.sheets.verification.study import Requirement, Study

MOST_COUNTS = 2000
"""Requirements times lots."""
MOST_REQUIREMENTS = 200
_SPARE_ROWS = 100


def build_report(
    title: str,
    units: Sequence[Unit],
    judged: Sequence[Judged],
    goal: Goal,
    words: Words,
    edition: Edition,
) -> bytes:
    lots = len({count.lot.lower() for each in judged for count in each.lots})
    if len(judged) > MOST_REQUIREMENTS or len(judged) * lots > MOST_COUNTS:
        raise UnusableError(
            f"{len(judged):,} verdicts by {lots:,} lots are too many for a report, which holds "
            f"{MOST_REQUIREMENTS} verdicts and {MOST_COUNTS:,} counts; check --by and --lot"
        )
    has_serials = any(unit.serial for unit in units)
    log = [
        (serial or None if has_serials else float(row), requirement, lot or None, result)
        for row, serial, requirement, lot, result in units
    ]
    study = Study(
        title,
        [Requirement(each.name, *goal) for each in judged],
        log,
        len(log) + _SPARE_ROWS,
        lots,
        date.today().isoformat(),
        has_serials,
        *words,
    )
    sheets = [report.sheet(study), unit_log.sheet(study), chart_data.SHEET]
    return build_workbook(sheets, edition, strict=False)
