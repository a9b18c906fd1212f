"""The exact behaviour of a plan in stages.

The chance of each undecided count of failures is carried from stage to stage. Chances are only
ever multiplied and added, so the smallest keep their relative accuracy.
"""

from collections.abc import Sequence
from functools import lru_cache, partial
from math import comb

import numpy as np
from numpy.typing import ArrayLike

from xlbinom.numerics.rows import Either, Floats, Numbers, by_row
from xlbinom.numerics.tails import binomial_mass, binomial_tails
from xlbinom.stats import checks
from xlbinom.stats.numerics.decimals import complement
from xlbinom.stats.planning.stage_plans import Stage, read_stages

_FEW_UNITS = 24  # a stage's whole distribution is then quicker than its tails
_AT_ONCE = 40_000  # chances that stay in the processor's cache


def staged(
    n_range: ArrayLike,
    accept_range: ArrayLike | Sequence[float | None],
    reject_range: ArrayLike,
    reliability: ArrayLike,
) -> tuple[Numbers, Numbers]:
    """The chance of passing a test in stages, and the average number of units tested.

    After `n_range[i]` units in all, the test passes with `accept_range[i]` failures or fewer in
    all, and fails with `reject_range[i]` or more. None or NaN marks a stage that cannot accept.
    The last stage must decide, and a stage once begun is tested whole.

    >>> [round(x, 4) for x in staged([59, 93], [0, 1], [2, 2], 0.95)]
    [0.0748, 64.12]
    """
    stages = read_stages(n_range, accept_range, reject_range)
    sound = checks.probability("reliability", reliability)
    passing, units = by_row(partial(_in_blocks, stages), sound)
    return passing, units


def _in_blocks(stages: list[Stage], reliability: Floats) -> Floats:
    size = max(1, _AT_ONCE // max(stage.most - stage.fewest + 1 for stage in stages))
    blocks = np.split(reliability, range(size, reliability.size, size))
    return np.hstack([_follow(stages, y) if y.size else np.empty((2, 0)) for y in blocks])


def _follow(stages: list[Stage], y: Floats) -> Floats:
    """Arrays here have a row for each count of failures, and a column for each reliability."""
    failures_in = lru_cache(maxsize=16)(partial(_failures, complement(y), y))
    passed, failed, tested = np.zeros((3, y.size))
    undecided = np.ones((1, y.size))
    for units, accept, reject, fewest, most in stages:
        reached = undecided.sum(axis=0)
        tested += units * reached
        if units <= _FEW_UNITS:
            first = 0
            masses = failures_in(units, 0, units)[0]
        else:
            # Fewer new failures than `first` pass whatever came before; more than `last` fail.
            first = min(max(accept - most, 0), units)
            last = min(max(reject - 1 - fewest, first), units)
            masses, fewer, more = failures_in(units, first, last)
            passed += reached * fewer
            failed += reached * more
        totals = _convolve(undecided, masses)
        start, stop = max(accept + 1 - fewest - first, 0), max(reject - fewest - first, 0)
        if start:
            passed += totals[:start].sum(axis=0)
        if stop < len(totals):
            failed += totals[stop:].sum(axis=0)
        undecided = totals[start:stop]
    return np.array([np.where(failed < passed, 1 - failed, passed), tested])


def _failures(x: Floats, y: Floats, n: int, first: int, last: int) -> tuple[Floats, Either, Either]:
    """The chance of each count from `first` to `last` in `n` units, of fewer, and of more."""
    k = np.arange(first, last + 1.0)[:, None]
    if n <= _FEW_UNITS:
        ways = np.array([[comb(n, count)] for count in range(n + 1)])
        return ways * x**k * y ** (n - k), 0.0, 0.0
    masses = binomial_mass(*np.broadcast_arrays(k, float(n), x, y))
    ends = np.repeat([first - 1.0, last], x.size)
    at_most, more, _ = binomial_tails(ends, np.full(ends.size, float(n)), *np.tile([x, y], 2))
    fewer = np.where(x == 0, first > 0, np.where(y == 0, 0.0, at_most[: x.size]))
    return masses, fewer, np.where(y == 0, last < n, np.where(x == 0, 0.0, more[x.size :]))


def _convolve(one: Floats, other: Floats) -> Floats:
    short, long = (one, other) if len(one) < len(other) else (other, one)
    totals = np.zeros((len(short) + len(long) - 1, short.shape[1]))
    if len(short) > short.shape[1]:
        for column in range(short.shape[1]):
            totals[:, column] = np.convolve(short[:, column], long[:, column])
    else:
        for shift, chances in enumerate(short):
            totals[shift : shift + len(long)] += chances * long
    return totals
