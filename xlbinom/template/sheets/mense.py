"""Mense's worked examples."""

from typing import NamedTuple

from xlbinom.template.parts import by_hand, chart_data, jobs, style
from xlbinom.template.parts.checks import (
    COMPARISON_WIDTHS,
    Figure,
    agree,
    check,
    compare,
    printed,
    rounds_to,
    tally,
)
from xlbinom.template.parts.page import Page, Pages, Rows, SheetPlan
from xlbinom.template.parts.style import (
    CODE,
    COUNT,
    HEAD,
    HEAD_CENTRE,
    HEAD_RIGHT,
    LABEL,
    NOTE,
    NUMBER,
    PROBABILITY,
    PROBABILITY_RESULT,
    Entry,
)
from xlbinom.template.sheets import mense_appendices


class Bound(NamedTuple):
    """Four routes to one bound, as formulas in {r}, {n}, {alpha} and the bound {p}."""

    label: str
    ours: str
    by_finv: str
    by_betainv: str
    tail_sum: str


_LOWER = Bound(
    "Lower bound",
    '=BINOM_CI_LOWER({r},{n},{alpha},"exact")',
    by_hand.LOWER,
    "=1-BETAINV(1-{alpha},{n}-{r}+1,{r})",
    "=1-BINOMDIST({r}-1,{n},{p},TRUE)",
)
_UPPER = Bound(
    "Upper bound",
    '=BINOM_CI_UPPER({r},{n},{alpha},"exact")',
    by_hand.UPPER,
    "=1-BETAINV({alpha},{n}-{r},{r}+1)",
    "=BINOMDIST({r},{n},{p},TRUE)",
)


def _write(page: Page, pages: Pages) -> None:
    _example(page, "Two failures in 20 trials: 95% bounds", (2, 20, 0.05), "0.0181", "0.2826")
    example = _example(
        page, "Two failures in 40 trials: an 80% interval", (2, 40, 0.1), "0.013375", "0.127628"
    )
    _steps(page, *example)
    _ends(page)
    _formulas(page)
    mense_appendices.write(page, pages[chart_data.SHEET.name])


def _head(*titles: str) -> list[Entry]:
    return [HEAD("Quantity"), *map(HEAD_RIGHT, titles), HEAD_CENTRE("Check")]


def _example(
    page: Page, title: str, case: tuple[int, int, float], lower: str, upper: str
) -> tuple[dict[str, str], Rows]:
    page.heading(title)
    r, n, alpha = case
    row = page.add(
        LABEL("Failures r"),
        COUNT(r),
        NUMBER("Trials n"),
        COUNT(n),
        NUMBER("Alpha, each tail"),
        NUMBER(alpha),
        LABEL(),
    )
    given = {"r": f"$C${row}", "n": f"$E${row}", "alpha": f"$G${row}"}
    rows = page.table(
        _head("Printed", "xlbinom", "By FINV", "By BETAINV", "Binomial sum"),
        [_bound_row(_LOWER, given, lower), _bound_row(_UPPER, given, upper)],
    )
    tally(page, rows, "H")
    return given, rows


def _bound_row(bound: Bound, given: dict[str, str], figure: str) -> list[Entry]:
    ours, *native = (formula.format(**given, p="D#") for formula in bound[1:])
    return [
        LABEL(bound.label),
        printed(figure),
        PROBABILITY_RESULT(ours),
        *map(PROBABILITY, native),
        check(
            rounds_to("D#", "C#", figure),
            agree("D#", "E#"),
            agree("D#", "F#"),
            agree("G#", given["alpha"]),
        ),
    ]


def _steps(page: Page, given: dict[str, str], bounds: Rows) -> None:
    page.heading("The same example: its F values, and the normal approximation")
    low, high = page.row + 3, page.row + 4
    widths = (f"=({c}{high}-{c}{low})/({c}{bounds.last}-{c}{bounds.first})" for c in "DE")
    figures = (
        by_hand.lower_f("F(78, 4)", "3.783"),
        by_hand.upper_f("F(6, 76)", "1.853"),
        *by_hand.normal_limits("0.006", "0.094"),
        Figure("Width, normal / exact", "0.77", next(widths), next(widths), "Too narrow by 23%"),
    )
    compare(page, figures, given | {"lower": f"D{bounds.first}", "upper": f"D{bounds.last}"})
    page.add(
        LABEL("Normal lower, as typeset"),
        printed("0.006"),
        LABEL(),
        PROBABILITY("=0.05-1.282*SQRT(0.1*0.9/40)"),
        NOTE("With 0.1 * 0.9 under the root", 2),
        LABEL(),
    )
    page.paragraph(
        "A slip in the note: its working shows 0.1 * 0.9 under the root, which would make the "
        "lower limit negative. The limits that it prints are right, and come from 0.05 * 0.95.",
        style.ASIDE,
    )


def _ends(page: Page) -> None:
    page.heading("No failures, or nothing but failures: where the hand formulas stop")
    page.paragraph(
        "The errors below are meant: FINV and BETAINV refuse zero degrees of freedom. "
        "Each row has 20 trials and alpha = 0.05."
    )
    cases = (
        (_LOWER, 0, "=0"),
        (_UPPER, 0, "=1-0.05^(1/20)"),
        (_LOWER, 20, "=0.05^(1/20)"),
        (_UPPER, 20, "=1"),
    )
    rows = page.table(
        _head("Failures r", "xlbinom", "By FINV", "By BETAINV", "Closed form"),
        [_end_row(*case) for case in cases],
    )
    tally(page, rows, "H")
    page.worksheet.ignore_errors({"eval_error": f"E{rows.first}:F{rows.last}"})


def _end_row(bound: Bound, r: int, closed_form: str) -> list[Entry]:
    ours, *native = (formula.format(r="C#", n=20, alpha=0.05) for formula in bound[1:4])
    return [
        LABEL(bound.label),
        COUNT(r),
        PROBABILITY_RESULT(ours),
        *map(PROBABILITY, (*native, closed_form)),
        check(agree("D#", "G#")),
    ]


def _formulas(page: Page) -> None:
    page.heading("The formulas in these tables")
    words = {"r": "r", "n": "n", "alpha": "alpha", "p": "bound"}
    for bound in (_LOWER, _UPPER):
        for route, formula in zip(("xlbinom", "FINV", "BETAINV", "sum"), bound[1:], strict=True):
            page.add(LABEL(f"{bound.label}: {route}"), CODE(formula.format(**words), 6))
    page.paragraph(
        "The binomial sum is the proof. At the true bound, the chance of a result at least as "
        "extreme as the one seen comes to alpha.",
        style.ASIDE,
    )


SHEET = SheetPlan(
    name="Mense",
    title="Mense's examples, reproduced",
    purpose="A. Mense, Derivation of Nonparametric Confidence Bounds for Proportion: "
    "each printed figure beside xlbinom and the hand formulas.",
    widths=COMPARISON_WIDTHS,
    write=_write,
    job=jobs.PAPERS,
)
