"""The fewest units that estimate a probability to within a given width.

At an unrounded count the width falls steadily with n, unlike the width at a rounded one.
"""

from collections.abc import Callable
from decimal import Context, Decimal, localcontext
from functools import lru_cache, partial
from typing import cast

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from xlbinom.numerics.rows import Counts, Either, Floats, Indices, as_counts, by_row
from xlbinom.stats import checks
from xlbinom.stats.bounds.methods import Method, find_method
from xlbinom.stats.bounds.precise_widths import PRECISE_WIDTHS, Interval
from xlbinom.stats.checks import MAX_TRIALS, show
from xlbinom.stats.errors import UnreadableError
from xlbinom.stats.numerics.decimals import complement, typed
from xlbinom.stats.numerics.search import first_true

_TIE = Decimal("1e-22")  # relative; one more trial in 1e15 narrows an interval by 5e-16
_MOST_SECANT_STEPS = 6
_LEAST_SHARE = 1e-300  # SciPy's quantile fails for a shape that is subnormal


def width_size(
    p: ArrayLike, width: ArrayLike, confidence: ArrayLike = 0.95, method: str = "exact"
) -> Counts:
    """The smallest n whose two-sided interval, at the unrounded count p * n, fits in `width`.

    `width` is the upper limit less the lower: 0.1 for "give or take 0.05".

    >>> width_size(0.9, 0.1)
    158
    """
    share = checks.probability("p", p)
    span = checks.probability("width", width, ends=False)
    level = checks.level(confidence)
    chosen = find_method(method)
    if chosen.name not in PRECISE_WIDTHS:
        raise UnreadableError(
            True,
            lambda: (
                f"method {chosen.name} needs a whole count, which p times n is not: "
                "use exact, which is never narrower"
            ),
        )
    checks.same_shape(p=share, width=span, confidence=level)
    n = by_row(partial(_size, chosen), share, span, level)
    checks.require(
        n == n, lambda x: f"p is {show(x)}: the solver did not converge; try another method", share
    )
    checks.require(
        n <= MAX_TRIALS,
        lambda x: f"width is {show(x)}: that takes more than 1e15 units; give a wider one",
        span,
    )
    return as_counts(n)


def _size(method: Method, p: Floats, width: Floats, level: Floats) -> Floats:
    # Every method treats events and non-events alike, and the rarer keep more digits.
    rare, alpha = np.minimum(p, complement(p)), complement(level) / 2
    rare = np.maximum(rare, _LEAST_SHARE) * (rare > 0)
    doubtful, unsolved = np.zeros((2, p.size), bool)

    def excess(n: Floats, rows: Indices) -> Floats:
        lower, upper = _limits(method, n, rare[rows], alpha[rows])
        unsolved[rows] |= np.isnan(upper - lower)
        blur = 2e-12 * width[rows] + 1e-15 * upper * (2 - np.log(upper))
        doubtful[rows] |= (abs(upper - lower - width[rows]) <= blur) & (n % 1 == 0)
        return np.log((upper - lower) / width[rows])

    def precise_excess(n: Floats, rows: Indices) -> Floats:
        limits = _limits(method, n, rare[rows], alpha[rows])
        cases = np.array([n, p[rows], width[rows], level[rows], *limits]).T.tolist()
        return np.array([_precise_excess(method.name, *case) for case in cases])

    guess, slope = _first_guess(method, rare, width, alpha)
    n = _search(excess, guess, slope, np.arange(p.size))
    if (rows := np.flatnonzero(doubtful & ~unsolved)).size:
        n[rows] = _search(precise_excess, n[rows], slope[rows], rows)
    return np.where(unsolved, np.nan, n)


def _limits(method: Method, n: Floats, p: Floats, alpha: Floats) -> list[Floats]:
    row: list[Either] = [p * n, n, alpha]
    if method.takes_floats and n.size == 1:
        row = [column.item() for column in row]
    flat_prior = [1.0, 1.0] if method.takes_prior else []
    return [np.atleast_1d(method.bound(*row, upper, *flat_prior)) for upper in (False, True)]


def _first_guess(method: Method, p: Floats, width: Floats, alpha: Floats) -> tuple[Floats, Floats]:
    """Roughly n, and the power of n with which the width falls there."""
    wald = -2 * ndtri(alpha) * np.sqrt(p * (1 - p))
    correction = float(method.name == "exact" or method.name.endswith("-cc"))
    root = (wald + np.sqrt(wald * wald + 4 * correction * width)) / (2 * width)
    n = np.maximum(root * root, -np.log(alpha) / width)
    return n, 0.5 + 0.5 / (1 - 2 * np.log(alpha) * np.minimum(n, MAX_TRIALS) * p) ** 0.5


def _search(
    excess: Callable[[Floats, Indices], Floats], guess: Floats, slope: Floats, rows: Indices
) -> Floats:
    """The least n at which `excess`, the log of the width over its target, is not positive.

    That is nearly a line in log n, so a few secant steps come to within a unit or so.
    """
    n, slope = np.clip(guess, 1, MAX_TRIALS), slope.copy()
    going, before, step = np.arange(n.size), np.full(n.size, np.nan), np.ones(n.size)
    for _ in range(_MOST_SECANT_STEPS):
        now = excess(n[going], rows[going])
        secant = (before - now) / step
        slope[going] = np.where((secant > 0.2) & (secant < 1.5), secant, slope[going])
        moved = np.clip(n[going] + n[going] * np.expm1(now / slope[going]), 1, MAX_TRIALS)
        change = moved - n[going]
        far, step = abs(change) > 3, np.log1p(change / n[going])
        n[going] = moved
        going, before, step = going[far], now[far], step[far]
        if not going.size:
            break
    return first_true(lambda n, rows: excess(n, rows) <= 0, n, 1, MAX_TRIALS, cast(Floats, rows))


@lru_cache(maxsize=16)
def _precise_excess(
    method: str, n: float, p: float, width: float, level: float, lower: float, upper: float
) -> float:
    with localcontext(Context(prec=60 - typed(p).adjusted())):  # room for a tiny p beside 1
        trials = Decimal(n)
        r = trials * min(typed(p), 1 - typed(p))
        interval = Interval(r, trials - r, (1 - typed(level)) / 2, Decimal(lower), Decimal(upper))
        return float(np.log1p(float(PRECISE_WIDTHS[method](interval) / typed(width) - 1 - _TIE)))
