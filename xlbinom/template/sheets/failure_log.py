"""A log of test results, with formulas to fill down."""

from xlbinom.template.parts import fields, style
from xlbinom.template.parts.page import RUNNING, Page, Pages, SheetPlan
from xlbinom.template.parts.style import HEAD, HEAD_RIGHT, INPUT, INPUT_COUNT, PROBABILITY, Entry

_ROWS = 30
_SAMPLES = (
    ("Sample: thermal cycling", 2, 40),
    ("Sample: vibration", 0, 22),
    ("Sample: salt fog", 1, 20),
    ("Sample: drop", 3, 120),
    ("Sample: power cycling", 0, 2500),
)
_ARGUMENTS = "C#,D#,Log_Risk"
_VERDICT = (
    f'=IF(ISERROR(G#),BINOM_EXPLAIN({_ARGUMENTS}),IF(G#="","",IF(NOT(AND(ISNUMBER(Log_Goal),'
    'Log_Goal>0,Log_Goal<1)),"Give a goal between 0 and 1",'
    f'IF(NOT({RUNNING}),"{fields.NOT_CHECKED}",'
    'IF(H#>=Log_Goal,"Goal demonstrated","Not demonstrated")))))'
)


def _write(page: Page, pages: Pages) -> None:
    risk = '="Each exact bound is one-sided, at "&' + fields.percent("1-Log_Risk") + '&"."'
    fields.ask(page, "Risk in one tail, alpha", "Log_Risk", INPUT(0.1), fields.RISK, risk)
    goal = fields.unless_failure_rate(
        page, "Log_Goal", "Demonstrated when the reliability bound reaches it."
    )
    fields.ask(page, "Reliability goal", "Log_Goal", INPUT(0.9), fields.FRACTION, goal)
    page.gap(14)
    titles = ("Failures r", "Trials n", "Observed r / n", "Lower bound", "Upper bound")
    rows = page.table(
        [HEAD("Test"), *map(HEAD_RIGHT, (*titles, "Reliability at least")), HEAD("Verdict")],
        [_row(*sample) for sample in _SAMPLES] + [_row()] * (_ROWS - len(_SAMPLES)),
    )
    fields.WHOLE.guard(page, rows.cells("C"))
    fields.TRIALS.guard(page, rows.cells("D"))
    fields.keep_digits(page, rows.cells("E", "H"))
    verdicts, top = rows.cells("I"), rows.first
    page.highlight(verdicts, f"=ISERROR($G{top})", style.BAD)
    page.highlight(verdicts, f'=I{top}="Goal demonstrated"', style.GOOD)
    page.highlight(verdicts, f'=I{top}="Not demonstrated"', style.DOUBTFUL)
    page.worksheet.freeze_panes(top - 1, 0)
    page.worksheet.repeat_rows(top - 2)
    page.worksheet.set_landscape()


def _row(test: str | None = None, r: int | None = None, n: int | None = None) -> list[Entry]:
    return [
        style.INPUT_TEXT(test),
        INPUT_COUNT(r),
        INPUT_COUNT(n),
        PROBABILITY('=IF(ISNUMBER(G#),C#/D#,"")'),
        PROBABILITY(fields.once_filled(f"BINOM_CI_LOWER({_ARGUMENTS})")),
        PROBABILITY(fields.once_filled(f"BINOM_CI_UPPER({_ARGUMENTS})")),
        style.PROBABILITY_RESULT('=IF(ISNUMBER(G#),BINOM_RELIABILITY(C#,D#,1-Log_Risk),"")'),
        style.LABEL.but(text_wrap=False)(_VERDICT),
    ]


SHEET = SheetPlan(
    name="Test log",
    title="Test log",
    purpose="One test to a row. Type over the samples, which are made up, and type 0 for no "
    "failures. For more rows, select the last one and fill down.",
    widths=(210, 100, 110, 125, 125, 125, 150, 230),
    write=_write,
    colour=style.ORANGE,
)
