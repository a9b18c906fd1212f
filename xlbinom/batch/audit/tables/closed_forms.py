"""A confidence by BINOMDIST, and a success run's bound that ignores the failures beside it.

=(1-D2)^(1/C2) is right only while the failures in B2 are zero.
"""

from collections.abc import Iterator
from itertools import groupby

from xlbinom.batch.audit.algebra.candidate import Stretch, Subject
from xlbinom.batch.audit.algebra.linear import form_of
from xlbinom.batch.audit.algebra.terms import Path, Term, paths
from xlbinom.batch.audit.recognisers.recognition import Recognition, replacing
from xlbinom.batch.audit.slips import Slip
from xlbinom.batch.audit.tables.labelled import failures_beside
from xlbinom.spreadsheet.evaluator import Span
from xlbinom.spreadsheet.formula.address import cell_name, column_letters
from xlbinom.spreadsheet.formula.parser import parse

_EXACTLY = Slip(
    "not cumulative",
    "BINOMDIST is given FALSE, so it counts exactly r failures, where a confidence needs r or "
    "fewer",
)
_ONE_OFF = Slip("count off", "BINOMDIST is given one failure more or fewer than were seen")
_IGNORED = Slip(
    "failures ignored", "this bound holds only for a test with no failures, and this one had some"
)
Runs = Iterator[tuple[range, Recognition]]


def confidences(stretch: Stretch) -> Runs:
    subject = Subject(stretch, stretch.rows[0])
    for path in _own_paths(stretch):
        call, *outer = path
        if call.name not in ("BINOMDIST", "BINOM.DIST") or len(call.arguments) != 4:
            continue
        if not (outer and outer[0].name == "-" and outer[0].arguments[0].constant == 1):
            continue
        r, n, failing, cumulative = call.arguments
        is_cumulative = subject.present(cumulative)
        if cumulative.is_reference or not subject.present(failing) <= 0.5:
            continue  # With a reliability there, it counts passes.
        slip = None if is_cumulative else _EXACTLY
        if r.name in ("+", "-") and r.arguments[-1].constant == 1 and r.arguments[0].is_reference:
            r, slip = r.arguments[0], slip or _ONE_OFF
        forms = form_of(r), form_of(n), 1 - form_of(failing)
        new = f"BINOM_CONFIDENCE({','.join(subject.argument(form, call) for form in forms)})"
        about = slip or "the confidence in a reliability"
        yield stretch.rows, replacing(tuple(outer), new, about, is_slip=bool(slip))
        return


def ignored_failures(stretch: Stretch) -> Runs:
    subject, sheet, top = Subject(stretch, stretch.rows[0]), stretch.sheet, stretch.rows[0]
    for path in _own_paths(stretch):
        risk, n = _root_of(path[0]) or (None, None)
        if not (risk and n and n.is_reference and (units := _place(stretch, n))):
            continue
        if risk.name in ("/", "*") or not (found := failures_beside(sheet, *units[:2])):
            continue
        read = (_place(stretch, term) for term in subject.root.below() if term.is_reference)
        if found in (place[:2] for place in read if place):
            continue
        moves = units[2] and len(stretch.rows) > 1
        failures = cell_name(*found)
        if not moves and len(stretch.rows) > 1:
            failures = f"{column_letters(found[1])}${found[0]}"
        level = subject.argument(1 - form_of(risk), path[0])
        new = f"BINOM_RELIABILITY({failures},{n.text},{level})"
        columns = [stretch.evaluate(x, stretch.rows).values for x in (failures, n.text, risk.text)]
        for is_wrong, run in groupby(zip(*columns, strict=True), lambda row: _had_failures(*row)):
            rows = range(top, top := top + len([*run]))
            if is_wrong:
                yield rows, replacing(path, new, _IGNORED, is_slip=True)
        return


def _own_paths(stretch: Stretch) -> Iterator[Path]:
    return (path for path in paths(stretch.expansion.root) if path[0].span and path[0].name)


def _root_of(term: Term) -> tuple[Term, Term] | None:
    """x and n, of x^(1/n), POWER(x,1/n) or EXP(LN(x)/n)."""
    if not term.arguments or (last := term.arguments[-1]).name != "/":
        return None
    over, n = last.arguments
    if term.name in ("^", "POWER") and over.constant == 1:
        return term.arguments[0], n
    return (over.arguments[0], n) if (term.name, over.name) == ("EXP", "LN") else None


def _place(stretch: Stretch, term: Term) -> tuple[int, int, bool] | None:
    """The row and column of the one cell of this sheet that it names, and whether that moves."""
    row = stretch.rows[0]
    span = stretch.evaluator.bind(parse(term.text), stretch.sheet, row, stretch.block.area.left)
    if isinstance(span, Span) and span.is_cell and span.sheet is stretch.sheet:
        return span.at(row).area.top, span.left, span.moves
    return None


def _had_failures(r: object, n: object, risk: object) -> bool:
    """A root of many digits is some rate, and no risk that anyone chose."""
    if not (isinstance(r, float) and isinstance(n, float) and isinstance(risk, float)):
        return False
    is_chosen = 0 < risk <= 0.5 and abs(risk - round(risk, 4)) < 1e-12
    return is_chosen and r.is_integer() and n.is_integer() and 0 < r <= n
