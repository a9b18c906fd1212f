"""Root finding and integer search, on every row of an array at once.

A row stops as soon as it is done, so its answer never depends on the rows beside it.
"""

from collections.abc import Callable

import numpy as np

from xlbinom.numerics.rows import Flags, Floats, Numbers

MAX_STEPS = 200


def find_root(
    function: Callable[..., tuple[Floats, Floats]],
    start: Floats,
    low: Floats,
    high: Floats,
    *columns: Floats,
    tolerance: Numbers = 1e-12,
) -> Floats:
    """Where `function(t, *columns)`, a value and its slope, rises through zero; NaN on failure.

    Newton's method, with bisection for any step that leaves the bracket or fails to shrink.
    """
    roots = np.full(start.shape, np.nan)
    rows = np.arange(start.size)
    t, last, before = np.clip(start, low, high), high - low, high - low
    tolerance = np.broadcast_to(tolerance, start.shape)
    for _ in range(MAX_STEPS):
        value, slope = function(t, *columns)
        low, high = np.where(value < 0, t, low), np.where(value < 0, high, t)
        newton = t - value / slope
        sound = (newton >= low) & (newton <= high) & (slope < np.inf)
        sound &= abs(newton - t) <= before / 2
        moved = np.where(sound, newton, (low + high) / 2)
        t, last, before = moved, abs(moved - t), last
        going = last > tolerance
        if not going.all() or not going.size:
            done = (last <= tolerance) & ~np.isnan(value)
            roots[rows[done]] = t[done]
            if not going.any():
                break
            rows = rows[going]
            t, low, high, last, before, tolerance, *kept = (
                column[going] for column in (t, low, high, last, before, tolerance, *columns)
            )
            columns = tuple(kept)
    return roots


def first_true(
    holds: Callable[..., Flags], guess: Floats, low: Numbers, high: Numbers, *columns: Floats
) -> Floats:
    """The least whole k in [low, high] from which `holds(k, *columns)`; high + 1 if none.

    Strides double away from `guess` and then bisect, so a right guess costs two evaluations.
    """
    fails, passes = np.full(guess.shape, low - 1.0), np.full(guess.shape, high + 1.0)
    probe, stride = np.nan_to_num(np.ceil(guess)), 1.0
    while (rows := np.flatnonzero(passes - fails > 1)).size:
        k = np.clip(probe[rows], fails[rows] + 1, passes[rows] - 1)
        held = holds(k, *(column[rows] for column in columns))
        passes[rows[held]], fails[rows[~held]] = k[held], k[~held]
        step = np.minimum(stride, (passes[rows] - fails[rows]) // 2)
        probe[rows] = np.where(held, k - step, k + step)
        stride *= 2
    return passes
