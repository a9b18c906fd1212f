"""Lower bounds found by inverting a test, as log-odds, from `r` events and `s` non-events."""

import numpy as np
from scipy.special import ndtri

from xlbinom.numerics.quantile import logit_quantile
from xlbinom.numerics.rows import Flags, Floats, fill
from xlbinom.numerics.tails import (
    beta_tails,
    binomial_guess,
    binomial_tails,
    deviance,
    from_logit,
)
from xlbinom.stats.numerics.search import find_root, first_true

_LEAST_LOGIT = -700.0  # about 1e-304, just clear of underflow


def likelihood(r: Floats, s: Floats, alpha: Floats) -> Floats:
    """Where the likelihood-ratio statistic reaches z squared."""
    z = -ndtri(alpha)
    t = -np.log(np.expm1(z * z / (2 * r)))  # right when s is 0
    fill(t, s > 0, likelihood_logit, r, s, z)
    return t


def likelihood_logit(r: Floats, s: Floats, z: Floats) -> Floats:
    """The log-odds, left of the peak, at which the likelihood has fallen by exp(-z*z/2)."""
    peak = np.log(r / s)
    reach = z * np.sqrt(1 / r + 1 / s)
    bend = reach * (s - r) / (6 * (r + s))
    # Never the peak itself, where the slope is 0/0 and Newton's method would seem to have stopped.
    start = peak - reach * np.where(bend > 0, 1 + bend, 1 / (1 - bend))
    low = np.maximum(peak - reach - reach * reach, _LEAST_LOGIT)
    t = find_root(_likelihood_gap, start, low, peak, r, s, z)
    return np.where(t < _LEAST_LOGIT + 1, -np.inf, t)


def _likelihood_gap(t: Floats, r: Floats, s: Floats, z: Floats) -> tuple[Floats, Floats]:
    x, y = from_logit(t)
    root = np.sqrt(2 * deviance(r, s, x, y))
    return z - root, (r * y - s * x) / root


def mid_p(r: Floats, s: Floats, alpha: Floats) -> Floats:
    """Where P(X > r) + P(X = r)/2 is alpha."""
    t = -np.log(np.expm1(abs(np.log(2 * alpha)) / r))  # right when s is 0
    fill(t, s > 0, _mid_p_inside, r, s, alpha)
    return t


def _mid_p_inside(r: Floats, s: Floats, alpha: Floats) -> Floats:
    start = logit_quantile(r + 0.5, s + 0.5, alpha)  # Jeffreys' bound is never far off
    return find_root(_mid_p_gap, start, start - 20, start + 20, r, s, alpha)


def _mid_p_gap(t: Floats, r: Floats, s: Floats, alpha: Floats) -> tuple[Floats, Floats]:
    x, y = from_logit(t)
    at_least, _, density = beta_tails(r, s + 1, x, y)
    mass = density / (r * y)
    tail = at_least - mass / 2
    return np.log(tail / alpha), mass * (r * y + s * x) / (2 * tail)


def blaker(r: Floats, s: Floats, alpha: Floats) -> Floats:
    """The least p at which P(X >= r), plus the largest lower tail no bigger, exceeds 2*alpha.

    Nothing below the exact bound is accepted. Let j be the first count whose lower tail is at
    least alpha there. As p rises that tail falls to meet P(X >= r), and at the meeting p is
    accepted. Until then the sum is 1 - P(j <= X < r), which falls and then rises, so it passes
    2*alpha at most once. The earlier of these two points is the limit, whatever gaps follow.
    """
    n = r + s
    low = logit_quantile(r, s + 1, alpha)
    x, y = from_logit(low)
    j = first_true(_reaches, binomial_guess(n, x, y, ndtri(alpha)), 0, r - 2, n, x, y, alpha)
    high = np.maximum(-logit_quantile(n - j, j + 1, alpha), low)
    t = find_root(_tail_gap, (low + high) / 2, low, high, r, n, j)
    sooner = _acceptance_gap(t, r, n, j, alpha)[0] > 0
    fill(t, sooner, _first_accepted, low, t, r, n, j, alpha)
    return t


def _reaches(j: Floats, n: Floats, x: Floats, y: Floats, alpha: Floats) -> Flags:
    # A tie within rounding counts, which keeps the interval on the safe side.
    return binomial_tails(j, n, x, y)[0] >= alpha * (1 - 1e-13)


def _both_tails(t: Floats, r: Floats, n: Floats, j: Floats) -> tuple[Floats, ...]:
    """P(X >= r) with its slope, and P(X <= j) with minus its slope."""
    x, y = from_logit(t)
    _, at_least, rise = binomial_tails(r - 1, n, x, y)
    at_most, _, fall = binomial_tails(j, n, x, y)
    return at_least, rise, at_most, fall


def _tail_gap(t: Floats, r: Floats, n: Floats, j: Floats) -> tuple[Floats, Floats]:
    at_least, rise, at_most, fall = _both_tails(t, r, n, j)
    return np.log(at_least / at_most), rise / at_least + fall / at_most


def _acceptance_gap(
    t: Floats, r: Floats, n: Floats, j: Floats, alpha: Floats
) -> tuple[Floats, Floats]:
    at_least, rise, at_most, fall = _both_tails(t, r, n, j - 1)
    total = at_least + at_most
    return np.log(total / (2 * alpha)), (rise - fall) / total


def _first_accepted(low: Floats, high: Floats, *columns: Floats) -> Floats:
    return find_root(_acceptance_gap, high, low, high, *columns)
