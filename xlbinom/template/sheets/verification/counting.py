"""The working behind the Verification sheet: the log is tallied once, and the rest is looked up."""

from typing import NamedTuple

from xlbinom.spreadsheet.formula.address import column_letters
from xlbinom.stats.verification.words import FAILS, OPPOSITES, PASSES
from xlbinom.template.parts import chart_data, fields
from xlbinom.template.parts.chart_data import ANSWERED
from xlbinom.template.parts.page import Page, Rows
from xlbinom.template.parts.style import NUMBER
from xlbinom.template.sheets.verification import unit_log
from xlbinom.template.sheets.verification.study import Study
from xlbinom.worksheet.topics.verification import MOST_PORTABLE_TABLES

NO_NAME = "(no requirement)"
READY = 'Verify_Problem=""'


class Working(NamedTuple):
    groups: Rows
    """A row for each lot under each requirement: those in B and C, and its counts in D and E."""
    requirements: Rows
    """Name, whether it is sound, failures, units, lots, pooling method and p-value, and verdict."""


def work_out(data: Page, study: Study, typed: Rows) -> Working:
    """`typed` is the table of requirements on the Verification sheet."""
    groups = _groups(data, study)
    requirements = _requirements(data, groups, typed)
    data.workbook.define_name("Verify_Names", f"={requirements.link('B')}")
    _known_words(data, study)
    _obstacles(data, study, groups)
    return Working(groups, requirements)


def _groups(data: Page, study: Study) -> Rows:
    """One row more than the sheet can show, by which to know that there are too many."""
    data.heading("Verification: each lot under each requirement")
    titles = ("Requirement", "Lot", "Failures", "Units", "Unread", "Unlisted", "Lot's place")
    top = data.add(*map(NUMBER, titles)) + 1
    rows = Rows(data.sheet.name, top, top + len(study.requirements) * study.most_lots)
    for row in range(top, rows.last + 1):
        # An array formula repeats a single row all the way down, and is #N/A past several.
        # LibreOffice takes any two texts from an add-in's array for equal, until they are trimmed.
        repeats = "FALSE" if row == top else f"AND(TRIM(M#)=B${top},TRIM(N#)=C${top})"
        lots = f"C${top - 1}:C{row - 1}"
        is_new = f"SUMPRODUCT(({lots}=C#)*ISNUMBER(H${top - 1}:H{row - 1}))=0"
        data.add(
            NUMBER('=IF(F#="","",TRIM(M#))'),
            NUMBER('=IF(F#="","",TRIM(N#))'),
            NUMBER("=IF(ISNUMBER(P#)*ISNUMBER(F#),O#,0)"),
            NUMBER("=IF(ISNUMBER(P#)*ISNUMBER(F#),P#,0)"),
            NUMBER(f'=IF(IFERROR({repeats},TRUE),"",IF(ISNUMBER(P#),0,IF(ISERR(P#),1,"")))'),
            NUMBER('=IF(F#="",0,IF(SUMPRODUCT(--(Verify_Names=B#))=0,1,0))'),
            NUMBER(f'=IF(F#="","",IF({is_new},MAX(H${top - 1}:H{row - 1})+1,""))'),
        )
    tally = f"BINOM_TALLY(Verify_Results,Verify_Groups,{unit_log.WORDS})"
    data.array(top - 1, 12, rows.last - 1, 15, f'=IF({ANSWERED},{tally},"")')
    return rows


def _requirements(data: Page, groups: Rows, typed: Rows) -> Rows:
    titles = ("Name", "Sound", "Failures", "Units", "Lots", "Method", "p-value", "Verdict")
    rows = chart_data.block(data, "Verification: each requirement", titles, [])
    ours = f"({groups.cells('B')}=B#)"
    for place in range(typed.last - typed.first + 1):
        name, reliability, confidence, allowed = map(typed.part(place, 1).link, "BCDE")
        is_sound = (
            f"AND(IF(ISNUMBER({reliability}),{fields.FRACTION.test.format(reliability)},FALSE),"
            f"IF(ISNUMBER({confidence}),{fields.CONFIDENCE.test.format(confidence)},FALSE),"
            f"IF(ISNUMBER({allowed}),{fields.WHOLE.test.format(allowed)},ISBLANK({allowed})))"
        )
        row = data.add(
            NUMBER(f'=IF(C#="","{NO_NAME}",TRIM({name}))'),
            NUMBER(
                f'=IF(COUNTA({name},{reliability},{confidence},{allowed})=0,"",IF({is_sound},1,0))'
            ),
            *(NUMBER(f"=SUMPRODUCT({ours}*{groups.cells(column)})") for column in "DE"),
            NUMBER(f"=SUMPRODUCT({ours}*({groups.cells('E')}>0))"),
            NUMBER(),
            NUMBER(),
            NUMBER(f'=IF(AND({READY},E#>0),BINOM_VERDICT(D#,E#,{reliability},{confidence}),"")'),
        )
        _pooling(data, groups, row)
    return Rows(rows.sheet, rows.first, data.row - 1)


def _pooling(data: Page, groups: Rows, row: int) -> None:
    """The exact test, or the other where this edition cannot make it."""
    tested = f"({groups.cells('B')}=B{row})*({groups.cells('E')}>0)"
    counts = ",".join(f'IF({tested},{groups.cells(column)},"")' for column in "DE")
    is_exact = f"ISNUMBER(BINOM_HOMOGENEITY({counts}))"
    if data.edition.has_lambdas:
        rarer, bars = f"MIN(D{row},E{row}-D{row})", f"F{row}-1"
        is_exact = f"IFERROR(COMBIN({rarer}+{bars},{bars})<={MOST_PORTABLE_TABLES},FALSE)"
    method = f'=IF(AND({READY},F{row}>1),IF({is_exact},"exact","chi-square"),"")'
    data.array(row - 1, 6, row - 1, 6, method)
    data.array(row - 1, 7, row - 1, 7, f'=IF(G{row}="","",BINOM_HOMOGENEITY({counts},G{row}))')


def _known_words(data: Page, study: Study) -> None:
    count = unit_log.word_count(study)
    typed = [
        f"={unit_log.plain(f'INDEX({words},1,{place})')}"
        for words in unit_log.WORDS.split(",")
        for place in range(1, count + 1)
    ]
    rows = chart_data.block(data, "Verification: the words that are read", ("Word",), [])
    fails = rows.part(0, count).cells("B")
    opposites = [
        f'=IF(SUMPRODUCT(--({fails}="{one}"))>0,"{other}","")'
        for pair in OPPOSITES
        for one, other in (pair, pair[::-1])
    ]
    for word in (*typed, *opposites, *PASSES, *FAILS):
        data.add(NUMBER(word))
    data.workbook.define_name(
        "Verify_Known", f"={Rows(rows.sheet, rows.first, data.row - 1).link('B')}"
    )


def _obstacles(data: Page, study: Study, groups: Rows) -> None:
    once_each = 'BINOM_TALLY(IF(Verify_Serials="","","pass"),Verify_Units)'
    twice = f"IF({ANSWERED}*COUNTA(Verify_Serials),IFERROR(MAX(INDEX({once_each},0,4))-1,0),0)"
    unknown = (
        f'(TRIM(Verify_Results)<>"")*ISNA(MATCH({unit_log.plain("Verify_Results")},Verify_Known,0))'
    )
    formulas = {
        "Unread": f"SUM({groups.cells('F')})",
        "Unlisted": f"SUM({groups.cells('G')})",
        "Twice": twice if study.has_serials else "0",
        "FirstUnread": f'IF(Verify_Unread,IFERROR(MATCH(1,{unknown},0)+{unit_log.TOP - 1},""),"")',
    }
    row = chart_data.block(data, "Verification: what stands in the way", [*formulas], [[]]).first
    for column, (name, formula) in enumerate(formulas.items(), 1):
        data.array(row - 1, column, row - 1, column, f"={formula}")
        data.name(f"Verify_{name}", column_letters(column + 1), row)
