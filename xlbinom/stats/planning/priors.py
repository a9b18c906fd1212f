"""A beta prior from an expert's guesses."""

import numpy as np
from numpy.typing import ArrayLike

from xlbinom.numerics.rows import Floats, Numbers, by_row
from xlbinom.stats import checks
from xlbinom.stats.checks import MAX_PRIOR, show
from xlbinom.stats.numerics.decimals import complement


def prior(low: ArrayLike, likely: ArrayLike, high: ArrayLike) -> tuple[Numbers, Numbers]:
    """`prior_a` and `prior_b` from the lowest, likeliest and highest guess of reliability.

    Reliability gets the mean (low + 4*likely + high)/6 and the standard deviation (high - low)/6.
    The shapes describe the probability of failure, as every other function expects.

    >>> [round(shape, 2) for shape in prior(0.8, 0.85, 0.97)]
    [20.4, 127.08]
    """
    low, likely = checks.probability("low", low), checks.probability("likely", likely)
    high = checks.probability("high", high)
    checks.same_shape(low=low, likely=likely, high=high)
    checks.require(
        np.less_equal(low, likely) & np.less_equal(likely, high), _unordered, low, likely, high
    )
    a, b = by_row(_shapes, low, likely, high)
    checks.require(
        (a <= MAX_PRIOR) & (b <= MAX_PRIOR),
        lambda low, high: (
            f"low is {show(low)} and high is {show(high)}: "
            "that leaves no doubt for a prior to describe; move them further apart"
        ),
        *(low, high),
    )
    return a, b


def _unordered(low: float, likely: float, high: float) -> str:
    return (
        f"low is {show(low)}, likely is {show(likely)} and high is {show(high)}: "
        "give three reliabilities in rising order"
    )


def _shapes(low: Floats, likely: Floats, high: Floats) -> tuple[Floats, Floats]:
    # In sixths. Near 1, the complements hold the digits that were typed.
    surviving = low + 4 * likely + high
    failing = complement(low) + 4 * complement(likely) + complement(high)
    spread = np.where(low > 0.5, complement(low) - complement(high), high - low)
    strength = (surviving / spread) * (failing / spread) - 1
    return failing / 6 * strength, surviving / 6 * strength
