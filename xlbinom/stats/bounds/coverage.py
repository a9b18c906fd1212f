"""How often a method's interval holds a given p."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from xlbinom.numerics.rows import Flags, Floats, Numbers, by_row
from xlbinom.numerics.tails import binomial_mass, binomial_tails
from xlbinom.stats import checks
from xlbinom.stats.bounds.intervals import read_prior
from xlbinom.stats.bounds.methods import Method, find_method
from xlbinom.stats.checks import show
from xlbinom.stats.numerics.search import first_true

_EDGE = 20  # logit bounds turn back within z*z/4 counts of an end, and z stays below 8.3


def coverage(
    p: ArrayLike, n: ArrayLike, confidence: ArrayLike = 0.95, method: str = "exact"
) -> Numbers:
    """The true probability that the interval from `n` trials holds the event probability `p`.

    `bayes` and `hpd` use the flat prior.

    >>> round(coverage(0.01, 20, 0.95, "wald"), 3)
    0.182
    """
    p, n = checks.probability("p", p), checks.count("n", n, 1.0)
    alpha = (1 - checks.level(confidence)) / 2
    checks.same_shape(p=p, n=n, confidence=alpha)
    covered: Numbers = by_row(partial(_coverage, find_method(method)), p, n, alpha)
    checks.require(covered == covered, lambda n: f"n is {show(n)}: the solver did not converge", n)
    return covered


def _coverage(method: Method, p: Floats, n: Floats, alpha: Floats) -> Floats:
    """The counts whose interval holds p form one run, so only its two ends are searched for."""
    unsolved = np.zeros(p.shape, bool)
    prior = read_prior(method, None, None)

    def bound(upper: bool, r: Floats, rows: Floats) -> Floats:
        at = rows.astype(np.intp)
        found: Floats = by_row(
            lambda r, n, alpha, *prior: method.bound(r, n, alpha, upper, *prior),
            *(r, n[at], alpha[at], *prior),
        )
        unsolved[at[np.isnan(found)]] = True
        return found

    def reaches_p(r: Floats, rows: Floats, p: Floats) -> Flags:
        return bound(True, r, rows) >= p

    def is_past_p(r: Floats, rows: Floats, p: Floats) -> Flags:
        return bound(False, r, rows) > p

    edge = 0 if method.rises_with_r else _EDGE
    rows, q = np.arange(p.size, dtype=float), 1 - p
    spread = -ndtri(alpha) * np.sqrt(n * p * q)
    first = first_true(reaches_p, n * p - spread, edge, n - edge, rows, p)
    past = first_true(is_past_p, n * p + spread, edge, n - edge, rows, p)
    total = np.where(past > first, _mass_between(first, past, n, p, q), 0.0)
    for step in range(edge):
        for r, is_new in (
            (np.minimum(step, n), step <= n),
            (np.maximum(n - step, 0), n - step >= edge),
        ):
            holds = is_new & reaches_p(r, rows, p) & ~is_past_p(r, rows, p)
            total += holds * binomial_mass(r, n, p, q)
    return np.where(unsolved, np.nan, np.minimum(total, 1.0))


def _mass_between(first: Floats, past: Floats, n: Floats, p: Floats, q: Floats) -> Floats:
    """P(first <= X < past), from whichever tails are the smaller."""
    before, from_first, _ = binomial_tails(first - 1, n, p, q)
    until_past, beyond, _ = binomial_tails(past - 1, n, p, q)
    return np.where(before < beyond, until_past - before, from_first - beyond)
