"""Auditing one file."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from xlbinom.batch.audit.findings import Consequences, Finding, NotExamined, Verdict
from xlbinom.batch.audit.scan import audit
from xlbinom.batch.files.finding import Source
from xlbinom.batch.files.saving import read_file
from xlbinom.spreadsheet.formula.address import Area
from xlbinom.spreadsheet.workbook.book import Workbook
from xlbinom.spreadsheet.workbook.package import Package
from xlbinom.spreadsheet.workbook.xls.reader import is_xls, read_xls

_UNDECODED = "its formula cannot be decoded; save the workbook as .xlsm in Excel, and audit that"


class AuditReport(NamedTuple):
    path: Path
    findings: list[Finding]
    not_examined: Sequence[NotExamined] = ()
    consequences: Consequences = Consequences()


def audit_file(source: Source) -> AuditReport:
    data = read_file(source.path)
    book, undecoded = _read(data)
    findings, not_examined = audit(book)
    unread = [NotExamined(sheet, area, "", _UNDECODED) for sheet, area in undecoded]
    proposed = [each for each in findings if each.verdict is Verdict.FLAG and each.replacement]
    report = AuditReport(source.path, findings, not_examined + unread)
    if not proposed:
        return report
    from xlbinom.batch.audit.flips import consequences

    del book
    return report._replace(consequences=consequences(lambda: _read(data)[0], proposed))


def _read(data: bytes) -> tuple[Workbook, Sequence[tuple[str, Area]]]:
    return read_xls(data) if is_xls(data) else (Workbook(Package(data)), [])
