"""An acceptance sampling plan, for lots of any size or of a known one."""

from xlbinom.template.parts import chart_data, fields, oc_chart, style
from xlbinom.template.parts.fields import RISK, SHARE
from xlbinom.template.parts.form import Form
from xlbinom.template.parts.oc_chart import OcCurve, OcPoint
from xlbinom.template.parts.page import Page, Pages, Rows
from xlbinom.template.parts.style import COUNT, COUNT_RESULT, HEAD, HEAD_RIGHT, INPUT, INPUT_COUNT
from xlbinom.template.sheets.planner import goal
from xlbinom.worksheet.functions import FUNCTIONS

_LEVELS = "Plan_AQL,Plan_RQL,Plan_ProducerRisk,Plan_ConsumerRisk"


def _write(page: Page, pages: Pages) -> None:
    form = _plan(page)
    good, bad = _risks(form)
    top = "MIN(1,1.5*Plan_RQL)"
    oc_chart.draw(
        form,
        pages[chart_data.SHEET.name],
        "OC curve of the acceptance plan",
        "Fraction defective",
        lambda part: (
            "=" + _by_lot(f"{top}*{part}", f"ROUND({top}*{part}*Plan_LotSize,0)/Plan_LotSize")
        ),
        [OcCurve('=Plan_Inspect&" inspected, "&Plan_Accept&" allowed"', f"={_accepted('{x}')}")],
        (
            OcPoint("RQL, at the consumer's risk", f"={bad}", "=Plan_ConsumerRisk"),
            OcPoint("AQL, at the producer's risk", f"={good}", "=1-Plan_ProducerRisk"),
        ),
    )


def _by_lot(endless: str, finite: str) -> str:
    """The functions refuse an empty cell for lot_size, so the argument must be left out."""
    return f"IF(ISBLANK(Plan_LotSize),{endless},{finite})"


def _accepted(share: str) -> str:
    call = f"BINOM_PASS_PROBABILITY(Plan_Accept,Plan_Inspect,1-{share}"
    return _by_lot(f"{call})", f"{call},1,1,Plan_LotSize)")


def _plan(page: Page) -> Form:
    page.heading("The smallest plan that meets both risks")
    form = Form(page, "Accept_Problem")
    for label, name, value, rule, note in (
        ("Good quality, AQL", "Plan_AQL", 0.01, SHARE, "A fraction defective that should pass."),
        ("Bad quality, RQL", "Plan_RQL", 0.06, SHARE, "A fraction defective that should fail."),
        ("Producer's risk", "Plan_ProducerRisk", 0.05, RISK, "Of rejecting a good lot, at most."),
        ("Consumer's risk", "Plan_ConsumerRisk", 0.1, RISK, "Of accepting a bad lot, at most."),
    ):
        form.ask(label, name, INPUT(value), rule, note)
    form.need("Plan_AQL<Plan_RQL", "The AQL must be below the RQL: both are fractions defective.")
    note = "Optional. Leave it empty for a process, or for very large lots."
    form.ask("Units in each lot", "Plan_LotSize", INPUT_COUNT(), fields.LOT_SIZE, note)
    calls = (fields.both(f"=BINOM_PLAN({_LEVELS}{lot})") for lot in ("", ",Plan_LotSize"))
    n, c = (COUNT_RESULT(f"={_by_lot(a[1:], b[1:])}") for a, b in zip(*calls, strict=True))
    form.lead("Units to inspect", "Plan_Inspect", n, "Drawn at random from each lot.")
    form.answer("Accept up to", "Plan_Accept", c, "One more defective rejects the lot.")
    form.doubt(
        FUNCTIONS["BINOM_PLAN"].doubts, aql="Plan_AQL", rql="Plan_RQL", lot_size="Plan_LotSize"
    )
    form.message()
    return form


def _risks(form: Form) -> list[str]:
    """Returns the cells of the two fractions, as a lot of that size can have them."""
    fractions = []
    titles = ("Defectives in the lot", "Fraction defective", "Risk allowed", "True risk")
    form.page.add(HEAD("Mistake"), *map(HEAD_RIGHT, titles))
    percent = style.NUMBER.but(num_format="0.00%")
    for label, level, rounding, party, risk in (
        ("A good lot is rejected", "Plan_AQL", "ROUNDDOWN", "Producer", f"1-{_accepted('D#')}"),
        ("A bad lot is accepted", "Plan_RQL", "ROUNDUP", "Consumer", _accepted("D#")),
    ):
        # To 15 digits first: 0.07*100 is a little over 7, and must not be rounded up to 8.
        product = f"{level}*Plan_LotSize"
        count = f"{rounding}(ROUND({product},14-INT(LOG10(MAX(1,{product})))),0)"
        entries = (
            COUNT("=" + _by_lot('"n/a"', count)),
            style.PROBABILITY("=" + _by_lot(level, "C#/Plan_LotSize")),
            percent(f"=Plan_{party}Risk"),
            style.RESULT.but(num_format="0.00%")(f"={risk}"),
        )
        row = form.page.add(style.LABEL(label), *map(form.once_ready, entries))
        form.page.name(f"Accept_{party}Risk", "F", row)
        fractions.append(Rows(SHEET.name, row, row).link("D"))
    return fractions


SHEET = goal.sheet(
    "Acceptance",
    "Which lots should I accept?",
    "A sampling plan that passes good lots and stops bad ones, with its true risks.",
    _write,
)
