"""The goal that is typed on the Plan sheet, and the verdict on a finished test against it."""

from xlbinom.template.parts import fields, style
from xlbinom.template.parts.fields import percent
from xlbinom.template.parts.form import Form, Need, valid
from xlbinom.template.parts.page import Page, SheetPlan, Writer
from xlbinom.template.parts.style import COUNT_RESULT, INPUT_COUNT, PROBABILITY_RESULT
from xlbinom.worksheet.slips import PASSES_FOR_FAILURES

GOAL = "Plan_Reliability,Plan_Confidence"
RELIABILITY = valid("Reliability to show, on Plan", "Plan_Reliability", fields.FRACTION)
CONFIDENCE = valid("Confidence, on Plan", "Plan_Confidence", fields.CONFIDENCE)
FAILURES = valid("Failures allowed, on Plan", "Plan_Failures", fields.WHOLE)
EXPECTED = valid("Expected reliability, on Plan", "Plan_Expected", fields.SHARE)
UNITS = Need("ISNUMBER(Plan_Units)", "The goal has no answer: see the Plan sheet.")

MET, MISSED = "Goal demonstrated", "Not demonstrated"


def sheet(name: str, title: str, purpose: str, write: Writer) -> SheetPlan:
    return SheetPlan(name, title, purpose, (210, 160, 170, 170, 170), write, style.ORANGE)


def recall(page: Page) -> None:
    """Repeat the goal on a sheet that works towards it."""
    slip = " That looks like a failure rate."
    text = (
        f'=IFERROR("The goal, from the Plan sheet: "&{percent("Plan_Reliability")}&'
        f'" reliability with "&{percent("Plan_Confidence")}&" confidence."&'
        f'IF(AND(Plan_Reliability>0,Plan_Reliability<0.5),"{slip}","")&'
        '" Failures allowed: "&Plan_Failures&".","Give the goal on the Plan sheet.")'
    )
    row = page.paragraph(text, style.CALLOUT)
    page.highlight(f"B{row}", f'=ISNUMBER(FIND("{slip}",B{row}))', style.DOUBTFUL)


def ask_result(page: Page, prefix: str, units: str, n: int, r: int) -> Form:
    """Begin the form for a test of `units`, whose other names start with `prefix`."""
    page.heading("What did the test show?")
    form = Form(page, f"{prefix}_ResultProblem", (RELIABILITY, CONFIDENCE))
    note = "Fix this before the test begins."
    form.ask("Units in the test", units, INPUT_COUNT(n), fields.TRIALS, note)
    rule = fields.between("integer", 0, f"={units}", "Give a whole number, from 0 to the units.")
    form.ask("Failures seen", f"{prefix}_Seen", INPUT_COUNT(r), rule, "Type 0 for none.")
    form.doubt([PASSES_FOR_FAILURES], r=f"{prefix}_Seen", n=units)
    return form


def judge(form: Form, prefix: str, units: str, *, model: str = "", method: str = "") -> None:
    """`model` ends the arguments of BINOM_CONFIDENCE, and `method` those of BINOM_RELIABILITY."""
    page, result = form.page, f"{prefix}_Seen,{units}"
    most = f"{prefix}_MostFailures"
    call = f'=_xlfn.IFNA(BINOM_MAX_FAILURES({units},{GOAL}{model}),"too few units")'
    form.lead("Most failures that pass", most, COUNT_RESULT(call), "One more misses the goal.")
    # Counts are compared, because a bound that just meets the goal may be rounded below it.
    verdict = f'=IF(IF(ISNUMBER({most}),{prefix}_Seen<={most},FALSE),"{MET}","{MISSED}")'
    for words, look in ((MET, style.GOOD), (MISSED, style.DOUBTFUL)):
        page.highlight(f"C{page.row}", f'=C{page.row}="{words}"', look)
    form.verdict(f"{prefix}_Verdict", verdict)
    arguments = f"{result},Plan_Confidence{method}"
    shown = PROBABILITY_RESULT(f"=BINOM_RELIABILITY({arguments})")
    note = "For one mission, at the goal's confidence."
    form.answer("Reliability at least", f"{prefix}_Shown", shown, note)
    reached = PROBABILITY_RESULT(f"=BINOM_CONFIDENCE({result},Plan_Reliability{model})")
    form.answer("Confidence reached", f"{prefix}_Reached", reached, "In the goal's reliability.")
    form.sentence(f"{prefix}_Sentence", f"=BINOM_STATEMENT({arguments})")
