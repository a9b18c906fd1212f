"""What a given plan, of n units with r defectives allowed, protects against."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from xlbinom.numerics.quantile import beta_quantile
from xlbinom.numerics.rows import Floats, Numbers, by_row, fill
from xlbinom.numerics.tails import binomial_tails, from_logit
from xlbinom.stats import checks
from xlbinom.stats.numerics.decimals import complement
from xlbinom.stats.numerics.lot_decimals import rounded_tail, units_in
from xlbinom.stats.numerics.search import find_root
from xlbinom.stats.planning.lots import read_sample


def quality_level(r: ArrayLike, n: ArrayLike, pass_probability: ArrayLike) -> Numbers:
    """The share defective that the plan accepts with this chance: at 0.95 its AQL, at 0.1 its LQ.

    >>> round(quality_level(0, 30, 0.1), 4)
    0.0739
    """
    r, n = checks.outcome(r, n)
    chance = checks.probability("pass_probability", pass_probability, ends=False)
    checks.same_shape(r=r, n=n, pass_probability=chance)
    checks.require(chance >= checks.MIN_RISK, lambda: "pass_probability is below 1e-15")
    checks.require(r < n, lambda: "r is n, so the plan accepts every lot, however bad")
    level: Numbers = by_row(_quality_level, r, n, chance)
    return level


def _quality_level(r: Floats, n: Floats, chance: Floats) -> Floats:
    level, shapes = np.empty_like(chance), (r + 1, n - r)
    fill(level, chance <= 0.5, partial(beta_quantile, upper=True), *shapes, chance)
    fill(
        level,
        chance > 0.5,
        partial(beta_quantile, upper=False),
        *shapes,
        complement(chance),
    )
    return level


def aoql(r: ArrayLike, n: ArrayLike, lot_size: ArrayLike) -> tuple[Numbers, Numbers]:
    """The worst average outgoing quality if rejected lots are screened, and where it occurs.

    >>> [round(x, 4) for x in aoql(2, 52, 5000)]
    [0.026, 0.043]
    """
    worst, where = by_row(_aoql, *read_sample(r, n, lot_size))
    return worst, where


def _aoql(r: Floats, n: Floats, lot: Floats) -> tuple[Floats, Floats]:
    def steepness(t: Floats, r: Floats, n: Floats) -> tuple[Floats, Floats]:
        """p*Pa is highest where Pa falls as fast as p grows, each relative to itself."""
        x, y = from_logit(t)
        passing, _, slope = binomial_tails(r, n, x, y)
        return np.log(slope / (y * passing)), (r + 1) * y - (n - r - 1) * x + slope / passing

    def peak(r: Floats, n: Floats) -> Floats:
        middle, spread = np.log((r + 1) / (n - r)), np.sqrt(1 / (r + 1) + 1 / (n - r))
        return find_root(steepness, middle, middle - 12 * spread, middle + spread, r, n)

    odds = np.full(r.shape, np.inf)
    fill(odds, r < n, peak, r, n)
    x, y = from_logit(odds)
    return x * binomial_tails(r, n, x, y)[0] * (lot - n) / lot, x


def lot_confidence(
    r: ArrayLike, n: ArrayLike, lot_size: ArrayLike, reliability: ArrayLike
) -> Numbers:
    """The confidence that at least this share of the lot is good, after r defectives in n.

    >>> round(lot_confidence(0, 39, 100, 0.95), 4)
    0.9534
    """
    r, n, lot = read_sample(r, n, lot_size)
    goal = checks.probability("reliability", reliability)
    checks.same_shape(r=r, n=n, lot_size=lot, reliability=goal)
    level: Numbers = by_row(_lot_confidence, r, n, lot, goal)
    return level


def _lot_confidence(r: Floats, n: Floats, lot: Floats, goal: Floats) -> Floats:
    good = units_in(goal, lot)[1] - 1  # in the best lot that misses the goal
    return np.where(good < 0, 1.0, rounded_tail(n - r - 1, n, np.maximum(good, 0), lot))
