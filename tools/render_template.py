"""Draw sheets of the template as PNG files, to look at them without Excel.

Run `python -m tools.render_template FOLDER [SHEET ...] [--set NAME=VALUE ...]` from the project's
root. NAME may be a cell, as Sheet!A1, and an empty VALUE clears it. It needs LibreOffice, and
`pdftoppm` from Poppler. LibreOffice draws a refused call as #NAME?, whatever its error.
"""

import argparse
import subprocess
import tempfile
from dataclasses import replace
from pathlib import Path

from xlsxwriter.utility import xl_cell_to_rowcol

from xlbinom.hosts.editions import ADD_IN, PORTABLE, Edition
from xlbinom.template.build import SHEETS, build_sheets
from xlbinom.template.parts.page import Page, Pages, SheetPlan


def typed(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def prepared(shown: str, settings: dict[str, str]) -> list[SheetPlan]:
    """The sheets, with the inputs typed in and only one of them left to be printed."""
    first, *others = SHEETS

    def write_last(page: Page, pages: Pages) -> None:
        first.write(page, pages)
        places = {name: reference for name, _, reference, _ in page.workbook.defined_names}
        for name, text in settings.items():
            sheet, cell = places.get(name, name).split("!")
            worksheet, (row, column) = pages[sheet.strip("'")].worksheet, xl_cell_to_rowcol(cell)
            worksheet.write(row, column, typed(text), worksheet.table[row][column].format)
        pages[shown].worksheet.activate()
        for name in pages.keys() - {shown}:
            pages[name].worksheet.hide()

    return [replace(first, write=write_last), *others]


def render(names: list[str], settings: dict[str, str], edition: Edition, folder: Path) -> None:
    """LibreOffice drops the stored values of array formulas, so calls stay ordinary ones here."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        books = [Path(scratch, f"{name}.xlsx") for name in names]
        for book in books:
            book.write_bytes(build_sheets(prepared(book.stem, settings), edition, strict=False))
        profile = f"-env:UserInstallation={Path(scratch, 'profile').as_uri()}"
        convert = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", scratch]
        subprocess.run([*convert, *books], check=True, capture_output=True)
        for book in books:
            pages = [book.with_suffix(".pdf"), folder / book.stem]
            subprocess.run(["pdftoppm", "-png", "-r", "90", *pages], check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("sheets", nargs="*", default=[sheet.name for sheet in SHEETS])
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE")
    parser.add_argument("--portable", action="store_true")
    given = parser.parse_args()
    settings = dict(setting.split("=", 1) for setting in given.set)
    render(given.sheets, settings, PORTABLE if given.portable else ADD_IN, given.folder)


if __name__ == "__main__":
    main()
