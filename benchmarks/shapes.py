"""Test logs with the formulas that real ones have, and no stored results.

`python -m benchmarks.shapes SHAPE FILE [ROWS]` writes one, to profile with.
"""

import random
import sys
from pathlib import Path

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

ROWS = 20_000
STATIONS = 100
READINGS = 12


def _log(sheet, rows: int, formula: str, formulas: int | None = None) -> None:
    """A serial number, failures, the formula, a station, a lot, and another row's serial number."""
    draw = random.Random(rows)
    sheet.write_row(0, 0, ["serial", "failures", 0, "station", "lot", "retest of"])
    for row in range(1, rows + 1):
        sheet.write_row(row, 0, [f"SN{row * 7919 % 1_000_003}", draw.randint(0, 9)])
        if row <= (formulas or rows):
            text = formula.format(row=row + 1, above=row, last=rows + 1, station=f"S{row}")
            sheet.write_formula(row, 2, text, None, "")
        other = f"SN{draw.randint(1, rows) * 7919 % 1_000_003}"
        sheet.write_row(row, 3, [f"S{draw.randint(1, STATIONS)}", 1 + row // 50, other])


def running(sheet, rows: int) -> None:
    _log(sheet, rows, "C{above}+B{row}")


def cumulative(sheet, rows: int) -> None:
    _log(sheet, rows, "SUM($B$2:B{row})")


def lookup(sheet, rows: int) -> None:
    _log(sheet, rows, "VLOOKUP(F{row},$A$2:$B${last},2,FALSE)")


def window(sheet, rows: int) -> None:
    _log(sheet, rows, "AVERAGE(OFFSET(B{row},0,0,20,1))")


def sumproduct(sheet, rows: int) -> None:
    _log(sheet, rows, 'SUMPRODUCT(($D$2:$D${last}="{station}")*($B$2:$B${last}>0))', STATIONS)


def countifs(sheet, rows: int) -> None:
    _log(sheet, rows, 'COUNTIFS($E$2:$E${last},E{row},$B$2:$B${last},">0")')


def scripted(sheet, rows: int) -> None:
    """Each formula holds its own row's number."""
    _log(sheet, rows, "INDEX($B$2:$B${last},MATCH(MOD({row}*7919,400)+1,$E$2:$E${last},0))")


def last_failure(sheet, rows: int) -> None:
    _log(sheet, rows, "IFERROR(LOOKUP(2,1/($B$2:B{row}=9),$E$2:E{row}),0)")


def inequality(sheet, rows: int) -> None:
    _log(sheet, rows, "SUMPRODUCT(($E$2:$E${last}<=E{row})*($B$2:$B${last}>0))")


def across(sheet, rows: int) -> None:
    """Each row adds up its own readings."""
    draw, last = random.Random(rows), xl_col_to_name(READINGS - 1)
    for row in range(rows):
        sheet.write_row(row, 0, [draw.randint(0, 9) for _ in range(READINGS)])
        sheet.write_formula(row, READINGS, f"SUM(A{row + 1}:{last}{row + 1})", None, "")


def wide(sheet, rows: int) -> None:
    """The log on its side, 20 entries to a column: each column's total, and the total so far."""
    draw, names = random.Random(rows), [xl_col_to_name(column) for column in range(rows // 20)]
    for row in range(20):
        sheet.write_row(row, 0, [draw.randint(0, 9) for _ in names])
    for row, formula in enumerate(("SUM({0}1:{0}20)", "SUM($A21:{0}21)"), 20):
        for column, name in enumerate(names):
            sheet.write_formula(row, column, formula.format(name), None, "")


SHAPES = {
    shape.__name__: shape
    for shape in (
        *(running, cumulative, lookup, window, sumproduct, countifs),
        *(scripted, last_failure, inequality, across, wide),
    )
}


def write_shape(name: str, path: Path, rows: int = ROWS) -> Path:
    with xlsxwriter.Workbook(path) as workbook:
        SHAPES[name](workbook.add_worksheet(), rows)
    return path


if __name__ == "__main__":
    write_shape(sys.argv[1], Path(sys.argv[2]), *map(int, sys.argv[3:]))
