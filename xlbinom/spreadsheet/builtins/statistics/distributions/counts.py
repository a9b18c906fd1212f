"""The distributions of counts: binomial, negative binomial, Poisson and hypergeometric."""

import math
from fractions import Fraction

import numpy as np
import scipy

from xlbinom.numerics.rows import Floats
from xlbinom.spreadsheet.builtins.statistics.distributions.elementwise import (
    Mask,
    RefusedAndValues,
    either,
    elementwise,
    fill,
    only,
    whole,
)
from xlbinom.spreadsheet.builtins.statistics.distributions.incomplete import (
    beta_density,
    beta_tail,
    gamma_density,
    gamma_tail,
    log_kernel,
)

_MOST_TERMS = 100_000


@elementwise("BINOM.DIST BINOMDIST", "nnnb")
def binom_dist(count: Floats, trials: Floats, p: Floats, cumulative: Mask) -> RefusedAndValues:
    r, n = whole(count), whole(trials)
    return (r < 0) | (r > n) | (p < 0) | (p > 1), either(cumulative, _at_most, _exactly, r, n, p)


@elementwise("BINOM.DIST.RANGE", "nnnn")
def binom_dist_range(
    trials: Floats, p: Floats, first: Floats, last: Floats | None = None
) -> RefusedAndValues:
    n, low, high = whole(trials), whole(first), whole(first if last is None else last)
    refused = (low < 0) | (high < low) | (high > n) | (p < 0) | (p > 1)
    return refused, either(
        low == high, lambda r, _, n, p: _exactly(r, n, p), _between, low, high, n, p
    )


@elementwise("BINOM.INV CRITBINOM", "nnn")
def binom_inv(trials: Floats, p: Floats, chance: Floats) -> RefusedAndValues:
    n = whole(trials)
    refused = (n < 0) | (p <= 0) | (p >= 1) | (chance <= 0) | (chance >= 1)
    usable = ~refused & (n >= 1) & (n <= 1e15) & (chance > 1e-250)
    return refused, fill(np.full(n.shape, np.nan), usable, _least_count, n, p, chance)


@elementwise("NEGBINOM.DIST", "nnnb")
def negbinom_dist(
    failures: Floats, successes: Floats, p: Floats, cumulative: Mask
) -> RefusedAndValues:
    f, s = whole(failures), whole(successes)
    return (f < 0) | (s < 1) | (p <= 0) | (p >= 1), either(
        cumulative,
        lambda f, s, p: beta_tail(s, f + 1, p, 1 - p, False),
        lambda f, s, p: p * _exactly(s - 1, f + s - 1, p),
        *(f, s, p),
    )


@elementwise("NEGBINOMDIST", "nnn")
def negbinomdist(failures: Floats, successes: Floats, p: Floats) -> RefusedAndValues:
    return negbinom_dist(failures, successes, p, np.zeros(p.shape, bool))


@elementwise("POISSON.DIST POISSON", "nnb")
def poisson_dist(count: Floats, mean: Floats, cumulative: Mask) -> RefusedAndValues:
    r = whole(count)
    values = either(
        cumulative,
        lambda r, mean: gamma_tail(r + 1, mean, True),
        lambda r, mean: np.where(mean == 0, r == 0, gamma_density(r + 1, mean, -np.log(mean))),
        *(r, mean),
    )
    return (count < 0) | (mean < 0), values


@elementwise("HYPGEOM.DIST", "nnnnb")
def hypgeom_dist(
    count: Floats, sample: Floats, marked: Floats, lot: Floats, cumulative: Mask
) -> RefusedAndValues:
    """A count that cannot occur is declined: the manual promises an error, and others give 0."""
    r, n, marked, lot = map(whole, (count, sample, marked, lot))
    refused = (r < 0) | (n < 0) | (marked < 0) | (n > lot) | (marked > lot)
    possible = (r >= n + marked - lot) & (r <= np.minimum(n, marked)) & (n * marked > 0)
    usable = ~refused & possible & (lot <= 1e15)
    values = fill(np.full(r.shape, np.nan), usable, _drawn, r, n, marked, lot)
    summed = np.vectorize(_drawn_at_most, otypes=[float])
    return refused, fill(values, usable & cumulative, summed, values, r, n, marked, lot)


@elementwise("HYPGEOMDIST", "nnnn")
def hypgeomdist(count: Floats, sample: Floats, marked: Floats, lot: Floats) -> RefusedAndValues:
    return hypgeom_dist(count, sample, marked, lot, np.zeros(lot.shape, bool))


def _exactly(r: Floats, n: Floats, p: Floats) -> Floats:
    """Few trials are multiplied out, so that a half or a quarter comes out exact."""
    values = either(
        (n <= 40) & (p > 1e-7),
        lambda r, n, p: np.rint(scipy.special.binom(n, r)) * p**r * (1 - p) ** (n - r),
        lambda r, n, p: beta_density(r + 1, n - r + 1, p, 1 - p, -np.log(p * (1 - p) * (n + 1))),
        *(r, n, p),
    )
    return only(r <= n, np.where((p == 0) | (p == 1), r == n * p, values))


def _at_most(r: Floats, n: Floats, p: Floats) -> Floats:
    return np.where((r < 0) | (r == n), r == n, beta_tail(r + 1, n - r, p, 1 - p, True))


def _above(r: Floats, n: Floats, p: Floats) -> Floats:
    return np.where((r < 0) | (r == n), r < 0, beta_tail(r + 1, n - r, p, 1 - p, False))


def _between(low: Floats, high: Floats, n: Floats, p: Floats) -> Floats:
    """A difference of the tails on the nearer side, or a sum where those would cancel."""
    right = low > n * p
    outer = either(right, _above, _at_most, np.where(right, low - 1, high), n, p)
    mass = outer - either(right, _above, _at_most, np.where(right, high, low - 1), n, p)
    summed = np.vectorize(_term_by_term, otypes=[float])
    return fill(mass, (mass < outer / 10) & (high > low), summed, low, high, n, p)


def _term_by_term(low: float, high: float, n: float, p: float) -> float:
    if high - low > _MOST_TERMS:
        return math.nan
    counts = np.arange(low, high + 1)
    return float(_exactly(counts, np.full_like(counts, n), np.full_like(counts, p)).sum())


def _least_count(n: Floats, p: Floats, chance: Floats) -> Floats:
    """Bisection, from a bracket that Bernstein's inequality guarantees."""

    def surplus(r: Floats) -> Floats:
        """By what share the mass up to r exceeds the chance, judged on the smaller tail."""
        reached = either(chance > 0.5, _above, _at_most, r, n, p)
        return np.where(chance > 0.5, 1 - reached / (1 - chance), reached / chance - 1)

    depth = -np.log(np.minimum(chance, 1 - chance))
    reach = np.sqrt(2 * n * p * (1 - p) * depth) + depth + 1
    low: Floats = np.maximum(np.floor(n * p - reach), -1)
    high: Floats = np.minimum(np.ceil(n * p + reach), n)
    while (high - low > 1).any():
        middle = np.floor((low + high) / 2)
        over = surplus(middle)
        low, high = (
            np.where(over < 0, middle, low),
            only(~np.isnan(over), np.where(over < 0, high, middle)),
        )
    for edge in (low, high.copy()):
        tied = abs(surplus(edge)) < 2e-10
        fill(high, tied, np.vectorize(_if_exact_tie, otypes=[float]), edge, n, p, chance)
    return high


def _if_exact_tie(r: float, n: float, p: float, chance: float) -> float:
    """Any nearer miss would be settled by Excel's own rounding, which is unknown."""
    if n > 50:
        return math.nan
    hit, trials = Fraction(p), int(n)
    terms = (math.comb(trials, k) * hit**k * (1 - hit) ** (trials - k) for k in range(int(r) + 1))
    return r if sum(terms) == Fraction(chance) else math.nan


def _drawn(r: Floats, n: Floats, marked: Floats, lot: Floats) -> Floats:
    """A ratio of binomial terms, in which any p cancels; this one keeps them near their peaks."""
    p, q = (n + 0.5) / (lot + 1), (lot - n + 0.5) / (lot + 1)

    def log_term(r: Floats, n: Floats) -> Floats:
        return log_kernel(r + 1, n - r + 1, p, q) - np.log(p * q * (n + 1))

    mass = np.exp(log_term(r, marked) + log_term(n - r, lot - marked) - log_term(n, lot))
    certain = (n == lot) | (marked == lot)
    return np.where(certain, 1.0, only(np.minimum(n, marked) <= 1e8, mass))


def _drawn_at_most(mass: float, r: float, n: float, marked: float, lot: float) -> float:
    """Sums the tail that leads away from the mean, each term from the one before."""
    mean, rest = n * marked / lot, lot - marked - n
    terms = 10 * math.sqrt(mean) + 60
    if terms > _MOST_TERMS:
        return math.nan
    if r < mean:
        k = np.arange(r, max(0, -rest, r - terms), -1)
        return mass * (1 + float(np.cumprod(k * (rest + k) / (n - k + 1) / (marked - k + 1)).sum()))
    k = np.arange(r, min(n, marked, r + terms))
    return 1 - mass * float(np.cumprod((n - k) * (marked - k) / (k + 1) / (rest + k + 1)).sum())
