"""Which term is z, and the risk in one tail that it stands for.

NORMSINV(1-B3) stands for the risk B3, and a typed 1.96 for 0.025.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from xlbinom.batch.audit.algebra.arithmetic import CHI_SQUARE_QUANTILES
from xlbinom.batch.audit.algebra.candidate import Subject
from xlbinom.batch.audit.algebra.linear import LinearForm, form_of
from xlbinom.batch.audit.algebra.terms import LINK, Term
from xlbinom.batch.audit.algebra.trials import COUNT, Trials, is_computed
from xlbinom.batch.audit.recognisers.normal.readings import (
    NORMAL_QUANTILES,
    Reading,
    is_input,
    parts,
)

_MARGINS = frozenset({"CONFIDENCE", "CONFIDENCE.NORM"})
_TWO_TAILED = frozenset({"TINV", "T.INV.2T"})
_USUAL_RISKS = (0.2, 0.1, 0.075, 0.05, 0.025, 0.02, 0.01, 0.005, 0.0025, 0.001, 0.0005)
_USUAL_Z = -ndtri(_USUAL_RISKS)
_TRIAL_Z = np.resize([1.96, 1.2, 2.7, 1.645, 3.3, 0.9, 2.2], COUNT)
_MOST_GIVENS = 3
_HALF = Fraction(1, 2)


class Deviate(NamedTuple):
    alpha: LinearForm
    given: Term | None = None
    """z itself, if it is typed or looked up and not worked out from a chance."""
    claims_confidence: bool = True
    """One standard error does not, nor do a control chart's three."""
    power: int = 1
    """2 if what is given is z squared, such as a chi-square quantile."""
    square: Term | None = None
    """A second cell, in which z squared is typed."""

    def trials(self, reading: Reading) -> Trials:
        if self.given is None:
            return reading.ranges.with_risks(self.alpha)
        typed = self.given.constant is not None
        z = np.full(COUNT, self.given.constant) if typed else _TRIAL_Z**self.power
        values = {self.given.key: z} | ({self.square.key: z * z} if self.square else {})
        return reading.ranges.trials.with_values(values)

    @property
    def meant(self) -> LinearForm:
        """The risk for a piece of advice: whoever typed 1.96 meant 0.025."""
        if self.given and isinstance(z := self.given.constant, float):
            usual = [risk for risk in _USUAL_RISKS if abs(z + ndtri(risk)) < 0.0101]
            risk = usual[0] if usual else 0.025 if z == 2 else ndtr(-z)
            return LinearForm(Fraction(f"{risk:.2g}"))
        if self.given and self.given.name in _TWO_TAILED:
            return form_of(self.given.arguments[0]) * _HALF
        if self.given and self.given.name == "T.INV":
            return 1 - form_of(self.given.arguments[0])
        return self.alpha

    def explanation(self, alpha: LinearForm) -> str:
        """For a replacement that has NORMSDIST in it."""
        if self.given is None or alpha != self.alpha:
            return ""
        z, text = self.given.constant, self.given.operand_text
        text = text if self.power == 1 else f"SQRT({text})"
        words = f"; NORMSDIST(-{text}) is the risk in one tail for z={text}"
        if not isinstance(z, float):
            return words
        return f"{words}, {ndtr(-z):.6g}: writing {float(self.meant.constant):g} would move results"


def deviates(subject: Subject, within: Term, reading: Reading) -> list[Deviate]:
    """The likeliest first."""
    terms = parts(within)
    worked_out = [*_worked_out(subject, terms)]
    counts = {*reading.n.atoms, *(reading.share or reading.r).atoms}
    givens = [*{t.key: t for t in reversed(terms) if _could_be_z(t, counts)}.values()][::-1]
    # In IF(level=95,1.96,2.576) it is the whole choice that is z.
    inside = {part.key for t in givens for part in parts(t) if part.key != t.key}
    givens = [t for t in givens if t.key not in inside and not (worked_out and t.constant)]
    usual = [term for term in givens if not worked_out and _is_usual(subject, term)]
    if not (usual or worked_out or reading.share):
        usual = [term for term in givens if _is_two_errors(subject, term, terms)]
    apart = [
        Deviate(_tail(subject, z.operand_text), z, square=square)
        for z in usual
        for square in filter(is_input, terms)
        if square.key not in (z.key, *counts) and _is_its_square(subject, square, z)
    ]
    # 196 standard errors of a share are 1.96 of a percentage.
    hundredths = (t.constant / 100 for t in terms if isinstance(t.constant, float))
    scaled = [subject.term(f"{z:.10g}") for z in hundredths if 1.6 < z < 2.6 and not usual]
    scaled = [z for z in scaled if _is_usual(subject, z) and not worked_out]
    givens, usual = givens + scaled, usual + scaled
    givens = sorted(givens, key=lambda t: (t not in usual, t.constant is None))[:_MOST_GIVENS]
    found = [Deviate(_tail(subject, t.operand_text), t, t in usual) for t in givens]
    squares = [
        Deviate(_tail(subject, f"SQRT({t.text})"), t, False, 2) for t in givens if is_input(t)
    ]
    return worked_out + apart[:1] + found + squares


def _is_its_square(subject: Subject, square: Term, z: Term) -> bool:
    return subject.present(z) > 1 and abs(subject.present(square) - subject.present(z) ** 2) < 0.03


def _tail(subject: Subject, z: str) -> LinearForm:
    return form_of(subject.term(f"NORMSDIST(-{z})"))


def _worked_out(subject: Subject, terms: list[Term]) -> Iterator[Deviate]:
    negated = {t.arguments[0].key for t in terms if t.name in ("-", "ABS") and not t.arguments[1:]}
    for term in {t.key: t for t in terms if t.arguments and t.name != LINK}.values():
        if term.name in _MARGINS:
            yield Deviate(form_of(term.arguments[0]) * _HALF)
        elif (
            term.name in CHI_SQUARE_QUANTILES
            and is_computed(term)
            and term.arguments[-1].constant == 1
        ):
            chance = form_of(term.arguments[0])
            yield Deviate((1 - chance if term.name == "CHISQ.INV" else chance) * _HALF)
        elif term.name in NORMAL_QUANTILES:
            chance = form_of(term.arguments[0])
            if any(t.text.upper().startswith("RAND") for t in term.arguments[0].below()):
                continue  # A random draw.
            if subject.is_a_pasted_draw(term.arguments[0]):
                continue
            is_high = _is_high(subject, chance, otherwise=term.key not in negated)
            yield Deviate(1 - chance if is_high else chance)


def _is_high(subject: Subject, chance: LinearForm, otherwise: bool) -> bool:
    """Whether it is over one half. In a blank calculator only its form can tell."""
    present = subject.present_form(chance)
    if 0 < present < 1 and present != 0.5:
        return present > 0.5
    slope = sum(chance.multiples.values())
    if chance.constant == _HALF:
        return slope > 0
    return otherwise if abs(slope) in (1, Fraction(1, 100)) else chance.constant > _HALF


def _could_be_z(term: Term, counts: set[object]) -> bool:
    if term.constant is not None:
        return isinstance(term.constant, float) and 0.8 < term.constant < 4 and term.constant != 1
    if term.key in counts or term.is_range:
        return False
    chooses = (term.arguments[0] if term.name == LINK else term).name in ("IF", "IFS", "ROUND")
    return is_input(term) or (chooses and not any(t.key in counts for t in parts(term)))


def _is_usual(subject: Subject, term: Term) -> bool:
    z = subject.present(term)
    if term.constant is not None:
        return bool((abs(z - _USUAL_Z) < 0.0101).any())
    return not np.isfinite(z) or z == 0 or (0.8 < z < 4.5 and z not in (1, 2, 3))


def _is_two_errors(subject: Subject, term: Term, terms: list[Term]) -> bool:
    """Two standard errors are a rough 95%, but only round a sample's own share."""
    is_factor = any(t.name == "*" and term.key in (a.key for a in t.arguments) for t in terms)
    return is_factor and subject.present(term) == 2
