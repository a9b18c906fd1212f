"""How many units it takes to show that a failure probability has fallen."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from xlbinom.numerics.rows import Counts, Flags, Floats, as_counts, by_row
from xlbinom.stats import checks
from xlbinom.stats.checks import show
from xlbinom.stats.comparison.power import Misses, has_power
from xlbinom.stats.errors import InputError
from xlbinom.stats.numerics.decimals import typed
from xlbinom.stats.numerics.search import first_true

MAX_GROUP = 100_000
MIN_POWER = 0.01
_ALWAYS_ANSWERED = 10_000
_MOST_TABLES = 10_000_000  # a second or two of searching
_TABLES_AT_ONCE = 16_000


def compare_size(
    p1: ArrayLike, p2: ArrayLike, power: ArrayLike = 0.8, alpha: ArrayLike = 0.05
) -> Counts:
    """The fewest units in each group at which Fisher's one-sided test has this exact power.

    A few more units may have less. Sizes above 100,000 are refused.

    >>> compare_size(0.6, 0.4)
    85
    """
    p1, p2 = checks.probability("p1", p1), checks.probability("p2", p2)
    power, alpha = checks.probability("power", power, ends=False), checks.risk("alpha", alpha)
    checks.same_shape(p1=p1, p2=p2, power=power, alpha=alpha)
    checks.require(
        power >= MIN_POWER,
        lambda x: f"power is {show(x)}: give a chance of at least {MIN_POWER}, such as 0.8",
        power,
    )
    checks.require(
        p1 > p2,
        lambda p1, p2: (
            f"p1 is {show(p1)} and p2 is {show(p2)}: p1 must be above p2; "
            "they are the chances of failure before and after, not reliabilities"
        ),
        *(p1, p2),
    )
    size = by_row(_each_row, p1, p2, power, alpha)
    InputError.check(
        size > MAX_GROUP,
        lambda p1, p2: (
            f"p1 is {show(p1)} and p2 is {show(p2)}: telling them apart takes more than "
            f"{MAX_GROUP:,} units in each group, which is the limit"
        ),
        *(p1, p2),
    )
    InputError.check(
        np.isnan(size),
        lambda power, alpha: (
            f"power is {show(power)} and alpha is {show(alpha)}: the size is above "
            f"{_ALWAYS_ANSWERED:,}, and the search too long with power so near alpha; "
            "ask for more power"
        ),
        *(power, alpha),
    )
    return as_counts(size)


def _each_row(*columns: Floats) -> list[float]:
    return [_first_size(*row) for row in np.column_stack(columns).tolist()]


def _first_size(p1: float, p2: float, power: float, alpha: float) -> float:
    """Above MAX_GROUP if no size up to it will do, and NaN if the search is too long."""
    allowed = float(1 - typed(power))
    misses = Misses(p1, p2, alpha, depth=4.5 + max(ndtri(power), 0))
    n, tables = _first_possible(misses, _normal_size(p1, p2, power, alpha), allowed), 0
    while n <= MAX_GROUP:
        if tables > _MOST_TABLES and n > _ALWAYS_ANSWERED:
            return np.nan
        count = min(_TABLES_AT_ONCE // misses.width(n), n + 8, MAX_GROUP + 1 - n)
        sizes = np.arange(n, n + count)
        for size in sizes[misses.at_least(sizes) <= allowed].tolist():
            if has_power(size, p1, p2, power, alpha):
                return float(size)
            tables += 10 * size  # about the cost of that
        n, tables = n + count, tables + count * misses.width(n)
    return float(n)


def _first_possible(misses: Misses, guess: float, allowed: float) -> int:
    """A size below which none has the power.

    Tocher's test rejects whenever Fisher's does. It is also the most powerful unbiased test, so
    it is no weaker with n + 1 units than one that ignores the last: where it falls short, Fisher's
    does at that size and at every smaller one.
    """

    def may_do(n: Floats) -> Flags:
        return misses.at_least(n.astype(np.intp), randomised=True) <= allowed

    return int(first_true(may_do, np.array([min(guess, MAX_GROUP)]), 1, MAX_GROUP)[0])


def _normal_size(p1: float, p2: float, power: float, alpha: float) -> float:
    gap = 2 * (np.arcsin(np.sqrt(p1)) - np.arcsin(np.sqrt(p2)))
    return float(2 * (max(ndtri(power) - ndtri(alpha), 0) / max(gap, 1e-9)) ** 2)
