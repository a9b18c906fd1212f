"""Miettinen and Nurminen's limits on p1 / p2.

For a trial ratio below the observed one, the likeliest shares are (r1 - m)/(n1 - m) and
(r2 + m)/(n2 + m): as if m events had moved from the first group to the second. The score statistic
is m*m*(odds1/n1 + odds2/n2), in the odds against an event. So the search is for m, and the ratio
follows without a subtraction.
"""

import numpy as np

from xlbinom.numerics.rows import Either, Floats, fill
from xlbinom.stats.comparison.differences import critical_score
from xlbinom.stats.numerics.search import find_root


def ratio_limits(
    r1: Floats, n1: Floats, r2: Floats, n2: Floats, level: Floats
) -> tuple[Floats, Floats]:
    """The lower limit is 0 where r1 is, and the upper infinite where r2 is 0."""
    c = critical_score(n1, n2, level)
    return _lower(r1, n1, r2, n2, c), 1 / _lower(r2, n2, r1, n1, c)


def _lower(r1: Floats, n1: Floats, r2: Floats, n2: Floats, c: Floats) -> Floats:
    limit = np.zeros(r1.shape)
    fill(limit, r1 == n1, _when_all_failed, n1, r2, n2, c)
    fill(limit, (r1 > 0) & (r1 < n1), _searched, r1, n1, r2, n2, c)
    return limit


def _most_moved(r: Floats, weight: Floats, c: Floats) -> Floats:
    """The m at which weight*m*m/(r + m) is c; infinite for no weight."""
    return (c + np.sqrt(c * c + 4 * weight * c * r)) / (2 * weight)


def _when_all_failed(n1: Floats, r2: Floats, n2: Floats, c: Floats) -> Either:
    # p1 stays at 1 until every event has moved, and then takes up the rest of the statistic.
    moved = np.minimum(_most_moved(r2, (n2 - r2) / n2, c), n1)
    odds2 = (n2 - r2) / (r2 + moved)
    odds1 = np.where(moved < n1, 0.0, np.maximum(c / n1 - n1 * odds2 / n2, 0.0))
    return (1 + odds2) / (1 + odds1)


def _searched(r1: Floats, n1: Floats, r2: Floats, n2: Floats, c: Floats) -> Either:
    # The unknown is log(m / (r1 - m)), which keeps the digits of both. Neither group's part of
    # the statistic can exceed c, which bounds it from above.
    moved = _most_moved(r2, (n2 - r2) / n2, c)
    by_second = np.where(moved < r1, moved / (r1 - moved), np.inf)
    start = np.log(np.minimum(_most_moved(np.ones(c.shape), r1 * (n1 - r1) / n1, c), by_second))
    x = np.exp(find_root(_log_excess, start, start - 80, start + 1, r1, n1, r2, n2, c))
    kept = r1 / (1 + x)
    return (1 + (n2 - r2) / (r2 + x * kept)) / (1 + (n1 - r1) / kept)


def _log_excess(
    t: Floats, r1: Floats, n1: Floats, r2: Floats, n2: Floats, c: Floats
) -> tuple[Floats, Floats]:
    x = np.exp(t)
    moved = r1 * x / (1 + x)
    first = moved * x * (n1 - r1) / n1
    second = moved * moved * (n2 - r2) / (n2 * (r2 + moved))
    slope = (first * (2 + x) + second * (1 + r2 / (r2 + moved))) / (1 + x)
    return np.log((first + second) / c), slope / (first + second)
