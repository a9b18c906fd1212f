"""Workbooks whose formulas read each other in every way: the work is bounded, and nothing stops."""

import random
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from xlsxwriter.utility import xl_col_to_name

from tests.books import book, formulas
from xlbinom.batch.audit.algebra import work
from xlbinom.batch.audit.examining import likeness, search
from xlbinom.batch.audit.examining.examination import Examination
from xlbinom.batch.audit.scan import audit
from xlbinom.batch.audit.screen.candidates import candidates
from xlbinom.hosts.editions import ADD_IN
from xlbinom.spreadsheet.workbook.book import Workbook
from xlbinom.spreadsheet.workbook.package import Package

LETTERS = "ABCDEF"
NORM = "SQRT(" + "+".join(f"${letter}{{0}}^2" for letter in LETTERS) + ")"
PARTS = [
    *("{}+{}", "{}-{}", "{}*{}", "{}/{}", "{0}*(1-{0})/{1}", "SQRT({})", "({})^0.5", "1.96*{}"),
    *("LN({})/LN({})", "ROUNDUP({},0)", "IF({}>0,{},{})", "MAX({},{})", "NORMSINV({})"),
    *("BETAINV(0.05,{},{})", "FINV({},{},{})", "CHIINV(0.1,{})", "CRITBINOM({},{},0.9)"),
    *("LET(x,{},x*x-{})", "LAMBDA(x,x/{})({})", '{}&"%"', "SUM(A1:F1,{})", "SQRT()", "FINV({})"),
]
DOUBLING = "".join(f"x_{i + 1},x_{i}*x_{i}," for i in range(40))


def read(cells, **options):
    return Workbook(Package(book(cells, **options)))


def examined(cells):
    """The audit, and the steps that it took."""
    workbook = read(cells)
    examination = Examination(workbook, candidates(workbook), ADD_IN)
    return examination.run(), examination.work.done


def tangle(formula, rows):
    cells = {f"{letter}1": number for number, letter in enumerate(LETTERS, 1)}
    for row in range(1, rows):
        cells |= {f"{x}{row + 1}": "=" + formula.format(row, x) for x in LETTERS}
    return cells


def random_graph(seed):
    draw = random.Random(seed)
    places = [f"{letter}{row}" for row in range(1, 5) for letter in LETTERS]

    def formula(depth, readable):
        if depth == 0:
            return draw.choice([*readable, "1", "2", "0.5"])
        parts = (f"({formula(draw.randrange(depth), readable)})" for _ in range(3))
        return draw.choice(PARTS).format(*parts)

    cells = {place: draw.choice([0, 2, 40, 0.05, 0.95, -1, "x", 1e300]) for place in places[:6]}
    for index, place in enumerate(places[6:], 6):
        cells[place] = "=" + formula(2, places if seed % 4 == 0 else places[index - 6 : index])
    return cells


@settings(max_examples=20, derandomize=True, deadline=None)
@given(st.integers(0, 10**6))
def test_a_random_graph_takes_bounded_work_and_breaks_nothing(seed):
    cells = random_graph(seed)
    found, steps = examined(cells)
    assert steps < work.STEPS_A_FILE / 4
    assert not [each for each in found.not_examined if "failed" in each.reason]


@pytest.mark.parametrize(
    "formula",
    [
        NORM + "-{1}{0}",
        NORM + "/{1}{0}-A{0}",
        "A1-1.96*B{0}/SQRT(C1)",
        "ROUND(LN(A{0})*B{0}^C{0},2)/7",
        "FINV(0.05,A{0},B{0}-1)",
        "BETAINV(RAND(),A{0},B{0})",
    ],
)
def test_what_cannot_be_a_limit_is_ruled_out_unexpanded(formula):
    assert candidates(read(tangle(formula, 8))) == []


def test_the_work_on_a_tangle_grows_no_faster_than_its_cells():
    formula = "{1}{0}+SQRT(A{0}*(B{0}-C{0})/D{0})-E{0}*F{0}"
    (found, few), (_, many) = (examined(tangle(formula, rows)) for rows in (5, 50))
    assert found == ([], [])
    assert 0 < many <= 10 * few


def test_helpers_that_multiply_typed_numbers_stay_small():
    cells = {"A2": "=LET(x,2.7,x)", "B1": "=BETAINV(0.05,A8,40-A8+1)"}
    cells |= {f"A{row + 1}": "=" + "*".join([f"A{row}"] * 30) for row in range(2, 8)}
    assert examined(cells)[1] <= 2 * work.STEPS_A_FORMULA


def test_a_tangled_quantile_is_listed_and_the_rest_is_converted(xlbinom):
    cells = {"A1": 2, "B1": 40, "D1": "=BETAINV(0.05,A1,B1-A1+1)"}
    cells["C1"] = f"=LET(x_0,A1,{DOUBLING}BETAINV(0.05,x_40,B1))"
    cells["C2"] = "=BETAINV(0.05,A1,B1-A1+1"
    cells["C3"] = "=FINV(0.05,A1,B1)" + "/A1" * 1500
    cells["C4"] = "=REDUCE(0,A1:A2,LAMBDA(s,k,s+BETAINV(0.05,k,B1-k+1)))"
    Path("a.xlsx").write_bytes(book(cells))
    listed = xlbinom("audit", "a.xlsx", "--json").json
    assert [each["cell"] for each in listed["not_examined"]] == ["C1", "C2", "C3", "C4"]
    assert xlbinom("convert", "a.xlsx", "--out", "out", "--portable").status == 1
    after = formulas(Path("out/a.xlsx").read_bytes())
    assert (after["C1"], after["D1"]) == (cells["C1"], "=BINOM_CI_LOWER(A1,B1,0.05)")


def across(count):
    cells = {}
    for index in range(count):
        x = xl_col_to_name(index)
        cells |= {f"{x}1": 6 + index, f"{x}2": 99, f"{x}3": f"={x}2-{x}1+1"}
        cells[f"{x}4"] = f"=IF({x}1=0,0,BETAINV(0.05,{x}1,{x}3))"
    return cells


def test_limits_filled_across_are_recognised_once(monkeypatch):
    searches = []
    monkeypatch.setattr(
        likeness, "limits_in", lambda *a: searches.append(a) or search.limits_in(*a)
    )
    found = audit(read(across(30))).findings
    assert [each.replacement for each in found] == [
        f"IF({x}1=0,0,BINOM_CI_LOWER({x}1,{x}2,0.05))" for x in map(xl_col_to_name, range(30))
    ]
    assert len(searches) <= 2


def test_what_the_file_has_no_work_left_for_is_listed(monkeypatch):
    monkeypatch.setattr(work, "STEPS_A_FILE", 1)
    monkeypatch.setattr(work, "STEPS_EARNED", 0)
    found = audit(read(across(3)))
    assert [[str(each.area) for each in part] for part in found] == [["A4"], ["B4", "C4"]]


def test_only_what_a_limit_reads_is_recalculated():
    workbook = read(across(1) | {"A1": "=COUNT(H1:H2)", "H1": "=1+1", "H2": 1, "J1": "=A2*2"})
    audit(workbook)
    assert [workbook.sheets[0].value(1, column) for column in (1, 10)] == [2, None]
