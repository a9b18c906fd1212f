"""Going through a workbook for hand-built limits."""

from xlbinom.batch.audit.findings import Audit
from xlbinom.batch.audit.screen.candidates import candidates
from xlbinom.hosts.editions import ADD_IN, Edition
from xlbinom.spreadsheet.workbook.book import Workbook


def audit(book: Workbook, edition: Edition = ADD_IN) -> Audit:
    """A limit that the edition could not compute is flagged."""
    if not (found := candidates(book)):
        return Audit([], [])
    # Most workbooks end above, sooner than SciPy could be imported.
    from xlbinom.batch.audit.examining.examination import Examination

    return Examination(book, found, edition).run()
