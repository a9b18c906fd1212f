"""Going through a workbook for hand-built limits."""

from xlbinom.batch.audit.findings import Audit
from xlbinom.batch.audit.screen.candidates import candidates
from xlbinom.batch.audit.tables.labelled import labelled
from xlbinom.hosts.editions import ADD_IN, Edition
from xlbinom.spreadsheet.workbook.book import Workbook


def audit(book: Workbook, edition: Edition = ADD_IN) -> Audit:
    """A limit that the edition could not compute is flagged."""
    found, in_tables = candidates(book), list(labelled(book))
    result = Audit([], [])
    if found or in_tables:
        # Most workbooks never come here, and so need not wait for SciPy to be imported.
        from xlbinom.batch.audit.examining.examination import Examination

        result = Examination(book, found, edition).run(in_tables)
    if not (result.findings or _calls_ours(book)):
        return result
    from xlbinom.batch.audit.tables.neighbours import with_odd_cells

    return result._replace(findings=with_odd_cells(book, result.findings))


def _calls_ours(book: Workbook) -> bool:
    return any("BINOM_" in block.text.upper() for sheet in book.sheets for block in sheet.blocks)
