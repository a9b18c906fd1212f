"""The smallest single sampling plan that protects both producer and consumer.

A plan may exist for n and not for n + 1, so n cannot be bisected. But if the inspector may toss
a coin at the borderline count, more units never hurt (Neyman and Pearson). Bisecting that easier
problem gives a floor, and acceptance numbers are tried in turn from there.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from xlbinom.numerics.rows import Counts, Flags, Floats, as_counts, by_row, fill
from xlbinom.numerics.tails import binomial_guess, binomial_tails
from xlbinom.stats import checks
from xlbinom.stats.checks import MAX_TRIALS, show
from xlbinom.stats.numerics.decimals import complement, is_rare
from xlbinom.stats.numerics.lot_decimals import units_in
from xlbinom.stats.numerics.search import first_true
from xlbinom.stats.planning.lot_plans import AT_ONCE, lot_plan
from xlbinom.stats.planning.lots import read_lot_size
from xlbinom.stats.planning.sizing import trials_guess

MAX_ACCEPTANCE = 1e9
MIN_GAP = 5e-5  # of the levels, relative; about its reciprocal is how many counts may need trying
_LENIENCE = 1 + 1e-9  # keeps rounding from lifting the floor above the answer


def plan(
    aql: ArrayLike,
    rql: ArrayLike,
    producer_risk: ArrayLike = 0.05,
    consumer_risk: ArrayLike = 0.1,
    lot_size: ArrayLike | None = None,
) -> tuple[Counts, Counts]:
    """The smallest sample size n, and the most defectives c that it accepts.

    A lot with the defective share `aql` is rejected with at most `producer_risk`, and one with
    `rql` is accepted with at most `consumer_risk`. With a `lot_size`, the first holds
    `aql * lot_size` defectives rounded down, and the second `rql * lot_size` rounded up.

    >>> plan(0.01, 0.06)
    (110, 3)
    >>> plan(0.01, 0.06, lot_size=400)
    (82, 2)
    """
    good, bad = checks.probability("aql", aql), checks.probability("rql", rql)
    producer = checks.risk("producer_risk", producer_risk)
    consumer = checks.risk("consumer_risk", consumer_risk)
    lot = {} if lot_size is None else {"lot_size": read_lot_size(lot_size)}
    checks.same_shape(aql=good, rql=bad, producer_risk=producer, consumer_risk=consumer, **lot)
    checks.ordered_levels(good, bad)
    n, c = by_row(_plan_for_lot if lot else _plan, good, bad, producer, consumer, *lot.values())
    checks.require(
        n != 0,
        lambda good, bad: (
            f"aql is {show(good)} and rql is {show(bad)}: in this lot both are the same number "
            "of defectives, so no plan tells them apart; move them further apart"
        ),
        *(good, bad),
    )
    checks.require(
        n <= MAX_TRIALS,
        lambda good, bad: (
            f"aql is {show(good)} and rql is {show(bad)}: "
            "the plan is too large to find; move them further apart"
        ),
        *(good, bad),
    )
    return as_counts(n), as_counts(c)


def _plan_for_lot(
    aql: Floats, rql: Floats, producer: Floats, consumer: Floats, lot: Floats
) -> Floats:
    good, bad = units_in(aql, lot)[0], units_in(rql, lot)[1]
    found = np.zeros((2, lot.size))
    fill(found, good < bad, lot_plan, good, bad, lot, producer, consumer)
    return found


def _plan(good: Floats, bad: Floats, producer: Floats, consumer: Floats) -> tuple[Floats, Floats]:
    # Count whichever of defectives and sound units is rarer: there are fewer counts to try.
    problem = np.where(
        flip := good + bad > 1,
        [complement(bad), bad, consumer, complement(good), good, producer],
        [good, complement(good), producer, bad, complement(bad), consumer],
    )
    x, y, producer, bad_x, bad_y, consumer = problem
    spread = -ndtri(producer) * np.sqrt(x * y) - ndtri(consumer) * np.sqrt(bad_x * bad_y)
    guess = (spread / (bad_x - x)) ** 2
    found = np.full((2, guess.size), np.inf)
    in_reach = (guess * x <= MAX_ACCEPTANCE) & (bad_x - x >= MIN_GAP * x)
    fill(found, in_reach, _search, guess, *problem)
    n, c = found
    return n, np.where(flip, n - 1 - c, c)


def _search(guess: Floats, *problem: Floats) -> Floats:
    """n and c, or infinity, for rows of x, y and risk at the good level and then at the bad."""
    x, y, producer = problem[:3]
    likely = binomial_guess(guess, x, y, -ndtri(producer))
    # With risks near a half, the guess says little.
    few = (np.maximum(likely, 1) * guess.size <= AT_ONCE) & (problem[3] >= 1.01 * x)
    start = np.zeros(guess.size)
    fill(start, ~few, _least_acceptance, guess, *problem)
    found = np.full((2, guess.size), np.inf)
    rows, tried = np.flatnonzero(start < np.inf), 0
    extra = 4 + int(likely[few].max(initial=0))
    while rows.size:
        width = max(1, min(tried + extra, 8192 // rows.size))
        c = start[rows, None] + tried + np.arange(width)
        n = by_row(_size_for, c, *(column[rows, None] for column in problem))
        done = (n > 0).any(axis=1)
        first = (n[done] > 0).argmax(axis=1)
        found[:, rows[done]] = n[done, first], c[done, first]
        rows, tried = rows[~done], tried + width
    return found


def _least_acceptance(guess: Floats, *problem: Floats) -> Floats:
    x, y, producer = problem[:3]
    floor = first_true(_works_with_a_coin, guess, 1, MAX_TRIALS, *problem)
    least = first_true(
        lambda c, n, x, y, risk: binomial_tails(c, n, x, y)[1] <= risk * _LENIENCE,
        *(binomial_guess(floor, x, y, -ndtri(producer)), 0, floor, floor, x, y, producer),
    )
    return np.where(floor <= MAX_TRIALS, least, np.inf)


def _works_with_a_coin(
    n: Floats, x: Floats, y: Floats, producer: Floats, bad_x: Floats, bad_y: Floats, risk: Floats
) -> Flags:
    risk = risk * _LENIENCE
    borderline = first_true(
        lambda k, n, x, y, risk: binomial_tails(k, n, x, y)[0] > risk,
        *(binomial_guess(n, bad_x, bad_y, ndtri(risk)), 0, n - 1, n, bad_x, bad_y, risk),
    )
    strict, lax = (binomial_tails(borderline - i, n, bad_x, bad_y)[0] for i in (1, 0))
    coin = (risk - strict) / (lax - strict)
    strict, lax = (binomial_tails(borderline - i, n, x, y)[1] for i in (1, 0))
    return (1 - coin) * strict + coin * lax <= producer * _LENIENCE


def _size_for(c: Floats, x: Floats, y: Floats, producer: Floats, *bad: Floats) -> Floats:
    """The least n that protects the consumer, or 0 if that is already too many for the producer."""
    n = first_true(
        lambda n, c, *bad: is_rare(c, n, *bad), trials_guess(c, *bad), c + 1, MAX_TRIALS, c, *bad
    )
    return np.where((n > MAX_TRIALS) | is_rare(n - c - 1, n, y, x, producer), n, 0.0)
