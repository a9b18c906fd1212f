"""The sheet of cases: each has a live call, and a value from elsewhere to judge it by."""

import re
from importlib.resources import files
from typing import NamedTuple

from xlbinom.hosts.editions import Edition
from xlbinom.release import VERSION, version
from xlbinom.template.parts import style
from xlbinom.template.parts.page import Page, Pages, SheetPlan
from xlbinom.template.parts.style import CODE, HEAD, LABEL, Entry
from xlbinom.worksheet.functions import FUNCTIONS

PASS, FAIL = "PASS", "FAIL"
_ERRORS = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")


class Case(NamedTuple):
    kind: str
    formula: str
    expected: str
    tolerance: str
    """Empty where the result is an error, or a text that must hold the expected words."""
    source: str

    @property
    def function(self) -> str:
        return str(re.findall(r"BINOM_\w+", self.formula)[0])


def cases_for(edition: Edition) -> list[Case]:
    lines = files(__package__).joinpath("cases.tsv").read_text("utf-8").splitlines()
    cases = [Case(*line.split("\t")) for line in lines]
    release = f"xlbinom {VERSION}," if edition.has_lambdas else version()
    cases.append(Case("ordinary", "BINOM_VERSION()", release, "", "the Installation sheet"))
    return [
        c for c in cases if not (edition.has_lambdas and FUNCTIONS[c.function].portable.lacking)
    ]


def _write(page: Page, pages: Pages) -> None:
    titles = ("Formula", "Kind", "It gives", "Expected", "Tolerance", "Source", "Result")
    rows = page.table([*map(HEAD, titles)], [])
    for case in cases_for(page.edition):
        is_a_sentence = not case.tolerance and case.expected not in _ERRORS
        page.add(*_row(case), lines=5 if is_a_sentence else 1)
    results = f"$H${rows.first}:$H${page.row - 1}"
    page.workbook.define_name("Qualify_Results", f"={SHEET.name}!{results}")
    page.highlight(results, f'=H{rows.first}="{PASS}"', style.GOOD)
    page.highlight(results, "=TRUE", style.BAD)
    page.worksheet.repeat_rows(rows.first - 2)


def _row(case: Case) -> list[Entry]:
    live = case.formula
    if case.tolerance:
        test = "IF(ISNUMBER(D#),ABS(D#-E#)<=F#,FALSE)"
        wanted = [LABEL(float(case.expected)), LABEL(float(case.tolerance))]
    elif case.expected in _ERRORS:
        live = f"INDEX({live},1,1)" if FUNCTIONS[case.function].width > 1 else live
        names = ",".join(f'"{error}"' for error in _ERRORS)
        live, test = f'IFERROR(CHOOSE(ERROR.TYPE({live}),{names}),"no error")', "EXACT(D#,E#)"
        wanted = [CODE(case.expected), LABEL("this error")]
    else:
        test, wanted = "ISNUMBER(FIND(E#,D#))", [CODE(case.expected), LABEL("holds this")]
    result = style.CHECK(f'=IF(IFERROR({test},FALSE),"{PASS}","{FAIL}")')
    shown = [CODE(f"={case.formula}"), LABEL(case.kind), LABEL(f"={live}")]
    return [*shown, *wanted, style.NOTE(case.source), result]


SHEET = SheetPlan(
    name="Operation",
    title="Operation: does each function compute rightly here?",
    purpose=(
        "No expected value is xlbinom's own output. A tolerance is the largest difference allowed."
    ),
    widths=(420, 85, 290, 150, 90, 270, 70),
    write=_write,
)
