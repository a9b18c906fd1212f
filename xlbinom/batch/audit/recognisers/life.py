"""The factor L^shape by which running each unit for L lifetimes cuts a sample size.

In =LN(1-B4)/(B8^B9*LN(B5)), L is B8 and the shape is B9.
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from xlbinom.batch.audit.algebra.candidate import Subject
from xlbinom.batch.audit.algebra.linear import LinearForm, form_of
from xlbinom.batch.audit.algebra.products import Product, followed, logarithm_of, product_of
from xlbinom.batch.audit.algebra.terms import Term
from xlbinom.batch.audit.algebra.trials import COUNT, Trials
from xlbinom.numerics.rows import Floats

_LENGTHS = np.resize([1, 2, 1.5, 0.7, 3.1], COUNT)
SHAPES = np.resize([1, 2, 1.3, 0.8], COUNT)


class Life(NamedTuple):
    """The test runs for `tested`/`required` lifetimes. What is None is 1."""

    tested: Term | None = None
    required: Term | None = None
    shape: LinearForm = LinearForm(Fraction(1))

    def aimed(self, trials: Trials) -> Trials:
        for length, targets in ((self.tested, _LENGTHS), (self.required, _LENGTHS**2)):
            trials = trials.aimed(form_of(length), targets) if length else trials
        return trials.aimed(self.shape, SHAPES)

    def values(self, trials: Trials) -> tuple[Floats, Floats]:
        """The lifetimes and the shape."""
        top, bottom = (trials.of(t) if t else np.ones(COUNT) for t in (self.tested, self.required))
        with np.errstate(all="ignore"):
            return top / bottom, trials.of_form(self.shape)

    def arguments(self, subject: Subject, within: Term) -> list[str]:
        if self.required:
            top = self.tested.operand_text if self.tested else "1"
            lifetimes = f"{top}/{self.required.operand_text}"
        elif self.tested:
            lifetimes = subject.argument(form_of(self.tested), within)
        else:
            return []
        has_shape = self.shape != Life().shape
        return [lifetimes, *[subject.argument(self.shape, within)] * has_shape]


def life_in(over: list[Term], under: list[Term]) -> Life | None:
    """What the factors that are left of a sample size say, if they are no more than a life."""
    match [_power(term) for term in over], [_power(term) for term in under]:
        case [], []:
            return Life()
        case [], [(tested, shape)]:
            return Life(tested, None, shape)
        case [(base, shape)], [] if max(shape.multiples.values(), default=shape.constant) < 0:
            return Life(base, None, shape * -1)
        case [(base, shape)], [] if shape != Life().shape:
            if base.name == "/":
                required, tested = base.arguments
                return Life(tested, None if required.constant == 1 else required, shape)
            return Life(None, base, shape)
        case [(required, shape)], [(tested, other)] if shape == other:
            return Life(tested, required, shape)
    return None


def life_in_scale(factors: Product) -> tuple[Term, Term, Life] | None:
    """The risk, R and the life in -ln(risk)/(T/scale)^shape, with scale = t/(-ln(R))^(1/shape)."""
    if len(factors.over) != 1 or len(factors.under) != 1:
        return None
    risk, (base, shape) = logarithm_of(factors.over[0]), _power(factors.under[0])
    _, over, under = product_of(base)
    if risk and len(over) == 2 and len(under) == 1:
        for tested, root in (over, over[::-1]):
            if goal := logarithm_of(_power(root)[0]):
                return risk, goal, Life(tested, under[0], shape)
    return None


def _power(term: Term) -> tuple[Term, LinearForm]:
    power = followed(term)
    if power.name in ("^", "POWER") and len(power.arguments) == 2:
        return power.arguments[0], form_of(power.arguments[1])
    return term, Life().shape
