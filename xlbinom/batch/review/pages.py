"""Tables for a reviewer, laid out to print. Nothing in them is a formula."""

import math
from collections.abc import Iterable, Sequence
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from xlbinom.batch.audit.findings import Consequences
from xlbinom.batch.files.plain_cells import as_text
from xlbinom.release import VERSION
from xlbinom.spreadsheet.formula.showing import as_in_excel
from xlbinom.spreadsheet.values import Cell, CellError

_NAVY = "#1F3864"
_LINE_HEIGHT = 15
_TALLEST_ROW = 409
_FLIP_COLUMNS = {
    "Verdict that changes, in": 44,
    "Sheet": 14,
    "Cell": 13,
    "Row": 13,
    "Before": 24,
    "After": 18,
    "Old bound": 12,
    "New bound": 12,
    "Because of": 30,
}
_UNKNOWN_COLUMNS = {"Not recalculated, in": 44, "Sheet": 14, "Cell": 13, "Row": 13, "Why": 24}


class Table(NamedTuple):
    columns: dict[str, int]
    """The width of each, by its title."""
    rows: list[list[Cell]]


def shown(formula: str) -> str | None:
    return f"={as_in_excel(formula)}" if formula else None


def verdict_tables(by_file: Sequence[tuple[Path, Consequences]]) -> list[Table]:
    """What changes, and what could not be told."""
    flips: list[list[Cell]] = [
        [
            *(str(path), flip.sheet, str(flip.cell), flip.label, flip.before, flip.after),
            *(round(x, 6) if isinstance(x, float) and x > 1e-3 else x for x in flip.bounds),
            flip.cause and flip.cause.in_brief,
        ]
        for path, found in by_file
        for flip in found.flips
    ]
    unknown: list[list[Cell]] = [
        [str(path), sheet, str(cell), label, reason]
        for path, found in by_file
        for sheet, cell, label, reason in found.not_recalculated
    ]
    return [Table(_FLIP_COLUMNS, flips), Table(_UNKNOWN_COLUMNS, unknown)]


def first_page(workbook: Any, title: str, lines: Sequence[str], tables: Iterable[Table]) -> None:
    """The first of `lines` is the finding. All the tables have the widths of the first kind."""
    sheet = _page(workbook, "Summary")
    large = workbook.add_format({"bold": True, "font_size": 14, "color": _NAVY})
    sheet.write_string(0, 0, title, large)
    sheet.write_string(1, 0, f"xlbinom {VERSION}, {date.today()}")
    sheet.write_string(2, 0, lines[0], workbook.add_format({"bold": True}))
    top = 4
    for table in (table for table in tables if table.rows):
        widths = dict(zip(table.columns, _FLIP_COLUMNS.values(), strict=False))
        _write(workbook, sheet, Table(widths, table.rows), top)
        top += len(table.rows) + 2
    for row, words in enumerate(lines[1:], top):
        sheet.write_string(row, 0, words)
    line = workbook.add_format({"bottom": 1})
    for row, words in enumerate(("Reviewed by:", "Signature and date:"), top + len(lines)):
        sheet.set_row(row, 2 * _LINE_HEIGHT)
        sheet.merge_range(row, 0, row, 3, words, line)


def verdicts_in_words(changed: Table, unknown: Table) -> str:
    count = len(changed.rows)
    words = f"{count or 'No'} verdict{'s change' if count > 1 else ' changes'} with the corrections"
    rest = f", but {len(unknown.rows):,} of the cells that depend on them could not be recalculated"
    return f"{words}{rest * bool(unknown.rows)}."


def listing(workbook: Any, name: str, table: Table) -> Any:
    sheet = _page(workbook, name)
    _write(workbook, sheet, table, 0)
    sheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    return sheet


def _page(workbook: Any, name: str) -> Any:
    sheet = workbook.add_worksheet(name)
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.set_margins(0.4, 0.4, 0.5, 0.5)
    sheet.fit_to_pages(1, 0)
    return sheet


def _write(workbook: Any, sheet: Any, table: Table, top: int) -> None:
    lined = {"border": 1, "border_color": "#BFBFBF", "text_wrap": True, "valign": "top"}
    heading = workbook.add_format(lined | {"bold": True, "bg_color": _NAVY, "color": "white"})
    # The text format keeps a formula as text even if the reviewer edits its cell.
    text = workbook.add_format(lined | {"num_format": "@"})
    number = workbook.add_format(lined | {"indent": 1, "align": "right"})
    widths = table.columns.values()
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width)
    titles: list[Cell] = [*table.columns]
    for row, cells in enumerate([titles, *table.rows], top):
        sizes = (len(cell) if isinstance(cell, str) else 1 for cell in cells)
        lines = max(math.ceil(1.2 * size / w) for size, w in zip(sizes, widths, strict=True))
        sheet.set_row(row, min(_TALLEST_ROW, _LINE_HEIGHT * lines + 3))
        for column, cell in enumerate(cells):
            if isinstance(cell, CellError | str):
                sheet.write_string(row, column, as_text(cell), heading if row == top else text)
            else:
                sheet.write(row, column, cell, text if cell is None else number)
