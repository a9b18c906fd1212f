"""Decisions about a finite lot, on the decimals that were typed.

A sample of 90 from 100 misses a lone defective with probability 0.1 exactly, and floating point
may put that on either side. So a comparison too close to call is made again: in whole numbers,
or to 24 digits where those would be too long.
"""

from decimal import Context, Decimal, localcontext
from fractions import Fraction
from math import comb, prod

import numpy as np

from xlbinom.numerics.rows import Flags, Floats
from xlbinom.stats.numerics.decimals import log_factorial, typed
from xlbinom.stats.numerics.hypergeometric import hypergeometric_tails

CLOSE = 2e-13  # relative; several times the error of a tail above 1e-16

_CONTEXT = Context(prec=60)
_TIE = Fraction(1, 10**24)  # relative; one more unit in 1e12 moves a tail by 1e-12 or more
_EXACT_UP_TO = 500  # possible values of X
_NEGLIGIBLE = Decimal("1e-30")
_SUMMED_UP_TO = 2000  # the standard deviation
_STRIDES = range(1, 15)


def units_in(share: Floats, lot: Floats) -> tuple[Floats, Floats]:
    """share * lot rounded down and rounded up: 29 and 29 for 0.29 of 100."""
    product = share * lot
    down, up, nearest = np.floor(product), np.ceil(product), np.rint(product)
    for row in np.flatnonzero(abs(product - nearest) <= 5e-16 * lot):
        given, units, size = share.item(row), int(nearest[row]), int(lot[row])
        if _is_computed(given, units, size):
            down[row] = up[row] = units
        else:
            above, below = typed(given).as_integer_ratio()
            down[row], up[row] = above * size // below, -(-above * size // below)
    return down, up


def _is_computed(share: float, units: int, lot: int) -> bool:
    """Whether a share near units/lot came from a formula for it, such as 1/3 or 1-0.99.

    Its rounding must not cost a unit. Excel keeps 15 digits of what is typed, but one computed
    share in ten is as short as that by luck.
    """
    if units in (0, lot) or float(f"{share:.12g}") == share:
        return False
    return float(f"{share:.15g}") != share or share in (units / lot, 1 - (lot - units) / lot)


def is_rare_in_lot(k: Floats, n: Floats, marked: Floats, lot: Floats, risk: Floats) -> Flags:
    """Whether P(X <= k) <= risk, where X counts the `marked` units among `n` drawn from `lot`."""
    tail = hypergeometric_tails(k, n, marked, lot)[0]
    rare = tail <= risk
    for row in np.flatnonzero(abs(tail - risk) <= CLOSE * risk):
        precise, doubt = precise_tail(*(int(column[row]) for column in (k, n, marked, lot)))
        rare[row] = precise <= Fraction(typed(risk.item(row))) * (1 + doubt)
    return rare


def rounded_tail(k: Floats, n: Floats, marked: Floats, lot: Floats) -> Floats:
    """P(X <= k), rounded correctly near a short decimal, so that it compares truly with a risk."""
    chance, rest = hypergeometric_tails(k, n, marked, lot)
    least = np.minimum(chance, rest)
    digits = least * 10 ** (7 - np.floor(np.log10(least)))
    for row in np.flatnonzero((abs(digits - np.rint(digits)) <= CLOSE * digits) & (least > 1e-16)):
        chance[row] = precise_tail(*(int(column[row]) for column in (k, n, marked, lot)))[0]
    return chance


def precise_tail(k: int, n: int, marked: int, lot: int) -> tuple[Fraction, Fraction]:
    """P(X <= k) for a k that X can take and exceed, and the relative doubt in that figure."""
    if (2 * k + 1, lot) in ((n, 2 * marked), (marked, 2 * n)):  # by symmetry
        return Fraction(1, 2), Fraction(0)
    cells = k, marked - k, n - k, lot - marked - n + k
    if (2 * k + 1) * lot > 2 * n * marked:
        more, doubt = _lower_tail(cells[2] - 1, cells[3] + 1, k + 1, cells[1] - 1)
        return 1 - more, doubt
    return _lower_tail(*cells)


def _lower_tail(a: int, b: int, c: int, d: int) -> tuple[Fraction, Fraction]:
    # Turning the table changes no chance, and brings its smallest margin to a + b.
    (a, d), (b, c) = sorted((a, d)), sorted((b, c))
    if a + b <= _EXACT_UP_TO:
        ways = term = comb(a + c, a) * comb(b + d, b)
        for j in range(a):
            term = term * (a - j) * (d - j) // ((b + 1 + j) * (c + 1 + j))
            ways += term
        return Fraction(ways, comb(a + b + c + d, a + b)), Fraction(0)
    with localcontext(_CONTEXT):
        margins = sum(map(log_factorial, (a + b, c + d, a + c, b + d)))
        mass = (margins - log_factorial(a + b + c + d) - _log_cells(a, b, c, d, 0)).exp()
        spread = sum(1 / (cell + 1) for cell in (a, b, c, d)) ** -0.5
        total = _summed(a, b, c, d) if spread <= _SUMMED_UP_TO else _sampled(a, b, c, d, spread)
        return Fraction(mass * total), _TIE


def _log_cells(a: int, b: int, c: int, d: int, step: int) -> Decimal:
    return sum(map(log_factorial, (a - step, b + step, c + step, d - step)), Decimal(0))


def _summed(a: int, b: int, c: int, d: int) -> Decimal:
    """The tail over its first term, a term at a time."""
    total = term = Decimal(1)
    while term > _NEGLIGIBLE:
        b, c = b + 1, c + 1
        term = term * (a * d) / (b * c)
        total, a, d = total + term, a - 1, d - 1
    return total


def _sampled(a: int, b: int, c: int, d: int, spread: float) -> Decimal:
    """The same from a few hundred terms, where all of them would take seconds.

    The trapezoid rule's result is a series in the square of its stride (Euler and Maclaurin),
    so its results at several long strides extrapolate to a stride of one.
    """
    slope = (b + 1) * (c + 1) / (a * d) - 1
    unit = max(1, int(1 / (28 / spread + 10 * slope)))
    first, terms = _log_cells(a, b, c, d, 0), [Decimal(1)]
    while terms[-1] > _NEGLIGIBLE:
        terms.append((first - _log_cells(a, b, c, d, unit * len(terms))).exp())
    half = total = Decimal("0.5")
    squares = [(unit * stride) ** 2 for stride in _STRIDES]
    for stride, square in zip(_STRIDES, squares, strict=True):
        weight = prod(Decimal(1 - other) / (square - other) for other in squares if other != square)
        total += weight * unit * stride * (sum(terms[::stride]) - half)
    return total
