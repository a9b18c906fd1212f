"""Limits on p1 - p2, each as the observed difference give or take a margin.

The textbook finds the likeliest p1 and p2 for a trial difference from a cubic, which loses every
digit when events are rare. Here the unknown is u, the inverse of that fit's Lagrange multiplier.
It moves each share by the root of a quadratic, and the score statistic is the sum of the two
moves over u. So Miettinen and Nurminen's margin is c*u, where the moves add up to just that, and c
is z*z*N/(N-1).
"""

from decimal import Context, Decimal, localcontext

import numpy as np
from scipy.special import ndtri

from xlbinom.numerics.rows import Either, Floats, fill
from xlbinom.stats.numerics.decimals import complement, normal_deviate
from xlbinom.stats.numerics.hypergeometric import cross_difference
from xlbinom.stats.numerics.search import find_root

_CANCELS = 1e-4  # a limit this small beside its margin is worked out again in decimals
_CONTEXT = Context(prec=40, traps=[])


def difference_limits(
    r1: Floats, n1: Floats, r2: Floats, n2: Floats, level: Floats, *, hybrid: bool
) -> tuple[Floats, Floats]:
    """Newcombe's limits if `hybrid`, and otherwise Miettinen and Nurminen's."""
    return _lower(r1, n1, r2, n2, level, hybrid), 0.0 - _lower(r2, n2, r1, n1, level, hybrid)


def critical_score(n1: Floats, n2: Floats, level: Floats) -> Floats:
    """The value of Pearson's statistic at either of Miettinen and Nurminen's limits."""
    c: Floats = _z(level) ** 2 * (n1 + n2) / (n1 + n2 - 1)
    return c


def _z(level: Floats) -> Either:
    return -ndtri(complement(level) / 2)


def _lower(r1: Floats, n1: Floats, r2: Floats, n2: Floats, level: Floats, hybrid: bool) -> Floats:
    # The difference falls as the first group's events do, and the second's non-events.
    groups = r1, n1, n2 - r2, n2
    if hybrid:
        margin = _hybrid_margin(_z(level) ** 2, *groups)
    else:
        margin = np.zeros(r1.shape)
        fill(margin, (r1 > 0) | (r2 < n2), _score_margin, critical_score(n1, n2, level), *groups)
    limit: Floats = cross_difference(r1, r2, n1, n2) / (n1 * n2) - margin
    cancels = abs(limit) < _CANCELS * margin
    fill(limit, cancels, lambda *rows: _in_decimals(hybrid, *rows), level, margin, *groups)
    return np.clip(limit, -1.0, 1.0)


def _root(a: Either, b: Either, c: Either) -> tuple[Either, Either]:
    """The greater x with a*x*x = b*x + c, for c >= 0, and the root of the discriminant."""
    spread = np.sqrt(b * b + 4 * a * c)
    return np.where(b >= 0, (b + spread) / (2 * a), 2 * c / (spread - b)), spread


def _wilson_margin(c: Either, r: Either, n: Either) -> Either:
    """How far Wilson's lower limit lies below r/n."""
    return _root(1 + n / c, (2 * r - n) / n, r * (n - r) / (n * n))[0]


def _hybrid_margin(c: Either, r1: Either, n1: Either, s2: Either, n2: Either) -> Either:
    return np.sqrt(_wilson_margin(c, r1, n1) ** 2 + _wilson_margin(c, s2, n2) ** 2)


def _excess(
    margin: Either, c: Either, r1: Either, n1: Either, s2: Either, n2: Either
) -> tuple[Either, Either]:
    """By how much a trial margin exceeds the two moves that it causes, and the slope of that."""
    excess = margin
    slope: Either = 1
    for r, n in ((r1, n1), (s2, n2)):
        move, spread = _root(1, (2 * r - n) / n - n * margin / c, r * (n - r) / (n * n))
        excess, slope = excess - move, slope + np.where(move > 0, n / c * move / spread, 0)
    return excess, slope


def _score_margin(c: Floats, r1: Floats, n1: Floats, s2: Floats, n2: Floats) -> Either:
    def scaled(t: Floats, unit: Floats, *columns: Floats) -> tuple[Floats, Floats]:
        excess, slope = _excess(t * unit, *columns)
        return excess / unit, slope

    # The margin is no less than either group's own, and no more than their sum.
    least, one = np.maximum(_wilson_margin(c, r1, n1), _wilson_margin(c, s2, n2)), np.ones(c.shape)
    return least * find_root(scaled, one, one, 2 * one, least, c, r1, n1, s2, n2, tolerance=1e-14)


def _in_decimals(hybrid: bool, level: Floats, rough_margin: Floats, *groups: Floats) -> Floats:
    """The lower limit, where it is so near 0 that even z needs more digits than a float has."""
    with localcontext(_CONTEXT):
        margin, r1, n1, s2, n2 = map(np.frompyfunc(Decimal, 1, 1), (rough_margin, *groups))
        c = np.frompyfunc(normal_deviate, 1, 1)(level) ** 2
        if hybrid:
            margin = _hybrid_margin(c, r1, n1, s2, n2)
        else:
            excess, slope = _excess(margin, c * (n1 + n2) / (n1 + n2 - 1), r1, n1, s2, n2)
            margin -= excess / slope  # one step of Newton's doubles the digits
        limit: Floats = (r1 / n1 + s2 / n2 - 1 - margin).astype(float)
    return limit
