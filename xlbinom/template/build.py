"""Building the template workbook, in either edition."""

import io
from collections.abc import Sequence
from datetime import UTC, datetime

import xlsxwriter

from xlbinom.batch.convert.opening import mark_status_cells
from xlbinom.batch.recalc.job import recalculate
from xlbinom.hosts.editions import ADD_IN, Edition
from xlbinom.hosts.portable.names import portable_names
from xlbinom.hosts.vba.macros import Macros
from xlbinom.spreadsheet.values import CellError
from xlbinom.spreadsheet.workbook.book import CURRENT_CALC_ID, Workbook
from xlbinom.spreadsheet.workbook.book_writer import replace_names
from xlbinom.spreadsheet.workbook.dynamic_writer import store_as_dynamic
from xlbinom.spreadsheet.workbook.package import Package
from xlbinom.spreadsheet.workbook.sheet import Layout
from xlbinom.template.parts import chart_data
from xlbinom.template.parts.page import Page, SheetPlan, Stored
from xlbinom.template.sheets import (
    astropy_tables,
    brenner_quan,
    calculator,
    coverage,
    failure_log,
    harte,
    mense,
    reference,
    start,
)
from xlbinom.template.sheets.planner import (
    acceptance,
    before_after,
    longer_runs,
    lot,
    plan,
    prior,
    sequential,
    series,
)
from xlbinom.worksheet.declaration import PREFIX

SHEETS = (
    start.SHEET,
    calculator.SHEET,
    plan.SHEET,
    before_after.SHEET,
    sequential.SHEET,
    longer_runs.SHEET,
    prior.SHEET,
    lot.SHEET,
    acceptance.SHEET,
    series.SHEET,
    failure_log.SHEET,
    mense.SHEET,
    harte.SHEET,
    brenner_quan.SHEET,
    astropy_tables.SHEET,
    coverage.SHEET,
    reference.SHEET,
    chart_data.SHEET,
)

_CREATED = datetime(2000, 1, 1, tzinfo=UTC)  # Fixed, so that every build gives the same bytes.


def build_template(edition: Edition = ADD_IN) -> bytes:
    """Live formulas, each stored with its value: an .xlsm, or the portable edition's .xlsx."""
    return with_functions(build_sheets(SHEETS, edition), edition)


def with_functions(workbook: bytes, edition: Edition) -> bytes:
    package = Package(workbook)
    book = Workbook(package)
    if edition.has_lambdas:
        _store_calls(book)
        book = Workbook(package)
    mark_status_cells(book)
    if edition.has_lambdas:
        replace_names(package, (), portable_names())
    else:
        Macros(package).add_forwarding()
    return package.to_bytes()


def _store_calls(book: Workbook) -> None:
    """As Excel 365 would, so that it intersects no range within a LAMBDA.

    A macro gets its ranges whole anyway, and LibreOffice keeps the values of ordinary formulas.
    """
    blocks = ((sheet, block) for sheet in book.sheets for block in sheet.blocks)
    store_as_dynamic(
        book, ((s, b) for s, b in blocks if b.layout is Layout.FILLED and PREFIX in b.text)
    )


def build_sheets(
    sheets: Sequence[SheetPlan], edition: Edition = ADD_IN, strict: bool = True
) -> bytes:
    """These sheets as an .xlsx. It is written twice, so that the charts hold the values too.

    If `strict`, no call may be refused.
    """
    draft = Workbook(Package(_write(sheets, edition, lambda sheet, row, column: None)))
    if (problems := recalculate(draft).problems) and strict:
        sheet, area, _, reason = problems[0]
        raise RuntimeError(f"the template does not compute at {sheet.name}!{area}: {reason}")

    def stored(sheet: str, row: int, column: int) -> float | str | bool | None:
        value = draft.sheet(sheet).value(row, column)
        if isinstance(value, CellError):
            return str(value.value)
        return value

    return _write(sheets, edition, stored)


def _write(sheets: Sequence[SheetPlan], edition: Edition, stored: Stored) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        workbook.set_properties({"title": "xlbinom template", "created": _CREATED})
        workbook.set_size(1800, 1300)
        workbook.set_tab_ratio(85)
        # Otherwise Excel recalculates on opening, and shows #NAME? wherever macros are blocked.
        workbook.set_calc_mode("auto", CURRENT_CALC_ID)
        workbook.calc_on_load = False
        pages = {sheet.name: Page(workbook, sheet, stored, edition) for sheet in sheets}
        first, *others = pages.values()
        for page in (*others, first):  # The first sheet sums up the others.
            page.sheet.write(page, pages)
    return file.getvalue()
