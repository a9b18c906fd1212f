"""Quantiles of the beta distribution, to 1e-13 for shapes up to 1e15 and tails down to 1e-16.

SciPy's betaincinv is sound only while both shapes are modest. Beyond that a series is quicker
and exact to rounding: about the normal quantile when both shapes are large, and about the gamma
quantile when one dwarfs the other. Floats and arrays go through the same arithmetic, so they
agree to the last bit.
"""

import math
import sys
from collections.abc import Sequence
from functools import lru_cache, partial
from importlib import import_module
from types import SimpleNamespace
from typing import Any, TypeAlias

import numpy as np
from scipy import special

from xlbinom.numerics import coefficients
from xlbinom.numerics.rows import Either, Floats, by_row, fill
from xlbinom.numerics.tails import beta_tails

PowerSeries: TypeAlias = Sequence[Sequence[Either]]


def _compiled(name: str) -> Any:
    """A ufunc's own code for floats, without the microsecond of dispatch."""
    function = getattr(import_module("scipy.special.cython_special"), name)  # it has no stubs
    return function.__signatures__["double"]


_FOR_ARRAYS = SimpleNamespace(sqrt=np.sqrt, expm1=special.expm1)
_FOR_FLOATS = SimpleNamespace(sqrt=math.sqrt, expm1=_compiled("expm1"))
_FLOAT_INVERSES = (_compiled("betaincinv"), _compiled("betainccinv"))


def _read(table: str) -> list[PowerSeries]:
    def value(fraction: str) -> float:
        top, _, bottom = fraction.partition("/")
        return int(top) / int(bottom or 1)

    return [
        [[value(fraction) for fraction in line.split()] for line in paragraph.split(";")]
        for paragraph in table.split("\n\n")
    ]


_NORMAL, _GAMMA = _read(coefficients.NORMAL), _read(coefficients.GAMMA)
_SHORT_ORDER = 6  # enough for shapes `_AMPLE` times the least that the whole series serves
_AMPLE = 200.0
_FLOOR = sys.float_info.min  # SciPy returns this or a hair less for a quantile that underflows


def beta_quantile(a: Either, b: Either, tail: Either, upper: bool) -> Either:
    """The point of Beta(a, b) with `tail`, at most 0.5, above it if `upper` and else below it.

    Give three floats, or three 1-D arrays. A shape of 0 puts all the mass at that end.
    The result is NaN if it could not be found, which has been seen only for tails below 1e-30.
    """
    if type(a) is not float:
        return _of_arrays(a, b, tail, upper)
    if a == 0.0 or b == 0.0:
        return float(b == 0.0)
    z, least, whole, short = _normal_series_at(tail, upper)
    size = a * b / (a + b)
    if size >= least:
        return _about_normal(_FOR_FLOATS, z, short if size >= _AMPLE * least else whole, a, b)
    if _dwarfs(b, a):
        return -_about_gamma(_FOR_FLOATS, _gamma_series_at(a, tail, upper), a, b)
    if _dwarfs(a, b):
        return 1.0 + _about_gamma(_FOR_FLOATS, _gamma_series_at(b, tail, not upper), b, a)
    x = _FLOAT_INVERSES[upper](a, b, tail)
    if x < 1.0 and _is_doubtful(a, b, tail):
        return float(_polish(upper, x, a, b, tail))
    return 0.0 if x <= _FLOOR else x


def logit_quantile(a: Floats, b: Floats, tail: Floats) -> Floats:
    """The log-odds of the point of Beta(a, b) with `tail` below it."""
    small = np.empty_like(a)  # x or 1 - x, whichever is not close to 1
    fill(small, a > b, partial(_of_arrays, upper=True), b, a, tail)
    is_x = (a <= b) | (small > 0.9)  # A tiny tail takes x near 0 even if a is the larger.
    fill(small, is_x, partial(_of_arrays, upper=False), a, b, tail)
    return np.where(is_x, 1.0, -1.0) * np.log(small / (1 - small))


def _of_arrays(a: Floats, b: Floats, tail: Floats, upper: bool) -> Floats:
    def about_normal(is_short: bool, a: Floats, b: Floats, tail: Floats) -> Either:
        z, _, whole, short = series_at(tail)
        return _about_normal(_FOR_ARRAYS, z, short if is_short else whole, a, b)

    def series_at(tail: Floats) -> tuple[Either, Either, PowerSeries, PowerSeries]:
        if tail.min() == tail.max():
            return _normal_series_at(float(tail[0]), upper)
        return _normal_series(tail, upper)

    def about_gamma(upper: bool, small: Floats, large: Floats, tail: Floats) -> Either:
        series = by_row(partial(_gamma_series, upper=upper), small, tail)
        return _about_gamma(_FOR_ARRAYS, series, small, large)

    x: Floats = (b == 0).astype(np.float64)
    if not x.size:
        return x
    size = a * b / (a + b)
    least = _least_size(special.ndtri(tail[0] if tail.min() == tail.max() else tail))
    normal, ample = size >= least, size >= _AMPLE * least
    fill(x, ample, partial(about_normal, True), a, b, tail)
    fill(x, normal & ~ample, partial(about_normal, False), a, b, tail)
    rest = ~normal & (a > 0) & (b > 0)
    near_0, near_1 = rest & _dwarfs(b, a), rest & _dwarfs(a, b)
    fill(x, near_0, lambda *row: -about_gamma(upper, *row), a, b, tail)
    fill(x, near_1, lambda *row: 1.0 + about_gamma(not upper, *row), b, a, tail)
    rest &= ~near_0 & ~near_1
    fill(x, rest, special.betainccinv if upper else special.betaincinv, a, b, tail)
    doubtful = np.zeros_like(rest)
    fill(doubtful, rest & (x < 1.0), _is_doubtful, a, b, tail)
    fill(x, doubtful, partial(_polish, upper), x, a, b, tail)
    x[x <= _FLOOR] = 0.0
    return x


def _is_doubtful(a: Either, b: Either, tail: Either) -> Either:
    """Where SciPy's inverse can be 2e-13 off, or 3e-8 at the middle of a symmetric density."""
    middle = (tail > 0.49) & (abs(a - b) < 1e-6 * a)
    return middle | ((tail < 0.01) | _is_mixed(a, b)) & (a >= 2.0) & (b >= 2.0)


def _is_mixed(a: Either, b: Either) -> Either:
    """Whether just one shape is whole. Then SciPy's betainc has the same error as its inverse."""
    return (a % 1.0 == 0.0) != (b % 1.0 == 0.0)


def _polish(upper: bool, x: Either, a: Either, b: Either, tail: Either) -> Either:
    """One Newton step from SciPy's answer; NaN if that was too far off for one step to mend."""
    y = 1.0 - x
    if upper:
        a, b, x, y = b, a, y, 1.0 - y  # exactly the complement that betainc will form
    mass: Either = special.betainc(a, b, x)
    mixed = _is_mixed(a, b)
    if mixed is not False and np.any(mixed):
        mass = np.where(mixed, by_row(beta_tails, a, b, x, y)[0], mass)
    log_density = (a - 1.0) * np.log(x) + (b - 1.0) * np.log(y) - special.betaln(a, b)
    step = (mass - tail) * np.exp(-log_density)
    found = y + step if upper else x - step
    return np.where(abs(step) <= 1e-7 * found, found, np.nan)


def _horner(terms: Sequence[Either], x: Either) -> Either:
    total = 0.0
    for term in terms:
        total = total * x + term
    return total


def _least_size(z: Either) -> Either:
    """The least a*b/(a + b) at which the normal series is good to 5e-15."""
    return 50.0 + 5.5 * z * z


def _normal_series(tail: Either, upper: bool) -> tuple[Either, Either, PowerSeries, PowerSeries]:
    """The normal quantile z, the least size served, and the series at z: whole and cut short."""
    z: Either = -special.ndtri(tail) if upper else special.ndtri(tail)
    z = z if z.ndim else float(z)
    square = z * z
    series = [[_horner(line, square) for line in order] for order in _NORMAL]
    return z, _least_size(z), series, series[-_SHORT_ORDER:]


def _about_normal(
    library: SimpleNamespace, z: Either, series: PowerSeries, a: Either, b: Either
) -> Either:
    """The Cornish-Fisher expansion of the log-odds."""
    step = library.sqrt(1.0 / a + 1.0 / b)
    skew = (b - a) / (a + b)
    square = skew * skew
    total, factor, other = 0.0, z, skew  # even orders are odd in z, and odd orders in the skew
    for order in series:
        term = 0.0
        for coefficient in order:
            term = term * square + coefficient
        total = (total + term * factor) * step
        factor, other = other, factor
    odds = a + a * library.expm1((z + total) * step)
    return odds / (odds + b)


def _dwarfs(large: Either, small: Either) -> Either:
    """Whether the gamma series is good to rounding. SciPy's error grows with `large`."""
    return large >= 7.0 * small + 250.0


def _gamma_series(a: Either, tail: Either, upper: bool) -> list[Either]:
    """The series at g, the quantile of Gamma(a), followed by g."""
    g: Either = (special.gammainccinv if upper else special.gammaincinv)(a, tail)
    g = g if g.ndim else float(g)
    return [*(_horner([_horner(line, g) for line in order], a - 1.0) for order in _GAMMA), g]


def _about_gamma(
    library: SimpleNamespace, series: Sequence[Either], a: Either, b: Either
) -> Either:
    """Minus the quantile. -log(1 - x) is nearly a gamma variable over b + (a - 1)/2."""
    rate = b + (a - 1.0) / 2.0
    step = 1.0 / (rate * rate)
    return library.expm1(-series[-1] * (1.0 + step * _horner(series[:-1], step)) / rate)


_normal_series_at = lru_cache(maxsize=256)(_normal_series)
_gamma_series_at = lru_cache(maxsize=4096)(_gamma_series)
