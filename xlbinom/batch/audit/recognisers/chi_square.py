"""Chi-square approximations of reliability and of sample size.

The same quantile gives the exact limits of a Poisson rate, an MTBF and a variance. Only what is
done with it tells them apart: one minus its share of n, or a division by one minus R.
=1-CHIINV(B3,2*B1+2)/(2*B2) is such an approximation; =2*B7/CHIINV(B3,2*B1+2) is an MTBF.
"""

from fractions import Fraction
from itertools import takewhile

import numpy as np

from xlbinom.batch.audit.algebra.arithmetic import CHI_SQUARE_QUANTILES, same
from xlbinom.batch.audit.algebra.candidate import Subject
from xlbinom.batch.audit.algebra.linear import LinearForm, form_of
from xlbinom.batch.audit.algebra.products import (
    Product,
    followed,
    is_product,
    logarithm_of,
    product_of,
)
from xlbinom.batch.audit.algebra.terms import LINK, Path, Term
from xlbinom.batch.audit.algebra.trials import COUNT, Trials, is_computed
from xlbinom.batch.audit.recognisers.chances import is_median, is_random, is_unfilled, lies_high
from xlbinom.batch.audit.recognisers.life import Life, life_in
from xlbinom.batch.audit.recognisers.limits import Limit
from xlbinom.batch.audit.recognisers.recognition import Recognition, replacing
from xlbinom.batch.audit.screen.traits import ROUNDING_PREFIXES
from xlbinom.batch.audit.slips import Slip

_HALF = Fraction(1, 2)


def recognise_chi_square(subject: Subject, path: Path) -> Recognition | None:
    call = path[0]
    if not _scale(call) or is_random(call):
        return None
    chance, events = map(form_of, call.arguments[:2])
    events *= _HALF if call.name in CHI_SQUARE_QUANTILES else 1
    if not events.is_whole or (events.is_constant and events.constant < 1):
        return None
    if chance.is_constant and is_median(subject, chance):
        return None
    below = chance if call.name not in ("CHIINV", "CHISQ.INV.RT") else 1 - chance
    is_high = lies_high(subject, below) is not False
    alpha = 1 - below if is_high else below
    has_one_more = events.constant > 0 and (is_high or not events.is_constant)
    r = events - 1 if has_one_more else events
    return _sample_size(subject, path, r, 1 - alpha) or _reliability(
        subject, path, r, alpha, upper=has_one_more or is_high
    )


def _scale(call: Term) -> Fraction:
    """A chi-square quantile is a gamma quantile with a scale of 2. Anything else gives 0."""
    if call.name in ("GAMMAINV", "GAMMA.INV") and len(call.arguments) == 3:
        scale = call.arguments[2].constant
        return Fraction(scale) if scale in (1, 2) else Fraction()
    return Fraction(2 * (call.name in CHI_SQUARE_QUANTILES and len(call.arguments) == 2))


def _slip(wanted: str) -> Slip:
    why = "which is made for failures in a time, not in n trials"
    return Slip("chi-square", f"it is the chi-square approximation of {wanted}, {why}")


def _reliability(
    subject: Subject, path: Path, r: LinearForm, alpha: LinearForm, *, upper: bool
) -> Recognition | None:
    """1-m/n, with m half the quantile, as a share or in per cent.

    Not exp(-m/n): that is the exact limit for one hour of a test of n hours.
    """
    outer = [*takewhile(is_computed, path[1:])]
    if not any(term.name == "-" for term in outer):
        return None
    means = np.linspace(0.01, 0.1, COUNT)
    trials = Trials(subject).with_values({path[0].key: float(_scale(path[0])) * means})
    trials = trials.with_other_inputs_varied(outer[-1])
    for index, term in enumerate(outer, 1):
        if term.name not in ("-", "+", "/"):
            continue
        for n in _sizes(subject, term, r):
            with np.errstate(all="ignore"):
                share = means / trials.of_form(n)
                targets = [(1 - share, ""), (100 - 100 * share, "100*")]
            for target, scale in targets:
                if same(trials.of(term), target).all():
                    call = Limit(upper, r, n, alpha).complement().written(subject, term)[0]
                    call = f"{scale}({call})" if scale and call[0] == "1" else scale + call
                    return replacing(path[index:], call, _slip("reliability"), is_slip=True)
    return None


def _sizes(subject: Subject, term: Term, r: LinearForm) -> list[LinearForm]:
    """Units times hours, or a fractional total, is a time on test."""
    divisors = (form_of(t.arguments[1]) for t in term.below() if t.name == "/")
    return [
        n
        for divisor in divisors
        for n in (divisor, divisor * _HALF)
        if n.is_whole
        and n != r
        and (n.atoms or n.constant > 2)
        and not any(atom.is_operator for atom in n.atoms.values())
        and not subject.present_form(n) % 1 > 0
    ]


def _sample_size(
    subject: Subject, path: Path, r: LinearForm, level: LinearForm
) -> Recognition | None:
    index = len([*takewhile(is_product, path[1:])])
    number, over, under = product_of(path[index])
    others = [term for term in over if followed(term) is not followed(path[0])]
    found = len(others) < len(over) and _goal(Product(number * _scale(path[0]) / 2, others, under))
    if not found:
        return None
    goal, life = found
    if any(atom.is_operator for atom in goal.atoms.values()):
        return None
    if not (0.5 <= subject.present_form(goal) < 1 or is_unfilled(subject, goal)):
        return None
    arguments = [subject.argument(form, path[index]) for form in (goal, level, r)]
    call = f"BINOM_SAMPLE_SIZE({','.join(arguments + life.arguments(subject, path[index]))})"
    # The rounding goes too, and so does the r/2 that Scheffe and Tukey add.
    for term in path[index + 1 :]:
        added = form_of(term) - form_of(path[index])
        if not (term.name == LINK or term.name.startswith(ROUNDING_PREFIXES) or added == r * _HALF):
            break
        index += 1
    while path[index].name == LINK:
        index -= 1
    return replacing(path[index:], call, _slip("a sample size"), is_slip=True)


def _goal(factors: Product) -> tuple[LinearForm, Life] | None:
    """R, if the quantile is multiplied by 1/(2(1-R)), -1/(2 ln R) or (1+R)/(4(1-R))."""
    number, over, under = factors
    for divisor in under:
        inner, rest = followed(divisor), [term for term in under if term is not divisor]
        gap = form_of(divisor) * (_HALF / number)
        if abs(number) == _HALF and (argument := logarithm_of(divisor)):
            goal = form_of(argument)
        elif inner.name == "-" and (gap.constant == 1 or (gap.is_constant and number == _HALF)):
            goal = 1 - gap
        elif not rest and [form_of(t) + form_of(divisor) for t in over] == [
            LinearForm(Fraction(2))
        ]:
            return (1 - form_of(divisor), Life()) if number == _HALF / 2 else None
        else:
            continue
        life = life_in(over, rest)
        # Without a shape, further factors are as likely to be the hours of an MTBF test.
        if life is not None and (life.shape != Life().shape or not (over or rest)):
            return goal, life
    return None
