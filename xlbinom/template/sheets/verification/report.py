"""The page that gets signed: each requirement's counts, bound and verdict, and its lots."""

from functools import partial

from xlbinom.release import VERSION
from xlbinom.template.parts import chart_data, charts, fields, jobs, style
from xlbinom.template.parts.fields import counted, percent
from xlbinom.template.parts.form import Form
from xlbinom.template.parts.page import Page, Pages, Rows, SheetPlan
from xlbinom.template.parts.style import COUNT, HEAD, HEAD_RIGHT, LABEL, NUMBER, Entry
from xlbinom.template.sheets.planner.goal import NOT_AS_PLANNED
from xlbinom.template.sheets.verification import unit_log
from xlbinom.template.sheets.verification.counting import READY, Working, work_out
from xlbinom.template.sheets.verification.study import Requirement, Study

NAME = "Verification"
MET, MISSED, NO_VERDICT = "Met", "Not met", "No verdict"
_SIDE_BY_SIDE = 8  # requirements, in the table of lots
_TITLES = ("Reliability", "Confidence", "Failures allowed", "Units needed", "Failures", "Units")


def _write(study: Study, page: Page, pages: Pages) -> None:
    data = pages[chart_data.SHEET.name]
    page.name(
        "Verify_Title", "C", page.add(style.KEY("Report on"), style.INPUT_WORDS(study.title, 8))
    )
    page.add(
        style.KEY("Date"),
        style.INPUT_WORDS(study.date, 2),
        style.NOTE(f"Made with xlbinom {VERSION}", 6),
    )
    page.heading("Requirements")
    top = (
        page.add(
            HEAD("Requirement"), *map(HEAD_RIGHT, (*_TITLES, "Reliability shown")), HEAD("Verdict")
        )
        + 1
    )
    typed = Rows(NAME, top, top + len(study.requirements) - 1)
    working = work_out(data, study, typed)
    for place, requirement in enumerate(study.requirements):
        page.add(*_requirement(requirement, working.requirements.part(place, 1)))
    _dress(page, typed)
    _problem(page, study, working)
    _chart(page, data, typed)
    page.heading("In words")
    for place in range(len(study.requirements)):
        sentences = _sentences(top + place, working.requirements.part(place, 1))
        page.paragraph(sentences, lines=3)
    page.heading(
        "Failures and units, by lot", new_page=len(study.requirements) + study.most_lots > 12
    )
    for first in range(0, len(study.requirements), _SIDE_BY_SIDE):
        _lots(
            page, study, working, range(first, min(first + _SIDE_BY_SIDE, len(study.requirements)))
        )
    page.paragraph(
        "The verdicts pool the lots. A p-value below 0.05 says that they differ, and that pooling "
        "may hide a bad one. A large p-value does not prove them alike.",
        style.ASIDE,
    )
    fields.lines_to_sign(page, ("Prepared by", "Reviewed by", "Approved by"))


def _requirement(requirement: Requirement, worked: Rows) -> list[Entry]:
    name, reliability, confidence, allowed = requirement
    is_sound, failures, units, sentence = map(worked.link, "CDEI")
    shown = f"AND({READY},{is_sound}=1)"
    verdict = (
        f'=IF(NOT({READY}),"{NO_VERDICT}",IF({units}=0,"No units '
        f'yet",IF(LEFT({sentence},4)<>"Met:",'
        f'"{MISSED}",IF(AND(ISNUMBER(E#),G#>E#),"{NOT_AS_PLANNED}","{MET}"))))'
    )
    return [
        style.INPUT_WORDS(name),
        style.INPUT_PERCENT(reliability),
        style.INPUT_PERCENT(confidence),
        style.INPUT_COUNT(allowed),
        COUNT(f'=IF({is_sound}=1,BINOM_SAMPLE_SIZE(C#,D#,N(E#)),"")'),
        *(COUNT(f'=IF({shown},{count},"")') for count in (failures, units)),
        style.RELIABILITY_RESULT('=IF(N(H#)>0,BINOM_RELIABILITY(G#,H#,D#),"")'),
        style.KEY(f'=IF({is_sound}="","",{fields.verdict(verdict)[1:]})'),
    ]


def _dress(page: Page, typed: Rows) -> None:
    for column, rule in zip(
        "CDE", (fields.RELIABILITY, fields.PERCENT_CONFIDENCE, fields.WHOLE), strict=True
    ):
        rule.guard(page, typed.cells(column))
    for column, name in (("B", "Listed"), ("G", "Failures"), ("H", "Tested"), ("J", "Verdicts")):
        page.workbook.define_name(f"Verify_{name}", f"={typed.link(column)}")
    top = typed.first
    page.highlight(typed.cells("J"), f'=J{top}="{MET}"', style.GOOD)
    page.highlight(typed.cells("J"), f'=J{top}="{MISSED}"', style.BAD)
    page.highlight(typed.cells("J"), f'=J{top}<>""', style.DOUBTFUL)
    page.highlight(typed.cells("C"), f"=AND(C{top}>0,C{top}<0.5)", style.DOUBTFUL)


def _problem(page: Page, study: Study, working: Working) -> None:
    groups, form = working.groups, Form(page, "Verify_Problem")
    spare = groups.part(groups.last - groups.first, 1)
    marked = f"marked on the {unit_log.NAME} sheet"
    first = '"&IF(Verify_FirstUnread="","",", first in row "&Verify_FirstUnread)&"'
    for condition, message in (
        (chart_data.ANSWERED, "the functions are not running (see Start)."),
        (
            f"COUNTIF({working.requirements.link('C')},0)=0",
            "give each requirement a reliability and a confidence in per cent, and whole failures.",
        ),
        (
            "COUNTA(Verify_Beyond)=0",
            f"the log has more than {study.most_units:,} rows. Use xlbinom report.",
        ),
        (
            f"NOT(ISERR({groups.part(0, 1).link('M')}))",
            "the log holds an error value, or a word is given two meanings.",
        ),
        ("Verify_Unread=0", f"a result cannot be read. It is {marked}{first}."),
        ("Verify_Twice=0", f"a serial number occurs twice under one requirement. It is {marked}."),
        ("Verify_Unlisted=0", f"a unit's requirement is not listed. It is {marked}."),
        (
            f'AND(MAX({groups.link("H")})<={study.most_lots},{spare.link("F")}="")',
            f"the log has more than {study.most_lots} lots. Use xlbinom report.",
        ),
    ):
        form.need(condition, f"No verdict: {message}")
    form.message()


def _sentences(row: int, worked: Rows) -> str:
    name, verdict = worked.link("B"), worked.link("I")
    goal = f'{percent(f"C{row}")}&" reliability with "&{percent(f"D{row}")}&" confidence"'
    allowed = counted(f"N(E{row})", "failure")
    size = (
        f'" Sample size: "&F{row}&" is the fewest units that demonstrate "&{goal}&" with "&'
        f'{allowed}&" allowed, by the binomial distribution."'
    )
    departs = (
        f'IF(AND(ISNUMBER(E{row}),N(G{row})>E{row})," The result departs from that plan: a test '
        'that goes on after too many failures shows less confidence than is stated.","")'
    )
    finding = f'IF({verdict}="","",{fields.verdict(f"={verdict}")[1:]})'
    return f'=IF(F{row}="","",IF({name}="","",{name}&". ")&{finding}&{size}&{departs})'


def _lots(page: Page, study: Study, working: Working, places: range) -> None:
    groups = working.groups
    each = [working.requirements.part(place, 1) for place in places]
    page.add(
        HEAD("Lot"), *(HEAD_RIGHT(f'=IF({r.link("C")}="","",{r.link("B")})') for r in each), lines=2
    )
    for lot in range(1, study.most_lots + 1):
        label = f"INDEX({groups.link('C')},MATCH({lot},{groups.link('H')},0))"
        page.add(
            LABEL(
                f'=IF(AND({READY},{lot}<=MAX({groups.link("H")})),IF({label}="","(none)",{label}),"")'
            ),
            *(NUMBER(_in_lot(groups, requirement, label)) for requirement in each),
        )
    page.add(
        style.KEY("Lots alike? p-value"), *(style.RESULT.places(3)(f"={r.link('H')}") for r in each)
    )
    page.add(style.NOTE("By the test"), *(style.NUMBER(f"={r.link('G')}") for r in each))
    page.gap()


def _in_lot(groups: Rows, requirement: Rows, label: str) -> str:
    ours = f"({groups.link('B')}={requirement.link('B')})*({groups.link('C')}={label})"
    failures, units = (f"SUMPRODUCT({ours}*{groups.link(column)})" for column in "DE")
    return f'=IF(OR($B#="",{requirement.link("C")}=""),"",{failures}&" in "&{units})'


def _chart(page: Page, data: Page, typed: Rows) -> None:
    each = (typed.part(place, 1) for place in range(typed.last - typed.first + 1))
    rows = chart_data.block(
        data,
        "Verification: the chart",
        ("Requirement", "Required", "Shown"),
        (
            [NUMBER(f'={r.link("B")}&""'), *(chart_data.plotted(r.link(c)) for c in "CI")]
            for r in each
        ),
    )
    x, y = (
        charts.axis("Requirement", major_gridlines={"visible": False}),
        charts.axis("Reliability", "0.0%"),
    )
    chart = charts.framed(page, {"type": "line"}, "What was shown, against what is required", x, y)
    bar = {"type": "long_dash", "size": 20, "fill": {"color": style.INK}, "border": {"none": True}}
    for name, column, look in (
        ("Required", "C", {"line": {"none": True}, "marker": bar}),
        ("Shown, at least", "D", charts.dots(style.ORANGE)),
    ):
        cells = {"categories": f"={rows.link('B')}", "values": f"={rows.link(column)}"}
        chart.add_series({"name": name, **cells, **look})
    page.charts(chart, rows=11)


def sheet(study: Study) -> SheetPlan:
    return SheetPlan(
        name=NAME,
        title="Verification report",
        purpose=f"A verdict on each requirement, from the results on the {unit_log.NAME} sheet.",
        widths=(170, 95, 95, 85, 85, 85, 85, 105, 165),
        write=partial(_write, study),
        job=jobs.VERIFY,
    )
