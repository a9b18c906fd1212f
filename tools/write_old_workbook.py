"""Write examples/old_workbook.xlsx, which has typical slips for `audit` to find.

Run `python -m tools.write_old_workbook` from the project's root. The tests in it are made up.
"""

import io
from datetime import UTC, datetime
from pathlib import Path

import xlsxwriter

from xlbinom.batch.recalc.job import recalculate
from xlbinom.spreadsheet.workbook.book import CURRENT_CALC_ID, Workbook
from xlbinom.spreadsheet.workbook.package import Package

FILE = Path(__file__).parents[1] / "examples" / "old_workbook.xlsx"
HEADINGS = ("Test", "Failures", "Units", "Confidence", "Reliability", "Goal", "Verdict")
TESTS = [("Heat", 0, 59), ("Cold", 1, 60), ("Drop", 2, 80), ("Salt fog", 0, 75), ("Seal", 1, 93)]
SOUND = "=BETAINV(1-D#,C#-B#,B#+1)"
SHEETS = {
    "2023": ["=(1-D#)^(1/C#)"] * 5,
    "2024": [SOUND, 0.951, SOUND, SOUND, SOUND],
    "2025": [SOUND, SOUND, "=BETAINV(1-D#,C5-B5,B5+1)", SOUND, SOUND],
}


def old_workbook() -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        workbook.set_properties({"created": datetime(2000, 1, 1, tzinfo=UTC)})
        workbook.set_calc_mode("auto", CURRENT_CALC_ID)
        workbook.calc_on_load = False
        bold, per_cent = (
            workbook.add_format({"bold": True}),
            workbook.add_format({"num_format": 10}),
        )
        for name, bounds in SHEETS.items():
            sheet = workbook.add_worksheet(name)
            sheet.set_column("A:G", 12)
            sheet.write_row(0, 0, HEADINGS, bold)
            for row, (test, bound) in enumerate(zip(TESTS, bounds, strict=True), 2):
                sheet.write_row(row - 1, 0, test)
                for column, cell in enumerate((0.95, bound, 0.95, '=IF(E#>=F#,"PASS","FAIL")'), 3):
                    if isinstance(cell, str):
                        look = None if "PASS" in cell else per_cent
                        sheet.write_formula(row - 1, column, cell.replace("#", str(row)), look, "")
                    else:
                        sheet.write(row - 1, column, cell, per_cent)
    book = Workbook(Package(file.getvalue()))
    recalculate(book)
    return book.to_bytes()


if __name__ == "__main__":
    FILE.write_bytes(old_workbook())
