"""Hypergeometric probabilities that keep their relative accuracy, and are quick at any size.

X counts the `marked` units in a sample of `n` from `lot`; `n` and `marked` may be swapped. An
outcome is a table of four cells: marked and drawn, marked and left, unmarked and drawn, unmarked
and left. One fewer in X takes a unit from the first and last cells and adds one to the others.
"""

from fractions import Fraction
from math import comb

import numpy as np

from xlbinom.numerics.rows import Floats, fill
from xlbinom.numerics.tails import stirling_error

_STEP = np.array([[-1.0], [1.0], [1.0], [-1.0]])  # of each cell, as X falls by one
_DEPTH = 38.0  # the integral stops where the mass has fallen by about exp(-38)
_MOST_TERMS = 192  # a longer tail is smooth enough to integrate, and has no cell below 480
_ORDERS = np.arange(1.0, 19.0)[:, None, None]  # of the Taylor series of its logarithm
_BLOCK = 1024  # rows whose terms fit in the processor's cache


def _gregory_weights(size: int = 16) -> Floats:
    """Weights on f(0), f(1), ... that turn the integral of f from 0 into its sum from 0."""
    series = [Fraction(1)]  # of x / log(1 + x)
    for m in range(1, size + 1):
        terms = (series[m - j] * Fraction((-1) ** j, j + 1) for j in range(1, m + 1))
        series.append(-sum(terms, Fraction(0)))
    weights = [
        sum(series[m + 1] * (-1) ** (m - j) * comb(m, j) for m in range(j, size))
        for j in range(size)
    ]
    return np.array(weights, float)


_GREGORY = _gregory_weights()
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(32)


def hypergeometric_tails(
    k: Floats, n: Floats, marked: Floats, lot: Floats
) -> tuple[Floats, Floats]:
    """P(X <= k) and P(X > k), for any whole k."""
    cells = np.array([k, marked - k, n - k, lot - marked - n + k])
    left = (k + 0.5) * lot <= n * marked
    # The upper tail is the lower tail of the unmarked units.
    cells = np.where(left, cells, (cells - _STEP)[[2, 3, 0, 1]])
    inside = (k >= np.maximum(n + marked - lot, 0)) & (k < np.minimum(n, marked))
    left = np.where(inside, left, k < np.minimum(n, marked))
    tail = np.zeros(k.shape)
    fill(tail, inside, _lower_tail, *cells)
    return np.where(left, tail, 1 - tail), np.where(left, 1 - tail, tail)


def cross_difference(a: Floats, b: Floats, c: Floats, d: Floats) -> Floats:
    """a*d - b*c, with what each product loses to rounding put back (Dekker)."""
    cells = np.array([a, b, d, c])
    scaled = cells * (2.0**27 + 1)
    high = scaled - (scaled - cells)
    low = cells - high
    product = cells[:2] * cells[2:]
    lost = high[:2] * high[2:] - product + high[:2] * low[2:] + low[:2] * high[2:]
    lost += low[:2] * low[2:]
    determinant: Floats = (product[0] - product[1]) + (lost[0] - lost[1])
    return determinant


def _mass(cells: Floats, determinant: Floats) -> Floats:
    """Stirling's formula for all nine factorials, arranged so that nothing large cancels."""
    margins = cells[[0, 2, 0, 1]] + cells[[1, 3, 2, 3]]
    lot = margins[0] + margins[1]
    expected = margins[[0, 0, 1, 1]] * margins[[2, 3, 2, 3]] / lot
    deviance = _deviance(cells, expected, -_STEP * (determinant / lot)).sum(axis=0)
    counts = np.concatenate([margins, cells, lot[None]])
    factors = np.sqrt(2 * np.pi * counts) * np.exp(stirling_error(np.maximum(counts, 1)))
    factors[counts == 0] = 1
    mass: Floats = factors[:4].prod(axis=0) / factors[4:].prod(axis=0) * np.exp(-deviance)
    return mass


def _deviance(count: Floats, expected: Floats, excess: Floats) -> Floats:
    """count * log(count / expected) - excess, by a series where the two nearly cancel (Loader)."""
    v = excess / (count + expected)
    square = v * v
    series = square / 27
    for odd in range(25, 1, -2):
        series += 1 / odd
        series *= square
    far = np.where(count > 0, count * np.log(count / expected), 0.0) - excess
    return np.where(square < 1 / 16, v * (excess + 2 * count * series), far)


def _lower_tail(a: Floats, b: Floats, c: Floats, d: Floats) -> Floats:
    """The chance of this table or one with a smaller first cell, which is below its mean."""
    cells, determinant = np.array([a, b, c, d]), cross_difference(a, b, c, d)
    # How fast the log of the mass falls, and how far a parabola takes to fall by _DEPTH.
    slope = np.log1p(((b + c - a - d) / 2 - determinant) / ((a + 0.5) * (d + 0.5)))
    curvature = (1 / (cells + 0.5)).sum(axis=0)
    span = 2 * _DEPTH / (slope + np.sqrt(slope**2 + 2 * _DEPTH * curvature))
    total = np.empty(a.shape)
    for start in range(0, a.size, _BLOCK):
        rows = slice(start, start + _BLOCK)
        smooth = span[rows] > _MOST_TERMS
        fill(total[rows], ~smooth, _summed, *cells[:, rows])
        fill(total[rows], smooth, _integrated, slope[rows], span[rows], *cells[:, rows])
    return _mass(cells, determinant) * total


def _summed(*cells: Floats) -> Floats:
    """The tail over its first term, a term at a time."""
    table = np.array(cells)
    total, last = np.ones((2, table.shape[1]))
    rows, done, width = np.arange(total.size), 0, 8
    while rows.size:
        a, b, c, d = table[:, rows, None]
        j = np.arange(done, done + width, dtype=float)
        terms = ((a - j) * (d - j) / ((b + 1 + j) * (c + 1 + j))).cumprod(axis=1)
        total[rows] += last * terms.sum(axis=1)
        last = last * terms[:, -1]
        going = last > 1e-17
        rows, last, done, width = rows[going], last[going], done + width, min(3 * width, 64)
    return total


def _integrated(slope: Floats, span: Floats, *cells: Floats) -> Floats:
    """The tail over its first term, as an integral with Gregory's correction at the near end."""
    y, j = np.array(cells) + 0.5, _ORDERS
    # Taylor's coefficients of log(x!) = y*log(y) - y - 1/(24*y) + 7/(2880*y**3) + a constant.
    sizes = y * ((j > 1) / np.maximum(j * (j - 1), 1)) - 1 / (24 * y)
    sizes += 7 / 5760 * (j + 1) * (j + 2) / (y * y * y)
    coefficients = (np.broadcast_to(-_STEP / y, sizes.shape).cumprod(axis=0) * sizes).sum(axis=1)
    coefficients[0] += slope
    half = span[:, None] / 2
    first = np.broadcast_to(np.arange(_GREGORY.size), (span.size, _GREGORY.size))
    steps: Floats = np.concatenate([half * (_NODES + 1), first], axis=1)
    fall = np.zeros(steps.shape)
    for coefficient in coefficients[::-1, :, None]:
        fall += coefficient
        fall *= steps
    terms = np.exp(-fall)
    area = (terms[:, : _NODES.size] * _WEIGHTS).sum(axis=1) * span / 2
    total: Floats = area + (terms[:, _NODES.size :] * _GREGORY).sum(axis=1)
    return total
