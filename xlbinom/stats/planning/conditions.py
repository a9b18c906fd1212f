"""How a test is run and judged: for how long, and with what prior.

The conditions are four columns: `length` in missions, the Weibull `shape`, and the prior's `a` and
`b`. No prior is a=1 and b=0, whose posterior tail is the binomial's: one sum serves both.
"""

from decimal import Decimal

import numpy as np
from numpy.typing import ArrayLike

from xlbinom.numerics.rows import Either, Flags, Floats
from xlbinom.numerics.small_shapes import posterior_tails
from xlbinom.numerics.tails import binomial_tails
from xlbinom.stats import checks
from xlbinom.stats.checks import show
from xlbinom.stats.numerics.decimals import at_most, complement, is_within, typed, typed_pair

_ROUNDING = 2e-15  # relative, in a length and the few steps that use it
_FORGIVEN = 1e-13  # of a calculated length


def read_conditions(
    lifetimes: ArrayLike,
    shape: ArrayLike,
    prior_a: ArrayLike | None,
    prior_b: ArrayLike | None,
    **others: Either,
) -> tuple[Either, Either, Either, Either]:
    """The four conditions, checked, and known to broadcast with the `others`."""
    length, shape = checks.positive("lifetimes", lifetimes), checks.positive("shape", shape)
    if prior_a is None and prior_b is None:
        checks.same_shape(**others, lifetimes=length, shape=shape)
        return length, shape, 1.0, 0.0
    a, b = checks.prior("prior_a", prior_a), checks.prior("prior_b", prior_b)
    checks.same_shape(**others, lifetimes=length, shape=shape, prior_a=a, prior_b=b)
    checks.require(
        length == 1,
        lambda length: (
            f"lifetimes is {show(length)} but there is a prior, which may describe one mission "
            "or the whole test: give one or the other"
        ),
        length,
    )
    return length, shape, a, b


def credited(length: Either) -> Either:
    """The length that a test is judged by.

    One with every digit in use came from a formula such as `test_length`, whose rounding must not
    cost a unit.
    """
    if type(length) is float:
        return length if float(f"{length:.12g}") == length else length * (1 + _FORGIVEN)
    distinct, place = np.unique(length, return_inverse=True)
    return np.array([credited(value) for value in distinct.tolist()])[place].reshape(length.shape)


def doubt(length: Floats, shape: Floats) -> Floats:
    """How far, relatively, rounding may move the log of a unit's survival over a longer run."""
    return np.where(length == 1, 0.0, _ROUNDING * (shape + 1))


def forgiving(blur: Either, length: Either) -> Either:
    """What `doubt` does to a result, widened to take in the `credited` length."""
    return blur * (1 + (credited(length) != length) * 2 * _FORGIVEN / _ROUNDING)


def log_chance(x: Floats, y: Floats) -> Floats:
    """log(x), through its complement `y` where that knows more."""
    return np.where(y < 0.5, np.log1p(-y), np.log(x))


def chances(goal: Floats, length: Floats, shape: Floats) -> tuple[Floats, Floats]:
    """The chances that a unit fails and survives the test, if `goal` survive one mission."""
    x = complement(goal)
    same = (length == 1) | (x == 0) | (goal == 0)
    if same.all():
        return x, goal
    log_survival = log_chance(goal, x) * length**shape
    return np.where(same, x, -np.expm1(log_survival)), np.where(same, goal, np.exp(log_survival))


def weigh(
    r: Floats, n: Floats, goal: Floats, length: Floats, shape: Floats, a: Floats, b: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    """The risk in claiming `goal`, the confidence, their slope, and any further blur in them."""
    x, y = chances(goal, length, shape)
    if b.any():
        level, risk, slope = posterior_tails(r + a, n - r + b, x, y)
        return risk, level, slope, 2e-16 * slope  # the two sums are rounded
    risk, level, slope = binomial_tails(r, n, x, y)
    if (length == 1).all():
        return risk, level, slope, np.zeros_like(slope)
    blur = np.where(slope > 0, doubt(length, shape) * slope * -log_chance(y, x) / x, 0.0)
    return risk, level, slope, blur


def shows(r: Floats, n: Floats, goal: Floats, level: Floats, *conditions: Floats) -> Flags:
    """Whether `r` failures in `n` trials demonstrate `goal` at `level`, for the decimals typed."""
    risk, _, slope, blur = weigh(r, n, goal, *conditions)
    row = (r, n, complement(goal), goal, *conditions)
    return is_within(risk, slope, blur, complement(level), _precise_risk, *row)


def passes_as_often(
    r: Floats, n: Floats, goal: Floats, chance: Floats, *conditions: Floats
) -> Flags:
    """Whether at most `r` of `n` fail with at least this chance, for the decimals typed."""
    _, failing, slope, blur = weigh(r, n, goal, *conditions)
    row = (r, n, complement(goal), goal, *conditions[:2])
    return is_within(failing, slope, blur, complement(chance), _precise_failing, *row)


def _precise_risk(
    r: float, n: float, x: float, y: float, length: float, shape: float, a: float, b: float
) -> Decimal:
    more = typed(a) - 1
    return at_most(int(r) + more, int(n) + more + typed(b), *_precise_chances(x, y, length, shape))


def _precise_failing(r: float, n: float, *mission: float) -> Decimal:
    x, y = _precise_chances(*mission)
    return at_most(int(n - r - 1), int(n), y, x)


def _precise_chances(x: float, y: float, length: float, shape: float) -> tuple[Decimal, Decimal]:
    if length == 1:
        return typed_pair(x, y)
    survival = typed_pair(x, y)[1] ** (typed(length) ** typed(shape))
    return 1 - survival, survival
