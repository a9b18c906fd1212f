"""The beta and gamma functions as Excel's distributions need them, over `xlbinom.numerics`.

Each gives a result good to 1e-10 of itself, or NaN. A point `x` comes with `y` = 1 - x, and a
probability with its complement, so that the smaller of the two is never found by subtraction.
"""

import numpy as np
import scipy

from xlbinom.numerics.rows import Floats
from xlbinom.numerics.small_shapes import any_tails
from xlbinom.numerics.tails import density_parts, from_logit
from xlbinom.spreadsheet.builtins.statistics.distributions.elementwise import (
    Mask,
    fill,
    only,
)

_MOST_STEPS = 30
_LEAST = 1e-250
"""Nearer than this to underflow, SciPy's intermediate products lose digits."""
_MOST_MAGNIFIED = 1.5e5
"""How many times a result may magnify the rounding of its arguments."""
_ENDLESS = 2.0**120
"""Beta(a, b) times b is Gamma(a), to rounding, at this b."""
_LARGE_GAMMA = 1e5
"""Past about ten times this shape, SciPy cuts short its series for the lower gamma tail."""


def log_kernel(a: Floats, b: Floats, x: Floats, y: Floats) -> Floats:
    """log(x**a * y**b / B(a, b)), taken about its peak so that no large terms cancel."""
    peak, exponent = density_parts(a, b, x, y)
    return only(_in_reach(a, b), np.log(peak) + exponent)


def beta_density(a: Floats, b: Floats, x: Floats, y: Floats, log_factor: Floats) -> Floats:
    """The kernel times a factor, which is applied before either can underflow."""
    density = np.exp(log_kernel(a, b, x, y) + log_factor)
    steady = (abs(b * x - a * y) < _MOST_MAGNIFIED) | (density == 0)
    return only(steady & (np.minimum(x, y) > 1e-300), density)


def beta_tail(a: Floats, b: Floats, x: Floats, y: Floats, upper: Mask | bool) -> Floats:
    """The mass of Beta(a, b) below x, or above it."""
    tail = _tail(a, b, x, y, np.broadcast_to(upper, x.shape))
    return fill(tail, (np.minimum(a, b) > 1e7) & (tail > 0), _if_steady, a, b, x, y, tail)


def beta_log_odds(a: Floats, b: Floats, below: Floats, above: Floats) -> Floats:
    """log(x / y) at the point with these masses on either side.

    The shared quantile is made for bounds, and is asked here for far more. So it is checked against
    the tail, which also takes the last step, and a row that does not agree is NaN.
    """
    from xlbinom.numerics.quantile import logit_quantile  # It loads SciPy's special functions.

    upper, tail = above < below, np.minimum(below, above)
    a, b = np.where(upper, b, a), np.where(upper, a, b)
    odds = np.where(_in_reach(a, b) & (tail == 0), -np.inf, np.nan)
    rows = np.flatnonzero(_in_reach(a, b) & (tail >= _LEAST))
    a, b, tail = a[rows], b[rows], tail[rows]
    found = logit_quantile(a, b, tail)
    lost = ~np.isfinite(found)
    found[lost] = np.log(a / b)[lost]
    for _ in range(_MOST_STEPS):
        x, y = from_logit(found)
        reached = _tail(a, b, x, y, np.zeros(a.shape, bool))
        step = np.log(tail / reached) * np.exp(np.log(reached) - log_kernel(a, b, x, y))
        found = found + step
        settled = abs(step) * np.sqrt(1 + np.minimum(a, b)) < 1e-7
        odds[rows[settled]] = only(abs(found) < 690, found)[settled]
        if not (going := ~settled & np.isfinite(found)).any():
            break
        rows, a, b, tail, found = (column[going] for column in (rows, a, b, tail, found))
    return np.where(upper, -odds, odds)


def gamma_density(a: Floats, x: Floats, log_factor: Floats) -> Floats:
    """x**a * exp(-x) / Gamma(a), times a factor."""
    return beta_density(*_as_beta(a, x), log_factor)


def gamma_tail(a: Floats, x: Floats, upper: bool) -> Floats:
    tail = only(
        _in_reach(a, a), scipy.special.gammaincc(a, x) if upper else scipy.special.gammainc(a, x)
    )
    cut_short = (a > _LARGE_GAMMA) & (x < a)
    return fill(tail, cut_short, lambda a, x: beta_tail(*_as_beta(a, x), upper), a, x)


def gamma_point(a: Floats, below: Floats, above: Floats) -> Floats:
    """The point of Gamma(a) with these masses on either side."""

    def through_beta(a: Floats, below: Floats, above: Floats) -> Floats:
        return _ENDLESS * np.exp(beta_log_odds(a, np.full_like(a, _ENDLESS), below, above))

    point = fill(np.full(a.shape, np.nan), above < below, scipy.special.gammainccinv, a, above)
    fill(point, (above >= below) & (a <= _LARGE_GAMMA), scipy.special.gammaincinv, a, below)
    fill(point, (above >= below) & (a > _LARGE_GAMMA), through_beta, a, below, above)
    sound = (np.minimum(below, above) >= _LEAST) & (point > 1e-300)
    return only(_in_reach(a, a) & (sound | (below == 0)), point)


def _in_reach(a: Floats, b: Floats) -> Mask:
    smaller = np.minimum(a, b)
    bounded: Mask = (np.maximum(a, b) <= 1e16) | (np.maximum(a, b) == _ENDLESS)
    return (smaller >= 1e-3) & (smaller <= 1e11) & bounded


def _as_beta(a: Floats, x: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    return a, np.full_like(a, _ENDLESS), x / _ENDLESS, np.ones_like(a)


def _tail(a: Floats, b: Floats, x: Floats, y: Floats, upper: Mask) -> Floats:
    tails = np.where(x <= 0, [[0.0], [1.0]], [[1.0], [0.0]])
    inside = (x > 0) & (y > 0) & _in_reach(a, b)
    tails[:, inside] = any_tails(a[inside], b[inside], x[inside], y[inside])
    return only(
        inside | _in_reach(a, b) & ((x == 0) | (y == 0)), np.where(upper, tails[1], tails[0])
    )


def _if_steady(a: Floats, b: Floats, x: Floats, y: Floats, tail: Floats) -> Floats:
    return only(log_kernel(a, b, x, y) - np.log(tail) < np.log(_MOST_MAGNIFIED), tail)
