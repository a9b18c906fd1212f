"""A demonstrated reliability in words."""

from decimal import ROUND_FLOOR, Context, Decimal, localcontext

import numpy as np
from numpy.typing import ArrayLike

from xlbinom.stats import checks
from xlbinom.stats.bounds.explanation import LEVEL_WORDS, MAX_LENGTH, Sentences
from xlbinom.stats.bounds.intervals import read_prior
from xlbinom.stats.bounds.methods import Method, find_method
from xlbinom.stats.numerics.decimals import typed
from xlbinom.stats.planning.demonstration import reliability

MOST_DECIMALS = 15
_ROUNDING_DOWN = Context(prec=28, rounding=ROUND_FLOOR)


def statement(
    r: ArrayLike,
    n: ArrayLike,
    confidence: ArrayLike = 0.95,
    method: str = "exact",
    prior_a: ArrayLike | None = None,
    prior_b: ArrayLike | None = None,
    lifetimes: ArrayLike = 1,
    shape: ArrayLike = 1,
) -> Sentences:
    """The line for a test report: the result, the reliability shown, and what that rests on.

    The arguments are those of `reliability`. The reliability is rounded down, and is never 100%.
    The sentence is ASCII, and 255 characters at most.

    >>> statement(2, 105, 0.9).split(" (")[0]
    'With 2 failures in 105 trials, reliability is at least 95.01% with 90% confidence'
    """
    r, n = checks.outcome(r, n)
    level = checks.level(confidence)
    # 1 - 0.07 is a hair below 0.93. The bound is found at the level that the sentence names.
    short = np.rint(level * 1e9) / 1e9
    level = np.where((abs(short - level) <= 2.3e-16) & (short < 1), short, level)
    bound = reliability(r, n, level, method, prior_a, prior_b, lifetimes, shape)
    chosen = find_method(method)
    run = checks.number("lifetimes", lifetimes), checks.number("shape", shape)
    columns = np.broadcast_arrays(r, n, level, bound, *run, *read_prior(chosen, prior_a, prior_b))
    rows = list(zip(*(column.ravel().tolist() for column in columns), strict=True))
    with localcontext(_ROUNDING_DOWN):
        worded = {row: _sentence(chosen, *row) for row in set(rows)}
    if isinstance(bound, float):
        return worded[rows[0]]
    return np.array([worded[row] for row in rows], dtype=np.str_).reshape(bound.shape)


def _sentence(
    method: Method,
    r: float,
    n: float,
    level: float,
    bound: float,
    length: float,
    shape: float,
    *prior: float,
) -> str:
    seen = f"{counted(r, 'failure')} in {counted(n, 'trial')}"
    subject, basis = "reliability", method.title
    if prior:
        basis += ", Beta({:g}, {:g}) prior on the failure probability".format(*prior)
    if length != 1:
        seen += f" of {length:g} lifetimes each"
        subject = "one-mission reliability"
        basis += f", assuming Weibull shape {shape:g}"
    if method.level == "approximate":  # `reliability` decides ties only for the others
        short = round(bound, 12)
        if abs(bound - short) <= 1e-13 * min(bound, 1 - bound) + 3e-16 * bound:
            bound = short
    sure = LEVEL_WORDS[method.level].format(percent(typed(level), MOST_DECIMALS))
    full = f"With {seen}, {subject} is at least {_shown(bound)} with {sure} (one-sided, {basis})."
    if len(full) <= MAX_LENGTH:
        return full
    return full.replace("one-sided, ", "").replace("assuming ", "")


def _shown(bound: float) -> str:
    value = typed(min(bound, 0.999999999999999)) if bound > 0 else Decimal(0)
    return percent(value, decimals_to_show(value))


def decimals_to_show(value: Decimal) -> int:
    """Four, or as many as show three digits of the distance from 0 or 1."""
    return min(max(4, 2 - min(value, 1 - value).adjusted()), MOST_DECIMALS)


def counted(count: float, noun: str) -> str:
    return f"{count:,.0f} {noun}{'s' * (count != 1)}"


def percent(value: Decimal, decimals: int) -> str:
    return f"{(100 * round(value, decimals)).normalize():f}%"
