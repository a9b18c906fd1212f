"""Going through a workbook for hand-built limits."""

from xlbinom.batch.audit.findings import Audit
from xlbinom.batch.audit.screen.candidates import candidates
from xlbinom.batch.audit.tables.labelled import SIGNS, labelled
from xlbinom.hosts.editions import ADD_IN, Edition
from xlbinom.spreadsheet.workbook.book import Workbook


def audit(book: Workbook, edition: Edition = ADD_IN) -> Audit:
    """A limit that the edition could not compute is flagged."""
    everything = "\n".join([block.text for sheet in book.sheets for block in sheet.blocks]).upper()
    found = candidates(book)
    in_tables = list(labelled(book)) if any(sign in everything for sign in SIGNS) else []
    result = Audit([], [])
    if found or in_tables:
        # Most workbooks never come here, and so need not wait for SciPy to be imported.
        from xlbinom.batch.audit.examining.examination import Examination

        result = Examination(book, found, edition).run(in_tables)
    if not (result.findings or "BINOM_" in everything):
        return result
    from xlbinom.batch.audit.tables.neighbours import with_odd_cells

    return result._replace(findings=with_odd_cells(book, result.findings))
