"""Sizing a reliability demonstration test. Whole-number answers are exact: see `decimals`."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammainccinv, ndtri

from xlbinom.numerics.quantile import beta_quantile
from xlbinom.numerics.rows import Counts, Either, Flags, Floats, Numbers, as_counts, by_row, fill
from xlbinom.numerics.tails import binomial_guess
from xlbinom.stats import checks
from xlbinom.stats.checks import MAX_TRIALS, show
from xlbinom.stats.errors import NoSolutionError
from xlbinom.stats.numerics.decimals import complement
from xlbinom.stats.numerics.search import first_true
from xlbinom.stats.planning import demonstration
from xlbinom.stats.planning.conditions import (
    chances,
    credited,
    log_chance,
    read_conditions,
    shows,
    weigh,
)

_DISTINCT_UP_TO = 1e6  # units; in far larger tests, neighbouring results round to the same number


def sample_size(
    reliability: ArrayLike,
    confidence: ArrayLike,
    r: ArrayLike = 0,
    lifetimes: ArrayLike = 1,
    shape: ArrayLike = 1,
    prior_a: ArrayLike | None = None,
    prior_b: ArrayLike | None = None,
) -> Counts:
    """The fewest units that demonstrate `reliability` at `confidence` with `r` failures allowed.

    Each unit runs for `lifetimes` missions, and its life is Weibull with the known `shape`. With a
    prior on the probability of failure, `confidence` is a posterior probability. However strong
    the prior, the answer is at least r + 1.

    >>> sample_size(0.9, 0.9), sample_size(0.9, 0.9, r=1)
    (22, 38)
    """
    goal, level = (
        checks.probability("reliability", reliability, ends=False),
        checks.level(confidence),
    )
    r = checks.count("r", r)
    length, *rest = read_conditions(
        lifetimes, shape, prior_a, prior_b, reliability=goal, confidence=level, r=r
    )
    n = by_row(_sample_size, r, goal, level, length, *rest)
    checks.require(
        n <= MAX_TRIALS,
        lambda goal, r, length: (
            f"reliability is {show(goal)}, r is {show(r)} and lifetimes is "
            f"{show(length)}: that needs over 1e15 units"
        ),
        *(goal, r, length),
    )
    return as_counts(n)


def _sample_size(r: Floats, goal: Floats, level: Floats, length: Floats, *rest: Floats) -> Floats:
    (shape, a, b), run = rest, credited(length)
    guess = trials_guess(r + a - 1, *chances(goal, run, shape), complement(level)) - (a + b - 1)
    n = first_true(
        lambda n, r, *row: shows(r, n, *row), guess, r + 1, MAX_TRIALS, r, goal, level, run, *rest
    )
    return n - _is_source(r < n - 1, r, n - 1, goal, level, length, *rest)


def _is_source(
    possible: Flags, r: Floats, n: Floats, goal: Floats, level: Floats, *conditions: Floats
) -> Flags:
    """Whether the goal or level is, to the last bit, what this result is said to demonstrate.

    Such a figure may have been rounded up, but fed back it must give the result it came from.
    """
    *_, a, b = conditions
    risk, _, slope, blur = weigh(r, n, goal, *conditions)
    # Rounding cannot account for more than this, so most rows need no closer look.
    near = abs(risk - complement(level)) <= 1e-11 * slope / complement(goal) + blur + 1e-14
    near &= possible & (n + a + b - 1 <= _DISTINCT_UP_TO)
    found = np.zeros(r.shape, bool)
    fill(found, near, _matches, r, n, goal, level, *conditions)
    return found


def _matches(r: Floats, n: Floats, goal: Floats, level: Floats, *conditions: Floats) -> Either:
    length, shape, a, b = conditions
    method, prior_a, prior_b = ("bayes", a, b) if b.any() else ("exact", None, None)
    bound = demonstration.reliability(r, n, level, method, prior_a, prior_b, length, shape)
    sure = demonstration.confidence(r, n, goal, length, shape, prior_a, prior_b)
    return (bound == goal) | (sure == level)


def trials_guess(r: Floats, x: Floats, y: Floats, risk: Floats) -> Floats:
    """Roughly the n at which P(X <= r) falls to `risk`: Poisson's, with the binomial's spread."""
    guess: Floats = (r + (gammainccinv(r + 1, risk) - r) * np.sqrt(y)) / x
    return guess


def max_failures(
    n: ArrayLike,
    reliability: ArrayLike,
    confidence: ArrayLike,
    lifetimes: ArrayLike = 1,
    shape: ArrayLike = 1,
    prior_a: ArrayLike | None = None,
    prior_b: ArrayLike | None = None,
) -> Counts:
    """The most failures in `n` trials that still demonstrate `reliability` at `confidence`.

    Raises `NoSolutionError` if even a flawless test would not. The other arguments are those of
    `sample_size`. A prior can be so strong that all `n` may fail.

    >>> max_failures(38, 0.9, 0.9)
    1
    """
    n, level = checks.count("n", n, 1.0), checks.level(confidence)
    goal = checks.probability("reliability", reliability, ends=False)
    conditions = read_conditions(
        lifetimes, shape, prior_a, prior_b, n=n, reliability=goal, confidence=level
    )
    most = by_row(most_failures, n, goal, level, *conditions)
    NoSolutionError.check(
        most < 0,
        lambda n, goal, level: (
            f"n is {show(n)}: too few to show reliability {show(goal)} at "
            f"confidence {show(level)}, even with no failures"
        ),
        *(n, goal, level),
    )
    return as_counts(most)


def most_failures(n: Floats, goal: Floats, level: Floats, length: Floats, *rest: Floats) -> Floats:
    (shape, a, b), run = rest, credited(length)
    z: Either = ndtri(complement(level))
    guess = binomial_guess(n + a + b - 1, *chances(goal, run, shape), z) - (a - 1)
    most = np.where(b > 0, n, n - 1)
    too_many = first_true(lambda *row: ~shows(*row), guess, 0, most, n, goal, level, run, *rest)
    return too_many - 1 + _is_source(too_many <= most, too_many, n, goal, level, length, *rest)


def test_length(
    n: ArrayLike,
    reliability: ArrayLike,
    confidence: ArrayLike,
    r: ArrayLike = 0,  # noqa: PT028
    shape: ArrayLike = 1,  # noqa: PT028
) -> Numbers:
    """The lifetimes for which each of `n` units must run, with `r` failures allowed.

    Life is Weibull with the known `shape`.

    >>> round(test_length(10, 0.9, 0.9, shape=2), 3)
    1.478
    """
    r, n = checks.outcome(r, n)
    checks.require(
        r < n, lambda r: f"r and n are both {show(r)}: a test that all may fail shows nothing", r
    )
    goal, level = (
        checks.probability("reliability", reliability, ends=False),
        checks.level(confidence),
    )
    shape = checks.positive("shape", shape)
    checks.same_shape(n=n, reliability=goal, confidence=level, r=r, shape=shape)
    length: Numbers = by_row(_test_length, r, n, complement(level), goal, shape)
    checks.require(
        (length > 1e-300) & (length < 1e300),
        lambda shape: f"shape is {show(shape)}: the length is out of range; shapes are near 1 to 5",
        shape,
    )
    return length


vars(test_length)["__test__"] = False  # or pytest would collect it wherever it is imported


def _test_length(r: Floats, n: Floats, risk: Floats, goal: Floats, shape: Floats) -> Floats:
    shown = beta_quantile(n - r, r + 1, risk, False), beta_quantile(r + 1, n - r, risk, True)
    length: Floats = (log_chance(*shown) / log_chance(goal, complement(goal))) ** (1 / shape)
    return length
