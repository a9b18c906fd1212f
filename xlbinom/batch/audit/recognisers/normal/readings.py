"""The evidence that a square root is about r events in n trials: it holds p(1-p).

SQRT(B1/B2*(1-B1/B2)/B2) is read as r=B1 and n=B2.
"""

import re
from collections.abc import Hashable, Iterable, Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations, islice, product
from typing import NamedTuple

import numpy as np

from xlbinom.batch.audit.algebra.candidate import Subject
from xlbinom.batch.audit.algebra.linear import LinearForm, form_of
from xlbinom.batch.audit.algebra.terms import Term
from xlbinom.batch.audit.algebra.trials import COUNT, CountTrials, Trials, is_computed

NORMAL_QUANTILES = frozenset({"NORMSINV", "NORM.S.INV", "NORMINV", "NORM.INV"})
_DEVIATES = ("NORMSINV", "NORM.S.INV", "CHI")
UNITS = (100, 1000, 10_000, 100_000, 1_000_000)
_MOST_INPUTS = 10
_MOST_READINGS = 40
_IN_ITS_ROW = re.compile(r"(^|[!$])[A-Z]{1,3}\d+$|\[@|#This Row")


class Reading(NamedTuple):
    r: LinearForm
    n: LinearForm
    ranges: CountTrials
    share: LinearForm | None
    """The input that stands for r/n, if the formula has no r."""

    @property
    def is_one_limit_for_many_samples(self) -> bool:
        """A fixed share with each row's own n draws a control chart or a funnel plot."""
        shares = self.share.atoms.values() if self.share else ()
        is_fixed = any(p.is_reference and not _IN_ITS_ROW.search(p.text) for p in shares)
        is_mean = any(p.name == "AVERAGE" for p in shares)
        sizes = self.n.atoms.values()
        if is_mean:  # Of the samples' shares, unless n counts the same cells.
            return not any(size.name in ("COUNT", "COUNTA", "ROWS") for size in sizes)
        return is_fixed and any(_IN_ITS_ROW.search(size.text) for size in sizes)


def readings(subject: Subject, radicand: Term, within: Term) -> Iterator[Reading]:
    """Each r and n in `within` for which the radicand is an arch over r from 0 to n."""
    if not (form_of(radicand).is_constant or _meets_itself(radicand)):
        return
    terms = parts(within)
    if len({term.key for term in terms if is_input(term)}) > _MOST_INPUTS:
        return
    under_root = {term.key for term in parts(radicand)}
    for r, n, share in islice(_candidates(subject, terms, under_root), _MOST_READINGS):
        ranges = CountTrials(subject, r, n, share)
        if r.is_constant or _is_an_arch(radicand, ranges):
            yield Reading(r, n, ranges, share)


def parts(term: Term) -> list[Term]:
    """The term and those under it, but not inside an input or a normal quantile's chance."""
    found, seen = [term], {term}
    for part in found:
        inner = part.arguments[part.name in NORMAL_QUANTILES :] if is_computed(part) else ()
        found += [argument for argument in inner if argument not in seen]
        seen.update(inner)
    return found


def is_input(term: Term) -> bool:
    return term.constant is None and not is_computed(term)


def past_blank_guards(trials: Trials, within: Term) -> Trials:
    """With each test that only blanks an unused row, as IF(A2="","",...) does, set to pass."""
    passed: dict[Hashable, set[float | None]] = {}
    for guard in parts(within):
        if guard.name == "IF" and len(guard.arguments) == 3:
            test, *branches = guard.arguments
            blank = [isinstance(b.constant, str) or b.name == "NA" for b in branches]
            is_guard = sum(blank) == 1 and any(map(_asks_if_fit, test.below()))
            passed.setdefault(test.key, set()).add(float(blank[1]) if is_guard else None)
    # A test that also chooses between two numbers is no mere guard.
    alone = {key: ways.pop() for key, ways in passed.items() if len(ways) == 1}
    return trials.with_values({key: np.full(COUNT, x) for key, x in alone.items() if x is not None})


def without_rounding(trials: Trials, within: Term) -> Trials:
    for term in reversed(parts(within)):
        if term.name == "ROUND" and term.arguments and not trials.gives(term):
            trials = trials.with_values({term.key: trials.of(term.arguments[0])})
    return trials


def _asks_if_fit(term: Term) -> bool:
    asks = term.name in ("ISBLANK", "ISNUMBER", "ISTEXT", "ISNA", "COUNT", "COUNTA", "LEN")
    return asks or isinstance(term.constant, str) or is_threshold(term)


def is_threshold(term: Term) -> bool:
    """Such as r<5, by which small counts are withheld."""
    compared = term.arguments if term.name in ("<", "<=", ">", ">=") else ()
    return any(isinstance(t.constant, float) and t.constant > 1 for t in compared)


def has_two_samples(radicand: Term) -> bool:
    """Whether it adds two variances that share no input, as the error of a difference does."""
    summands = [parts(atom) for atom in form_of(radicand).atoms.values()]
    variances = [
        {term.key for term in terms if is_input(term)}
        for terms in (summands if len(summands) > 1 else ())
        if any(term.name == "-" for term in terms) and _meets_itself(terms[0])
    ]
    return any(a.isdisjoint(b) for a, b in combinations(filter(None, variances), 2))


def _meets_itself(radicand: Term) -> bool:
    """A cheap first test: in p(1-p), however it is written, an input is on both sides of a sign."""

    @cache
    def inputs(term: Term) -> frozenset[Hashable]:
        if not is_computed(term):
            return frozenset([term.key] if is_input(term) or _is_a_size(form_of(term)) else [])
        return frozenset().union(*map(inputs, term.arguments))

    pairs = (t.arguments for t in parts(radicand) if t.name in ("*", "/", "-"))
    return any(
        len(pair) == 2 and pair[0].key != pair[1].key and inputs(pair[0]) & inputs(pair[1])
        for pair in pairs
    )


def _candidates(
    subject: Subject, terms: list[Term], under_root: set[Hashable]
) -> Iterator[tuple[LinearForm, LinearForm, LinearForm | None]]:
    forms = distinct(form_of(term) for term in terms if not isinstance(term.constant, str))
    # COUNTA(A:A)-1 is a count, but what is added to one is an adjustment, as in r+2 and n+4.
    sums = [f for f in forms if _is_a_count(f) and (f.is_constant or f.constant <= 0)]
    sums.sort(key=lambda form: (form.is_constant, len(form.atoms), abs(form.constant)))
    sums.sort(key=lambda form: not _is_less_a_heading(form))
    sizes = [n for n in sums if _is_a_size(n)]
    events = [r for r in sums if r.atoms and set(r.atoms) <= under_root]
    yield from ((r, n, None) for r in events for n in sizes if not set(n.atoms) <= set(r.atoms))
    for term in terms:
        if term.name == "/" and (n := form_of(term.arguments[1])) in sizes:
            r = form_of(term.arguments[0])
            if r.is_constant and r.is_whole and term.key in under_root and r.constant >= 0:
                yield r, n, None
    typed = [f for f in forms if f.is_constant and 0 < f.constant < 1 and 1 - f in forms]
    for share, n in product(typed, sizes):
        r = n * share.constant
        if r.is_constant and r.is_whole and r * 2 != n:
            yield r, n, None
    units = [1, *(unit for unit in UNITS if any(term.constant == unit for term in terms))]
    for share, n in _shares(subject, [t for t in terms if t.key in under_root], events, sizes):
        for unit in units:
            is_possible = not unit < subject.present_form(share) < np.inf
            if is_possible and not _is_a_hypothesis(subject, share, n, unit):
                r = _events(subject, share, n, unit, terms[0])
                yield r, n, share * Fraction(1, unit)


def _is_a_hypothesis(subject: Subject, share: LinearForm, n: LinearForm, unit: int) -> bool:
    """A typed share beside counts that make up n, none of which is that share of it."""
    counts = [subject.present(atom) for atom in n.atoms.values()]
    p = subject.present_form(share) / unit
    if (
        len(counts) < 2
        or any(atom.name for atom in share.atoms.values())
        or not sum(counts) * p > 0
    ):
        return False
    is_a_sum = all(multiple == 1 for multiple in n.multiples.values()) and not n.constant
    return is_a_sum and all(abs(count / sum(counts) - p) > (p != 0.5) * 0.0051 for count in counts)


def _shares(
    subject: Subject, terms: list[Term], inputs: list[LinearForm], sizes: list[LinearForm]
) -> Iterator[tuple[LinearForm, LinearForm]]:
    """What may stand for r/n, each with its n."""
    for typed in (p for p in inputs if len(p.atoms) == 1 and not p.constant):
        yield from ((typed, n) for n in sizes if not set(typed.atoms) & set(n.atoms))
    # The same n may be written twice: as COUNT(A:A) or 40 here, and as a cell that holds it there.
    for quotient in (term for term in terms if term.name == "/"):
        under, share = form_of(quotient.arguments[1]), form_of(quotient)
        for n in sizes if under in sizes and len(share.atoms) == 1 else ():
            spelt_out = any(_is_spelt_out(form) for form in (under, n))
            if spelt_out and n != under and subject.present_form(n) == subject.present_form(under):
                yield share, n


def _is_spelt_out(form: LinearForm) -> bool:
    return len(form.atoms) != 1 or any(atom.name for atom in form.atoms.values())


def _events(
    subject: Subject, typed: LinearForm, n: LinearForm, unit: int, within: Term
) -> LinearForm:
    share, size = (subject.term(subject.argument(form, within)) for form in (typed, n))
    is_mean = (share.name, size.name, unit) == ("AVERAGE", "COUNT", 1)
    if is_mean and [t.key for t in share.arguments] == [t.key for t in size.arguments]:
        return form_of(subject.term(f"SUM({','.join(t.text for t in share.arguments)})"))
    per = f"/{unit}" * (unit > 1)
    return form_of(subject.term(f"{share.operand_text}*{size.operand_text}{per}"))


def _is_a_count(form: LinearForm) -> bool:
    plain = all(abs(m) == 1 for m in form.multiples.values())
    positive = max(form.multiples.values(), default=form.constant) > 0
    return form.is_whole and plain and positive and all(map(is_input, form.atoms.values()))


def _is_a_size(form: LinearForm) -> bool:
    return not form.is_constant or (form.is_whole and form.constant > 4)


def _is_less_a_heading(form: LinearForm) -> bool:
    return form.constant < 0 and all(t.name in ("COUNTA", "ROWS") for t in form.atoms.values())


def _is_an_arch(radicand: Term, ranges: CountTrials) -> bool:
    """Whether, for one n, the radicand is a parabola in r with its top at n/2."""
    trials = past_blank_guards(ranges.trials, radicand)
    others = (t for t in parts(radicand) if is_input(t) or t.name.startswith(_DEVIATES))
    trials = trials.with_values({t.key: np.full(COUNT, 1.9) for t in others if not trials.gives(t)})
    n = ranges.n[np.argmin(abs(ranges.n - 150))]
    rows = ranges.inner & (ranges.n == n)
    r, heights = ranges.r[rows], without_rounding(trials, radicand).of(radicand)[rows]
    if len(set(r)) < 4 or not np.isfinite(heights).all() or not np.ptp(heights):
        return False
    offsets, heights = r / n - 0.5, (heights - heights.min()) / np.ptp(heights)
    bend, slope, top = np.polyfit(offsets, heights, 2)
    fits = np.allclose((bend * offsets + slope) * offsets + top, heights, atol=1e-5)
    return bool(fits and bend < 0 and abs(slope / (2 * bend)) * n < 1.1)


def distinct(forms: Iterable[LinearForm]) -> list[LinearForm]:
    return [*{(f.constant, frozenset(f.multiples.items())): f for f in forms}.values()]
