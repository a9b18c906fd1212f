"""Serials are those of Microsoft's date systems: 1 January 2008 is 39448, or 37986 from 1904."""

from pathlib import Path

import pytest
from pytest import approx

from tests.books import F, book, edited

READS_A1 = book({"A1": 1, "B1": F("=ISNUMBER(A1)", True)})
FROM_1904 = edited(READS_A1, "<workbookPr", '<workbookPr date1904="1"', "xl/workbook.xml")


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        *[("1.125", 1.125), ("-12.500", -12.5), ("1.000", 1), (" 1.125\xa0", 1.125)],
        *[("\N{MINUS SIGN}1.5", -1.5), ("1e-3", 0.001), ("99.9%", 0.999), (".5", 0.5)],
        *[("0,5", 0.5), ("0,125", 0.125), ("1,000,000", 1e6), ("1,000.5", 1000.5)],
        *[("1.000,5", 1000.5), ("1 000", 1000), ("1.000.000", 1e6)],
        *[("2008-01-01", 39448), ("2008/1/2", 39449), ("2008-01-01T06:00", 39448.25)],
        *[("2008-01-01 18:00:00", 39448.75), ("1900-01-01", 1), ("1900-03-01", 61)],
        *[("12:30", 12.5 / 24), ("6:00 pm", 0.75), ("36:00", 1.5), ("0:00:01.5", 1.5 / 86400)],
    ],
)
def test_numbers_dates_and_times(recalc, typed, value):
    assert recalc(READS_A1, f"A1={typed}").values == {"A1": approx(value, rel=1e-15), "B1": True}


@pytest.mark.parametrize(
    "typed",
    ["'1,000", "'06/09/2024", "'1.125", "L-2024-09", "2024-117", "1.2.3", "40-17", "May", "5 V"],
)
def test_text(recalc, typed):
    assert recalc(READS_A1, f"A1={typed}").values == {"A1": typed.lstrip("'"), "B1": False}


def test_dates_follow_the_workbooks_system(xlbinom, recalc):
    assert recalc(FROM_1904, "A1=2008-01-01 12:00").values["A1"] == 37986.5
    assert recalc(FROM_1904, "A1=12:00").values["A1"] == 0.5
    assert "start in 1904" in xlbinom("recalc", "book0.xlsx", "--set", "A1=1903-12-31").err


@pytest.mark.parametrize(
    ("way_out", "values"),
    {
        "write 1000 or 1.000": ["1,000"],
        "write -12345 or -12.345": ["-12,345"],
        "2024-09-06": [
            *["06/09/2024", "6.9.2024", "25-12-24", "6/9", "2024-09", "9/2024", "6 Sep 2024"],
            *["Sep 6", "06/09/2024 12:30", "2024-09-06T12:30Z", "2024-09-06T12:30+02:00"],
            *["2023-02-29", "2024-13-01", "1899-12-31", "12:60", "12:30.5", "3:1", "-1:30"],
        ],
        "fraction as 0.5": ["1/1000", "1 1/2"],
        "plainly": ["$5", "5,50 €", "(5)", "1,00,000", "\N{FULLWIDTH DIGIT SEVEN}"],
        "too large": ["1e999"],
    }.items(),
)
def test_what_is_ambiguous_is_refused_with_the_way_out(xlbinom, way_out, values):
    Path("a.xlsx").write_bytes(READS_A1)
    for value in values:
        done = xlbinom("recalc", "a.xlsx", "--in-place", "--set", f"A1={value}")
        assert done.status == 2, value
        assert way_out in done.err
        assert "put ' before it" in done.err
    assert Path("a.xlsx").read_bytes() == READS_A1


@pytest.mark.parametrize(("cell", "status"), [("A4", 2), ("B4", 2), ("A3", 0), ("A5", 0)])
def test_a_tables_totals_row_is_refused(xlbinom, cell, status):
    table = {"total_row": True, "columns": [{"total_string": "Total"}, {}]}
    Path("a.xlsx").write_bytes(
        book({"D1": 1}, also=lambda _, sheet: sheet.add_table("A1:B4", table))
    )
    done = xlbinom("recalc", "a.xlsx", "--set", f"{cell}=x")
    assert (done.status, "totals row" in done.err) == (status, bool(status))


def test_a_name_that_belongs_to_one_sheet_needs_no_sheet(recalc):
    sheets = {"First": {"A1": F("=Lot!A1*2", 2)}, "Lot": {"A1": 1}}
    assert recalc(book(sheets=sheets, names={"Lot!n_": "=Lot!$A$1"}), "n_=4").values == {"A1": 8}


@pytest.mark.parametrize(
    ("formula", "read"),
    [
        *[("=A5", True), ("=Named", True), ("=SUM(A:A)", True), ("=SUM(5:5)", True)],
        *[("=OFFSET(A1,4,0)", True), ('=INDIRECT("A"&5)', True), ("=SUM(Moving)", True)],
        *[("=SUM(A1:INDEX(A:A,9))", True), ("=INDIRECT(MyMacro())", True)],
        *[("=A4", False), ("=SUM(B:B)", False), ("=OFFSET(A1,3,0)", False), ("=Other!A5", False)],
        *[('=INDIRECT("A"&4)', False), ("=ROW(A5)", False)],
    ],
)
def test_a_warning_when_no_formula_reads_the_cell(xlbinom, formula, read):
    names = {"Named": "=Log!$A$5", "Moving": "=OFFSET(Log!$A$1,0,0,6)"}
    sheets = {"Log": {"A5": 1, "C1": formula}, "Other": {}}
    Path("a.xlsx").write_bytes(book(sheets=sheets, names=names))
    call = "recalc", "a.xlsx", "--set", "Log!A5=2"
    assert ("Log!A5: no formula reads" in xlbinom(*call).err) is not read
    (report,) = xlbinom(*call, "--json").json["files"]
    assert [(w["sheet"], w["cell"]) for w in report["warnings"]] == [("Log", "A5")] * (not read)
    assert read or report["status"] == "fine"


@pytest.mark.parametrize("formatted", ["cell", "column", "row"])
@pytest.mark.parametrize("typed", ["007", "1/2", "TRUE", "1,000", "=1+1"])
def test_a_cell_formatted_as_text_takes_text(recalc, formatted, typed):
    def as_text(workbook, sheet):
        look = workbook.add_format({"num_format": "@"})
        {
            "cell": lambda: sheet.write_string("D1", "008", look),
            "column": lambda: sheet.set_column("D:D", 9, look),
            "row": lambda: sheet.set_row(0, None, look),
        }[formatted]()

    data = book({"A2": "007", "A3": "007", "B2": "=SUMPRODUCT(--(A2:A3=D1))+E2"}, also=as_text)
    cells = recalc(data, f"D1={typed}", "E2=007").values
    assert (cells["D1"], cells["E2"], cells["B2"]) == (typed, 7, 7 + 2 * (typed == "007"))
