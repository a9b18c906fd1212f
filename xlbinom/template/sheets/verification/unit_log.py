"""The sheet that a log is pasted into, with a mark on each row that stands in a verdict's way."""

from functools import partial

from xlbinom.spreadsheet.formula.address import LAST_ROW, column_letters
from xlbinom.stats.verification.words import IGNORED
from xlbinom.template.parts import jobs, style
from xlbinom.template.parts.cell_writing import Records
from xlbinom.template.parts.page import Page, Pages, SheetPlan
from xlbinom.template.sheets.verification.study import Study

NAME = "Unit log"
TOP = 11
WORDS = "Verify_FailWords,Verify_PassWords,Verify_SkipWords"
_SPARE_WORDS = 3


def word_count(study: Study) -> int:
    return max(_SPARE_WORDS, len(study.fail), len(study.pass_), len(study.skip))


def plain(cells: str) -> str:
    """Formula text for a word as BINOM_TALLY compares it. It serves only to mark the rows."""
    for mark in IGNORED:
        cells = f'SUBSTITUTE({cells},"{mark}","")'
    return f"LOWER({cells})"


def _write(study: Study, page: Page, pages: Pages) -> None:
    page.paragraph('=IF(Verify_Problem="","",Verify_Problem)', style.WARNING, lines=2)
    count = word_count(study)
    for label, name, words in (
        ("More words for a failure", "Fail", study.fail),
        ("More words for a pass", "Pass", study.pass_),
        ("Words for no test, such as N/T", "Skip", study.skip),
    ):
        typed = map(style.INPUT_WORDS, [*words, *[None] * (count - len(words))])
        row = page.add(style.LABEL(label), *typed)
        _name(page, f"{name}Words", f"$C${row}:${column_letters(2 + count)}${row}")
    page.paragraph(
        "Pass, fail, OK, NG, accept, reject and the like are known. For 0 and 1, or yes and no, "
        "give the one that means a failure.",
        style.ASIDE,
    )
    page.gap()
    first = "Serial number" if study.has_serials else "Row in the file"
    assert page.add(*map(style.HEAD, (first, "Requirement", "Lot", "Result"))) == TOP - 1
    last = TOP + study.most_units - 1
    for name, ends in {
        "Serials": "BB",
        "Requirements": "CC",
        "Results": "EE",
        "Units": "BC",
        "Groups": "CD",
    }.items():
        _name(page, name, f"${ends[0]}${TOP}:${ends[1]}${last}")
    _name(page, "Beyond", f"$B${last + 1}:$E${min(last + 100_000, LAST_ROW)}")
    _mark_rows(page, last)
    page.worksheet.freeze_panes(TOP - 1, 0)
    page.worksheet.repeat_rows(TOP - 2)


def _name(page: Page, name: str, cells: str) -> None:
    page.workbook.define_name(f"Verify_{name}", f"='{NAME}'!{cells}")


def _mark_rows(page: Page, last: int) -> None:
    """By formats, which cost nothing until a row is in view."""
    serial, requirement, result = (f"TRIM(${column}{TOP})" for column in "BCE")
    alike = f"(TRIM(Verify_Serials)={serial})*(TRIM(Verify_Requirements)={requirement})"
    for column, when, condition, note in (
        ("B", f'Verify_Twice*({serial}<>"")', f"SUMPRODUCT({alike})>1", "twice"),
        (
            "C",
            f'Verify_Unlisted*({result}<>"")',
            f"SUMPRODUCT(--(Verify_Names={requirement}))=0",
            "not listed",
        ),
        (
            "E",
            f'Verify_Unread*({result}<>"")',
            f"SUMPRODUCT(--(Verify_Known={plain(result)}))=0",
            "not read",
        ),
    ):
        shown = ";".join(f'{code}"  ({note})"' for code in ("General", "-General", "General", "@"))
        look = style.BAD | {"num_format": shown}
        page.highlight(
            f"{column}{TOP}:{column}{last}", f"=IFERROR(IF({when},{condition}),TRUE)", look
        )


def sheet(study: Study) -> SheetPlan:
    return SheetPlan(
        name=NAME,
        title="Unit log",
        purpose=f"For Verification: paste a row for each unit, up to {study.most_units:,}.",
        widths=(240, 200, 160, 200),
        write=partial(_write, study),
        job=jobs.VERIFY,
        grows=True,
        records=Records(TOP, study.log),
    )
