"""Whether a result meets its requirement, in a sentence."""

from decimal import ROUND_FLOOR, Context, localcontext

import numpy as np
from numpy.typing import ArrayLike

from xlbinom.numerics.rows import by_row
from xlbinom.stats import checks
from xlbinom.stats.bounds.explanation import Sentences
from xlbinom.stats.numerics.decimals import typed
from xlbinom.stats.planning import demonstration
from xlbinom.stats.planning.conditions import read_conditions
from xlbinom.stats.planning.sentence import MOST_DECIMALS, counted, decimals_to_show, percent
from xlbinom.stats.planning.sizing import most_failures


def verdict(r: ArrayLike, n: ArrayLike, reliability: ArrayLike, confidence: ArrayLike) -> Sentences:
    """Whether it is "Met:" or "Not met:", the requirement, the result, and what that shows.

    >>> verdict(1, 59, 0.95, 0.95).split(";")[0]
    'Not met: the requirement is 95% reliability with 95% confidence'
    """
    r, n = checks.outcome(r, n)
    goal, level = (
        checks.probability("reliability", reliability, ends=False),
        checks.level(confidence),
    )
    checks.same_shape(r=r, n=n, reliability=goal, confidence=level)
    is_met = r <= by_row(most_failures, n, goal, level, *read_conditions(1, 1, None, None))
    columns = np.broadcast_arrays(is_met, r, n, goal, level, demonstration.reliability(r, n, level))
    rows = list(zip(*(column.ravel().tolist() for column in columns), strict=True))
    with localcontext(Context(prec=28, rounding=ROUND_FLOOR)):
        worded = {row: _sentence(*row) for row in set(rows)}
    if not columns[0].ndim:
        return worded[rows[0]]
    return np.array([worded[row] for row in rows], dtype=np.str_).reshape(columns[0].shape)


def _sentence(is_met: bool, r: float, n: float, goal: float, level: float, bound: float) -> str:
    # To 15 digits, since 1 - 0.07 is a hair below 0.93.
    required, sure = (typed(round(x, MOST_DECIMALS)) for x in (goal, level))
    # The figure must lie on the verdict's side of the requirement, even at a tie.
    last_digit = typed(10.0**-MOST_DECIMALS)
    shown = (
        max(typed(bound), required)
        if is_met
        else max(min(typed(bound), required - last_digit), 0 * required)
    )
    decimals = max(decimals_to_show(shown), -int(required.normalize().as_tuple().exponent))
    return (
        f"{'Met' if is_met else 'Not met'}: the requirement is "
        f"{percent(required, MOST_DECIMALS)} reliability with {percent(sure, MOST_DECIMALS)} "
        f"confidence; with {counted(r, 'failure')} in {counted(n, 'unit')}, the reliability shown "
        f"is at least {percent(shown, decimals)} (one-sided, Clopper-Pearson)."
    )
