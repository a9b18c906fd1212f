"""Limits built on a normal quantile and a square root: Wilson's and its kin, and Wald's.

=B1/B2+NORMSINV(1-B3)*SQRT(B1/B2*(1-B1/B2)/B2) is Wald's upper limit.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import dropwhile, takewhile

import numpy as np

from xlbinom.batch.audit.algebra.candidate import Subject
from xlbinom.batch.audit.algebra.linear import LinearForm, form_of
from xlbinom.batch.audit.algebra.terms import TOTAL, Path, Term
from xlbinom.batch.audit.algebra.trials import is_computed
from xlbinom.batch.audit.recognisers.normal.comparison import Comparison
from xlbinom.batch.audit.recognisers.normal.deviates import deviates
from xlbinom.batch.audit.recognisers.normal.readings import (
    NORMAL_QUANTILES,
    has_two_samples,
    readings,
)
from xlbinom.batch.audit.recognisers.normal.worded import margin_in_words, sentence_round
from xlbinom.batch.audit.recognisers.recognition import Recognition

_SIDES = (False, True)


def recognise_normal(subject: Subject, path: Path) -> Recognition | None:
    if not _is_root(path[0]) or _is_no_deviation(path):
        return None
    with np.errstate(all="ignore"):
        return next(filter(None, _attempts(subject, path)), None)


def _attempts(subject: Subject, path: Path) -> Iterator[Recognition | None]:
    """From the surest kind of match to the loosest."""
    computed, sentence = tuple(takewhile(is_computed, path)), sentence_round(path)
    sums = [term for term in computed[1:] if _adds(term)]
    if not (sums or sentence):
        return
    within = sums[0] if sums else computed[-1]
    claims: list[Comparison] = []
    for reading in readings(subject, path[0].arguments[0], within):
        every = [
            Comparison(path, computed[-1], reading, z) for z in deviates(subject, within, reading)
        ]
        sound = filter(None, (each.sound(upper) for each, upper in _near_wald(every)))
        yield min(sound, key=lambda found: found.is_slip, default=None)
        if not reading.is_one_limit_for_many_samples:
            claims += [each for each in every if each.deviate.claims_confidence]
    yield from (each.rough(upper) for each, upper in _near_wald(claims))
    yield from (margin_in_words(each, sentence) for each in claims if sentence)
    # With r typed there are too few cases to tell a resemblance from chance.
    claims = [each for each in claims if not each.reading.r.is_constant]
    yield from (each.with_rounded_z(upper) for each, upper in _near_wald(claims))
    yield from (each.mistyped(upper) for each in claims for upper in _SIDES)
    yield from (each.resembling(upper) for each, upper in _near_wald(claims))


def _near_wald(comparisons: list[Comparison]) -> list[tuple[Comparison, bool]]:
    return [(each, upper) for each in comparisons for upper in _SIDES if each.near_wald[upper]]


def _adds(term: Term) -> bool:
    if term.name in ("+", "-"):
        return len(term.arguments) == 2
    return term.name == TOTAL or term.name in NORMAL_QUANTILES


def _is_no_deviation(path: Path) -> bool:
    """By its build alone, before any trial."""
    if any(map(_is_root, dropwhile(lambda term: not term.helper, path))):
        return True  # A helper cell under another root answers for itself.
    radicand = path[0].arguments[0]
    if len({term.key for term in radicand.below() if _is_root(term)}) > 1:
        return True
    form = form_of(radicand)
    squares = (
        term.name == "^" and term.arguments[1].constant == 2 and form.multiple(key) > 0
        for key, term in form.atoms.items()
    )
    return (bool(form.atoms) and all(squares)) or has_two_samples(radicand)


def _is_root(term: Term) -> bool:
    if term.name in ("^", "POWER") and len(term.arguments) == 2:
        return form_of(term.arguments[1]) == LinearForm(Fraction(1, 2))
    return term.name == "SQRT" and len(term.arguments) == 1
