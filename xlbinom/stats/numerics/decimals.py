"""Decisions on the decimals that were typed, which floating point only approximates.

Two units at 90% reliability both survive with probability 0.81 exactly, but in floating point
0.9 * 0.9 is a hair more. So a comparison too close to call is made again in 60 digits.
"""

from collections.abc import Callable
from decimal import Context, Decimal, localcontext
from functools import lru_cache
from itertools import count
from math import factorial, prod
from typing import TypeAlias

import numpy as np
from scipy.special import ndtri

from xlbinom.numerics.rows import Either, Flags, Floats
from xlbinom.numerics.tails import binomial_tails

_CONTEXT = Context(prec=60)
_TIE = Decimal("1e-24")  # relative; one more trial in 1e15 moves a tail by 1e-15 or so
_SETTLED = Decimal("1e-34")
_PI = Decimal("3.14159265358979323846264338327950288419716939937510582097494")
_STIRLING_FROM = 500
_STIRLING_TERMS = ((1, 12), (-1, 360), (1, 1260), (-1, 1680), (1, 1188), (-691, 360360))

_Count: TypeAlias = int | Decimal  # a prior makes counts fractional


def complement(x: Either) -> Either:
    """1 - x for x as typed: 1e-9 for 0.999999999, where subtraction gives 0.99999997e-9."""
    scaled = np.rint(x * 1e15)
    result = np.where(scaled / 1e15 == x, (1e15 - scaled) / 1e15, 1 - x)
    return result if result.ndim else float(result)


def typed(x: float) -> Decimal:
    """The shortest decimal that reads back as `x`."""
    return Decimal(repr(x))


def typed_pair(x: float, y: float) -> tuple[Decimal, Decimal]:
    """A probability and its complement, from the smaller, which has lost no digits."""
    return (typed(x), 1 - typed(x)) if x <= y else (1 - typed(y), typed(y))


def normal_deviate(level: float) -> Decimal:
    """The z with P(|Z| <= z) = level."""
    with localcontext(_CONTEXT):
        return normal_quantile((1 - typed(level)) / 2)


@lru_cache(maxsize=256)
def normal_quantile(alpha: Decimal) -> Decimal:
    """The z with `alpha` above it, to 28 digits: a step of Newton's from the float."""
    with localcontext(_CONTEXT):
        z = Decimal(-ndtri(float(alpha)))
        series, term, odd = z, z, 1  # P(|Z| <= z) over its slope
        while term > series.scaleb(-55):
            odd += 2
            term *= z * z / odd
            series += term
        return z - series + (1 - 2 * alpha) * (_PI / 2).sqrt() * (z * z / 2).exp()


def is_rare(k: Floats, n: Floats, x: Floats, y: Floats, risk: Floats) -> Flags:
    """Whether P(X <= k) <= risk, when each of `n` trials has chance `x`, with complement `y`."""
    tail, _, slope = binomial_tails(k, n, x, y)
    return is_within(tail, slope, 0.0, risk, _typed_at_most, k, n, x, y)


def is_within(
    tail: Floats,
    slope: Floats,
    blur: Either,
    risk: Floats,
    precise: Callable[..., Decimal],
    *inputs: Floats,
) -> Flags:
    """Whether tail <= risk, where `precise` of one row of `inputs` gives the tail in full.

    `slope` is the tail's, in the log-odds: it tells how far rounding may have moved the tail.
    `blur` is any doubt beyond that.
    """
    within = tail <= risk
    close = (abs(tail - risk) <= 1e-14 * (slope + 10 * tail) + blur) & (slope > 0)
    for row in np.flatnonzero(close):
        with localcontext(_CONTEXT):
            in_full = precise(*(column.item(row) for column in inputs))
            within[row] = in_full <= typed(risk.item(row)) * (1 + _TIE)
    return within


def _typed_at_most(k: float, n: float, x: float, y: float) -> Decimal:
    return at_most(int(k), int(n), *typed_pair(x, y))


def at_most(k: _Count, n: _Count, x: Decimal, y: Decimal) -> Decimal:
    """P(X <= k), for k below n. For fractions, the mass of Beta(k + 1, n - k) above x."""
    if x * (n + 3) < k + 2:
        return 1 - _at_least(k + 1, n, x, y)
    return _at_least(n - k, n, y, x)


def _at_least(k: _Count, n: _Count, x: Decimal, y: Decimal) -> Decimal:
    """P(X >= k), for k above the mean."""
    log_ways = log_factorial(n) - log_factorial(k) - log_factorial(n - k)
    mass = (log_ways + k * x.ln() + (n - k) * y.ln()).exp()
    spread = (n * x * y).sqrt()
    if spread < 1000 or k - n * x > 2 * spread:
        return mass * y / _continued_fraction(k, n, x)
    # Here the fraction would take seconds, so start further out and integrate the rest.
    step = 4 * spread / n
    return _at_least(k, n, x - step, y + step) + mass * k / x * _area_below(k, n, x, y, step)


def _continued_fraction(k: _Count, n: _Count, x: Decimal) -> Decimal:
    """The denominator of DLMF 8.17.22, by Lentz's method."""
    fraction, c, d = Decimal(1), Decimal(1), Decimal(0)
    for m in count():
        odd = -(k + m) * (n + 1 + m) * x / ((k + 2 * m) * (k + 2 * m + 1))
        even = (m + 1) * (n - k - m) * x / ((k + 2 * m + 1) * (k + 2 * m + 2))
        before = fraction
        for term in (odd, even):
            c, d = 1 + term / c, 1 / (1 + term * d)
            fraction *= c * d
        if not even or abs(fraction - before) < _SETTLED * fraction:
            break
    return fraction


def _area_below(k: _Count, n: _Count, x: Decimal, y: Decimal, step: Decimal) -> Decimal:
    """The area under Beta(k, n - k + 1) from x - step to x, over its height at x, by Taylor."""
    slope = (k - 1) * y - (n - k) * x
    area, term, before = Decimal(0), step, Decimal(0)
    for j in range(1, 200):
        area += term / j
        change = (slope - (y - x) * (j - 1)) * term + (n + 1 - j) * step * before
        term, before = -step * change / (x * y * j), term
    return area


@lru_cache(maxsize=1024)
def log_factorial(m: _Count) -> Decimal:
    if m <= _STIRLING_FROM:
        if m == int(m):
            return (+Decimal(factorial(int(m)))).ln()
        steps = _STIRLING_FROM + 1 - int(m)
        return log_factorial(m + steps) - Decimal(prod(m + i + 1 for i in range(steps))).ln()
    # Starting from a known factorial supplies the series' constant.
    return log_factorial(_STIRLING_FROM) + _stirling(m) - _stirling(_STIRLING_FROM)


@lru_cache(maxsize=8)  # keeps the starting point
def _stirling(m: _Count) -> Decimal:
    terms = (Decimal(a) / (b * m ** (2 * i + 1)) for i, (a, b) in enumerate(_STIRLING_TERMS))
    return (m + Decimal("0.5")) * Decimal(m).ln() - m + sum(terms)
