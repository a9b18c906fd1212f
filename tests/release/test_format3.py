"""The workbooks of release 1.2.0. Column A holds the qualification cases' expected values."""

from pathlib import Path

import pytest
from pytest import approx

from tests.books import formulas, upper, values
from tests.hosts.addin.excel import Excel
from tests.hosts.portable.engine import load

ADD_IN = Path(__file__).parent / "format3" / "add-in.xlsm"
PORTABLE = ADD_IN.with_name("portable.xlsx")


def assert_right_for_seven(cells):
    rows = [int(place[1:]) for place in cells if place[0] == "A" and int(place[1:]) > 4]
    assert len(rows) > 40
    assert [cells[f"B{row}"] for row in rows] == approx([cells[f"A{r}"] for r in rows], rel=1e-9)
    assert cells["B3"] == approx(1 - upper(7, 40, 0.1))
    assert cells["D3"].startswith("Not met:")


@pytest.mark.parametrize("path", [ADD_IN, PORTABLE], ids=lambda path: path.name)
def test_nothing_is_stale_and_results_follow_an_input(xlbinom, path):
    assert xlbinom("recalc", path, "--check").status == 0
    assert xlbinom("recalc", path, "--set", "Failures=7", "--out", "out").status == 0
    after = Path("out", path.name).read_bytes()
    assert_right_for_seven(values(after))
    assert formulas(after) == formulas(path.read_bytes())


def test_the_stored_forwarding_module_reaches_this_add_in():
    excel = Excel(forwarding=True, workbook=ADD_IN.read_bytes())
    assert excel.call("BINOM_TALLY", excel.fill("A", ["pass", "Failed", "ok"])) == [[1, 3]]
    assert excel.call("BINOM_STANDARD_PLAN", 1000, 1) == [[80, 2, 3]]


def test_the_stored_names_compute_without_us():
    model = load(PORTABLE.read_bytes())
    model.update_cell_with_number(0, 1, 2, 7)
    model.evaluate()
    places = values(PORTABLE.read_bytes())
    now = {at: model.get_cell_value(0, int(at[1:]), "ABCD".index(at[0]) + 1) for at in places}
    assert_right_for_seven(now)
