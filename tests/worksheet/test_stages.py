"""Ranges of stages, and results of which one cell is an error, in each host."""

import re
from pathlib import Path

import pytest
from pytest import approx

from tests.books import F, book
from tests.hosts.addin import excel as vba
from tests.worksheet.test_ranges import column, rows
from xlbinom.spreadsheet.values import CellError, WholeColumns

NA, NUM, VALUE = CellError.NA, CellError.NUM, CellError.VALUE
# A first stage that cannot accept leaves "at most 1 in 93".
ONE_IN_59, NONE_IN_59 = 59 * 0.05 * 0.95**58, 0.95**59
LATE = approx([0.95**93 + 93 * 0.05 * 0.95**92, 59 + 34 * (NONE_IN_59 + ONE_IN_59)])
UNITS, REJECT = column(59.0, 93.0), column(2.0, 2.0)


def test_a_missing_value_spoils_only_its_own_cell():
    assert rows("SEQUENTIAL", 10.0, 0.01, 0.1) == [[NA, 2]]
    assert rows("SEQUENTIAL", column(10.0, 24.0, 0.0), 0.01, 0.1) == [[NA, 2], [0, 3], [NUM, NUM]]
    assert rows("SEQUENTIAL", [[10.0, 24.0]], 0.01, 0.1) == [[NA, 0], [2, 3]]


@pytest.mark.parametrize("r1", [1.0, column(1.0, 1.0)])
def test_an_infinite_limit_spoils_only_its_own_cell(r1):
    lower, upper = rows("RATIO", r1, 10.0, 0.0, 10.0)[-1]
    assert (0 < lower < 1, upper) == (True, NUM)


@pytest.mark.parametrize("gap", [None, "", NA])
def test_a_stage_that_cannot_accept(gap):
    assert rows("STAGED", UNITS, column(gap, 1.0), REJECT, 0.95) == [LATE]


def test_empty_rows_are_skipped():
    n, accept, reject = column(59.0, None, 93.0), column(None, "", 1.0), column(2.0, None, 2.0)
    assert rows("STAGED", *map(WholeColumns, (n, accept, reject)), 0.95) == [LATE]
    assert rows("STAGED", None, None, None, 0.95) == [["", ""]]


@pytest.mark.parametrize(
    ("n", "accept", "reject", "error"),
    [
        (UNITS, column(CellError.DIV0, 1.0), REJECT, CellError.DIV0),
        (UNITS, column(0.0, 1.0), column(NA, 2.0), NA),
        (UNITS, column(0.0, 1.0), column(None, 2.0), VALUE),
        (UNITS, column("none", 1.0), REJECT, VALUE),
        (UNITS, 0.0, REJECT, VALUE),
        (UNITS, column(0.0, NA), REJECT, NUM),
    ],
)
def test_a_faulty_plan_fills_both_cells(n, accept, reject, error):
    assert rows("STAGED", n, accept, reject, 0.95) == [[error, error]]


def test_a_range_of_reliabilities_spills_the_curve():
    curve = rows("STAGED", 3.0, 0.0, 1.0, column(0.5, 2.0, None, 1.0))
    assert curve == [[0.125, 3], [NUM, NUM], [VALUE, VALUE], [1, 3]]
    assert rows("STAGED", 3.0, 0.0, 1.0, [[0.5, 1.0]]) == [[0.125, 1], [3, 3]]


def test_through_the_add_in():
    excel = vba.Excel(forwarding=False)
    assert excel.call("BINOM_SEQUENTIAL", 10, 0.01, 0.1) == [[vba.NA, 2]]
    assert excel.call("BINOM_RATIO", 1, 10, 0, 10)[0][1] == vba.NUM
    n, reject = excel.fill("A", [59, 93]), excel.fill("B", [2, 2])
    for letter, gap in zip("CDE", [None, "=NA()", '=""'], strict=True):
        assert excel.call("BINOM_STAGED", n, excel.fill(letter, [gap, 1]), reject, 0.95) == [LATE]


@pytest.mark.parametrize(
    ("formula", "status"),
    [
        ("BINOM_SEQUENTIAL(10,0.01,0.1)", 0),
        ("BINOM_SEQUENTIAL({10,24},0.01,0.1)", 0),
        ("INDEX(BINOM_RATIO(1,10,0,10),1,2)", 0),
        ("BINOM_RATIO({1;11},10,0,10)", 1),
        ("BINOM_SEQUENTIAL(NA(),0.01,0.1)", 1),
    ],
)
def test_eval_fails_only_for_a_refusal(xlbinom, formula, status):
    assert xlbinom("eval", formula).status == status


def test_recalc_reports_only_the_refused_row(recalc):
    cells = {
        "A1": F("=BINOM_RATIO({1;11},10,0,10)", over="A1:B2"),
        "D1": "=INDEX(BINOM_SEQUENTIAL(10,0.01,0.1),1,1)",
    }
    done = recalc(book(cells))
    assert (done.values["B1"], done.values["D1"]) == ("#NUM!", "#N/A")
    assert "r1 is 11" in " ".join(done.problems.values())
    assert not any(re.search(r"\b[BD]1\b", cell) for cell in done.problems)


def test_a_sheet_for_a_sequential_tests_true_risks(recalc):
    spills = {"A2": "A2:A101", "B2": "B2:C101", "D2": "D2:D101", "F2": "F2:G3"}
    formulas = [
        ("A2", "=SEQUENCE(100)"),
        ("B2", "=BINOM_SEQUENTIAL(A2:A101,0.01,0.05)"),
        ("D2", "=IF(A2:A101=100,B2:B101+1,C2:C101)"),
        ("F2", "=BINOM_STAGED(A2:A101,B2:B101,D2:D101,{0.99;0.95})"),
    ]
    cells = {at: F(text, 0, over=spills[at], spills=True) for at, text in formulas}
    done = recalc(book(cells, mode="on load"))
    assert (done.status, done.problems, done.values["B2"]) == (0, {}, "#N/A")
    page = (Path(__file__).parents[2] / "docs" / "stages.md").read_text(encoding="utf-8")
    assert f"| {1 - done.values['F2']:.1%} | {done.values['F3']:.1%} |" in page
    again = recalc(done.data)
    assert (again.status, again.problems, again.values) == (0, {}, done.values)


@pytest.mark.parametrize(("reject", "expected"), [(1, [0.125, "#NUM!", 1]), (2, ["#NUM!"] * 3)])
def test_a_curve_that_is_filled_down(recalc, reject, expected):
    cells = {"A1": 3, "B1": 0, "C1": reject, "D1": 0.5, "D2": 2, "D3": 1}
    formula = "=INDEX(BINOM_STAGED($A$1:$A$2,$B$1:$B$2,$C$1:$C$2,D{}),1,1)"
    done = recalc(book(cells | {f"E{row}": formula.format(row) for row in (1, 2, 3)}))
    assert [done.values[f"E{row}"] for row in (1, 2, 3)] == expected
    assert set(done.problems) == {f"E{i}" for i, x in enumerate(expected, 1) if x == "#NUM!"}


@pytest.mark.parametrize(("reliability", "warned"), [("{0.1;0.9}", False), ("0.05", True)])
def test_a_curve_may_run_down_to_low_reliabilities(xlbinom, reliability, warned):
    assert ("failure rate" in xlbinom("eval", f"BINOM_STAGED(9,0,1,{reliability})").err) == warned
