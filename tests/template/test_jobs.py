"""The sheets for a whole job: verify a design, receive lots, count hours, find a threshold."""

import pytest
from pytest import approx
from scipy.stats import beta, binom, chi2, hypergeom

from tests.template.reading import Changed, named, stored, written
from xlbinom.template.sheets.verification.unit_log import TOP


def verdicts(book):
    return [book.beside("Verification", name, "J") for name in ("Heat", "Vibration", "Drop")]


def logged(**cells):
    return Changed("Verification", **{f"Unit log!{cell}": value for cell, value in cells.items()})


def test_a_failure_in_any_spelling_is_counted():
    book = logged(**{f"E{TOP}": "FAILED ", f"E{TOP + 1}": None})
    assert verdicts(book) == ["Not met", "Met", "Met"]
    counts = [book.beside("Verification", "Heat", column) for column in "GHI"]
    assert counts == approx([1, 59, beta.ppf(0.05, 58, 2)])


@pytest.mark.parametrize(
    ("cell", "value", "words"),
    [
        (f"E{TOP + 70}", "N/T", f"first in row {TOP + 70}"),
        (f"B{TOP + 1}", "sn0001 ", "occurs twice"),
        (f"C{TOP}", "Haet", "not listed"),
        (f"E{TOP + 5000}", "fail", "more than 5,000"),
    ],
)
def test_no_verdict_while_a_row_stands_in_the_way(cell, value, words):
    book = logged(**{cell: value})
    assert words in book["Verify_Problem"]
    assert verdicts(book) == ["No verdict"] * 3


def test_a_serial_number_may_recur_under_another_requirement():
    assert verdicts(logged(**{f"B{TOP + 60}": "SN0001"})) == ["Met"] * 3


def test_more_failures_than_planned_are_pointed_out():
    row = next(cell.row for cell in stored()["Verification"]["B"] if cell.value == "Drop")
    book = Changed("Verification", **{f"Verification!E{row}": 0})
    assert verdicts(book)[2] == "Met, but not as planned"


def history(found, **more):
    """For each lot of 1,000 at an AQL of 1%, the inspection that is due after it."""
    top = next(cell.row for cell in stored()["Lot history"]["B"] if cell.value == "Lot") + 1
    counts = [*found, *[None] * 12][: max(12, len(found))]
    cells = {f"Lot history!I{top + place}": count for place, count in enumerate(counts)}
    cells |= {f"Lot history!C{top + place}": 1000 for place in range(len(found))}
    cells |= {f"Lot history!D{top + int(place[3:])}": to for place, to in more.items()}
    book = Changed("Lot history", **cells)
    return "".join(book[f"Lot history!K{top + place}"][0] for place in range(len(found)))


@pytest.mark.parametrize(
    ("found", "more", "due"),
    [
        ([3, 0, 0, 0, 3], {}, "nnnnt"),
        ([3, 0, 0, 0, 0, 3], {}, "nnnnnn"),
        ([3, 3, 0, 0, 2, 1, 0, 0, 0, 0, 3], {}, "nttttttttnn"),
        ([3, 3, 2, 0, 2, 2, 0, 2, 2], {}, "nttttttts"),
        ([0, 1, 2, 0], {"lot1": "reduced"}, "nrnn"),
    ],
)
def test_the_switching_rules(found, more, due):
    assert history(found, **more) == due


def test_a_plan_is_taken_from_the_standard_or_typed():
    book = Changed("Acceptance", Accept_Source="the standard", Plan_LotSize=1000, Accept_Found=3)
    assert [book[f"Accept_{x}"] for x in ("Sample", "Accept", "Reject")] == [80, 2, 3]
    assert book["Accept_Verdict"] == "Reject"
    book = Changed(
        "Acceptance", Accept_Source="my own n and c", Accept_OwnSample=50, Accept_OwnAccept=1
    )
    assert (book["Accept_Sample"], book["Accept_Verdict"]) == (50, "Accept")
    label = "Limiting quality: lots this defective pass 10 times in 100"
    label = next(c.value for c in stored()["Acceptance"]["B"] if label[:17] in str(c.value))
    assert binom.cdf(1, 50, book.beside("Acceptance", label, "E")) == approx(0.1)


def test_a_lot_takes_a_reliability_that_is_no_whole_count():
    book = Changed("Lot", Lot_Total=50, Lot_Reliability=0.95, Lot_Inspected=30)
    n = book["Lot_Sample"]
    assert book["Lot_Catch"] == 3
    assert hypergeom.cdf(0, 50, 3, n) <= 0.1 < hypergeom.cdf(0, 50, 3, n - 1)


def test_hours():
    assert named("Hours_Shown") == approx(2 * 20_000 / chi2.ppf(0.9, 4))
    assert Changed("Hours", Hours_Ended="failure")["Hours_Shown"] == approx(
        2 * 20_000 / chi2.ppf(0.9, 2)
    )


def test_a_threshold_is_worded_from_the_side_that_is_bounded():
    assert "at most" in named("Shot_Sentence")
    book = Changed("Threshold", Shot_Probability=0.001)
    assert book["Shot_Bound"] < book["Shot_Level"]
    assert "at least" in book["Shot_Sentence"]


def test_formulas_are_locked_with_no_password_and_the_working_is_hidden():
    sheet = written()["Plan"]
    assert sheet.protection.sheet
    assert not sheet.protection.password
    cells = [cell for row in sheet.iter_rows() for cell in row]
    assert all(cell.protection.locked for cell in cells if cell.data_type == "f")
    place = written().defined_names["Plan_Seen"].attr_text.split("!")[1].replace("$", "")
    assert not sheet[place].protection.locked
    assert written()["Chart data"].sheet_state == "hidden"
