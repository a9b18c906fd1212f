"""Formulas that are pasted many times, of which only some are looked at."""

import random

from tests.batch.audit.hand_built import findings
from tests.books import book, down
from xlbinom.batch.audit.examining.examination import Examination
from xlbinom.batch.audit.screen.candidates import candidates
from xlbinom.hosts.editions import ADD_IN
from xlbinom.spreadsheet.workbook.book import Workbook
from xlbinom.spreadsheet.workbook.package import Package

STUDY = {"A": 12, "B": 80, "C": 3, "D": "=A#/B#", "E": "=SQRT(D#*(1-D#)/B#)", "F": "=D#+C#*E#"}


def pasted(copies, **last):
    """On every other row, so that no two are one filled column."""
    rows = [STUDY] * (copies - 1) + [STUDY | last]
    return {
        f"{column}{2 * index}": v.replace("#", str(2 * index)) if isinstance(v, str) else v
        for index, row in enumerate(rows, 1)
        for column, v in row.items()
    }


def work(cells):
    workbook = Workbook(Package(book(cells)))
    examination = Examination(workbook, candidates(workbook), ADD_IN)
    assert examination.run() == ([], [])
    return examination.work.done


def test_more_copies_of_no_limit_take_no_more_work():
    assert work(pasted(40)) == work(pasted(4))


def test_a_copy_with_another_kind_of_input_is_still_judged():
    assert [str(found.area) for found in findings(book(pasted(10, C=1.96)))] == ["F20"]


def test_a_copy_with_another_helper_is_still_judged():
    cells = {
        place: v.replace("/B", "/A") if place[0] == "E" and place != "E20" else v
        for place, v in (pasted(10) | down("C", [1.96] * 20)).items()
    }
    assert [str(found.area) for found in findings(book(cells))] == ["F20"]


def test_pasted_draws_are_no_risks():
    draw = random.Random(1)
    quantiles = down("B", [f"=BETAINV(A{row},$D$1+1,$D$2-$D$1)" for row in range(1, 21)])
    cells = quantiles | {"D1": 3, "D2": 50}
    assert not findings(book(cells | down("A", [draw.random() for _ in range(20)])))
    assert findings(book(cells | down("A", [1 - 0.05 / k for k in range(1, 21)])))
