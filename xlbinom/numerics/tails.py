"""Beta and binomial probabilities that keep their relative accuracy at any size.

Every function takes a probability `x` with its complement `y`, so that neither has to be
recovered from the other. SciPy's betainc forms 1 - x, and loses eight digits at n = 1e9.
"""

from functools import cache

import numpy as np
import scipy

from xlbinom.numerics.rows import Floats, fill

_DEPTH = 36.0  # the integral stops where the density has fallen by exp(-36)
_BLOCK = 512  # rows whose quadrature fits in the processor's cache


@cache
def _quadrature_rule(size: int = 32, knee: float = 0.2) -> tuple[Floats, Floats]:
    """Gauss-Legendre on 0 to 1, in log(1 + s/knee) so that the points crowd where the mass is."""
    nodes, weights = np.polynomial.legendre.leggauss(size)
    half_span = np.log1p(1 / knee) / 2
    points = knee * np.expm1(half_span * (nodes + 1))
    return points, weights * half_span * (points + knee)


def from_logit(t: Floats) -> tuple[Floats, Floats]:
    """The probability with log-odds `t`, and its complement."""
    return scipy.special.expit(t), scipy.special.expit(-t)


def deviance(a: Floats, b: Floats, x: Floats, y: Floats) -> Floats:
    """How far a*log(x) + b*log(y) lies below its peak, for a, b > 0."""
    excess = b * x - a * y
    total = a + b
    log_x = np.where(excess > -a / 2, np.log1p(excess / a), np.log(x * total / a))
    log_y = np.where(excess < b / 2, np.log1p(-excess / b), np.log(y * total / b))
    return np.maximum(-a * log_x - b * log_y, 0.0)


def stirling_error(a: Floats) -> Floats:
    """What Stirling's formula leaves out of log(gamma(a))."""
    w = 1 / (a * a)
    series = 1 / 1260 - w * (1 / 1680 - w * (1 / 1188 - w * (691 / 360360 - w / 156)))
    error = (1 / 12 - w * (1 / 360 - w * series)) / a
    fill(
        error,
        a < 9,
        lambda a: scipy.special.gammaln(a) - a * np.log(a) + a - np.log(2 * np.pi / a) / 2,
        a,
    )
    return error


def logit_density(a: Floats, b: Floats, x: Floats, y: Floats) -> Floats:
    """x**a * y**b / B(a, b): the density of Beta(a, b) on the log-odds scale."""
    peak, exponent = density_parts(a, b, x, y)
    density: Floats = peak * np.exp(exponent)
    return density


def density_parts(a: Floats, b: Floats, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """A factor and an exponent, taken about the peak so that no large terms cancel."""
    total = a + b
    errors = stirling_error(np.array([total, a, b]))
    exponent = errors[0] - errors[1] - errors[2] - deviance(a, b, x, y)
    return np.sqrt(a * b / (2 * np.pi * total)), exponent


def beta_tails(a: Floats, b: Floats, x: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
    """The mass of Beta(a, b) below and above x, and the log-odds density there, for a, b >= 1.

    On the log-odds scale the density is smooth and log-concave whatever the shapes, so one
    fixed rule integrates it outward from x, at the same cost for 10 trials as for 1e15.
    """
    total = a + b
    shortfall = a * y - b * x
    left = shortfall >= 0
    # Written about the smaller of x and y, the exponent does not cancel.
    small = x <= y
    shape, chance = np.where(small, a, b), np.minimum(x, y)
    span = 2 * _DEPTH / (abs(shortfall) + np.sqrt(shortfall**2 + 2 * _DEPTH * total * x * y))
    span = np.where(left == small, -span, span)
    for _ in range(2):  # from a parabola's reach to the true one, by Newton's method in logs
        growth = chance * np.expm1(span)
        fall = total * np.log1p(growth) - shape * span
        slope = total * (chance + growth) / (1 + growth) - shape
        span *= np.exp(np.log(_DEPTH / fall) * fall / (span * slope))
    area, (nodes, weights) = np.empty_like(total), _quadrature_rule()
    for start in range(0, total.size, _BLOCK):
        rows = slice(start, start + _BLOCK)
        s = span[rows, None] * nodes
        fall = total[rows, None] * np.log1p(chance[rows, None] * np.expm1(s))
        area[rows] = (np.exp(shape[rows, None] * s - fall) * weights).sum(axis=1)
    density = logit_density(a, b, x, y)
    tail = density * abs(span) * area
    return np.where(left, tail, 1 - tail), np.where(left, 1 - tail, tail), density


def binomial_tails(k: Floats, n: Floats, x: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
    """P(X <= k), P(X > k), and the slope of the latter in the log-odds, for any whole k."""
    inside = (k >= 0) & (k < n)
    more, at_most, slope = beta_tails(np.maximum(k + 1, 1), np.maximum(n - k, 1), x, y)
    return np.where(inside, at_most, k >= n), np.where(inside, more, k < 0), slope * inside


def binomial_mass(k: Floats, n: Floats, x: Floats, y: Floats) -> Floats:
    """P(X = k), for k from 0 to n."""
    mass = logit_density(k + 1, n - k + 1, x, y) / ((n + 1) * x * y)
    return np.where(x == 0, k == 0, np.where(y == 0, k == n, mass))


def binomial_guess(n: Floats, x: Floats, y: Floats, z: Floats) -> Floats:
    """Roughly the k at which P(X <= k) reaches the normal probability below `z`."""
    guess: Floats = n * x + z * np.sqrt(n * x * y) + (z * z - 1) * (y - x) / 6 - 0.5
    return guess
