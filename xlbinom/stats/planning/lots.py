"""What a sample says about the finite lot that it was drawn from, without replacement."""

import numpy as np
from numpy.typing import ArrayLike

from xlbinom.numerics.quantile import beta_quantile
from xlbinom.numerics.rows import Counts, Either, Floats, Numbers, as_counts, by_row, fill
from xlbinom.stats import checks
from xlbinom.stats.checks import show
from xlbinom.stats.errors import NoSolutionError
from xlbinom.stats.numerics.decimals import complement
from xlbinom.stats.numerics.lot_decimals import is_rare_in_lot, rounded_tail, units_in
from xlbinom.stats.numerics.search import first_true

MAX_LOT = 1e12


def lot_upper(r: ArrayLike, n: ArrayLike, lot_size: ArrayLike, alpha: ArrayLike = 0.05) -> Counts:
    """The most defectives that the whole lot may hold, after `r` were found in a sample of `n`.

    With any more, so few would be found with a chance of at most `alpha`.

    >>> lot_upper(0, 10, 2000)
    516
    """
    risk = checks.risk("alpha", alpha)
    r, n, lot = read_sample(r, n, lot_size, alpha=risk)
    return as_counts(by_row(fewest_to_exceed, r, n, lot, risk) - 1)


def lot_lower(r: ArrayLike, n: ArrayLike, lot_size: ArrayLike, alpha: ArrayLike = 0.05) -> Counts:
    """The fewest defectives that the whole lot may hold, after `r` were found in a sample of `n`.

    With any fewer, so many would be found with a chance of at most `alpha`.

    >>> lot_lower(1, 10, 2000)
    11
    """
    risk = checks.risk("alpha", alpha)
    r, n, lot = read_sample(r, n, lot_size, alpha=risk)
    most_sound = by_row(fewest_to_exceed, n - r, n, lot, risk) - 1
    return as_counts(lot - most_sound)


def lot_sample_size(
    lot_size: ArrayLike, defectives: ArrayLike, confidence: ArrayLike, r: ArrayLike = 0
) -> Counts:
    """The smallest sample that finds more than `r` of the lot's `defectives`, with `confidence`.

    Raises `NoSolutionError` if the lot holds no more than `r`.

    >>> lot_sample_size(500, 10, 0.9), lot_sample_size(100, 1, 0.9)
    (102, 90)
    """
    lot, held = read_lot_size(lot_size), checks.count("defectives", defectives, most=MAX_LOT)
    level, r = checks.level(confidence), checks.count("r", r)
    checks.same_shape(lot_size=lot, defectives=held, confidence=level, r=r)
    checks.require(
        held <= lot,
        lambda held, lot: (
            f"defectives is {show(held)} but lot_size is {show(lot)}: "
            "defectives cannot exceed lot_size; are they swapped?"
        ),
        *(held, lot),
    )
    NoSolutionError.check(
        held <= r,
        lambda held, r: (
            f"defectives is {show(held)} and r is {show(r)}: no sample can find more than r; "
            "give the number of defectives that would make the lot unacceptable"
        ),
        *(held, r),
    )
    return as_counts(by_row(fewest_to_exceed, r, held, lot, complement(level)))


def lot_pass_probability(
    r: ArrayLike, n: ArrayLike, reliability: ArrayLike, lot_size: ArrayLike
) -> Numbers:
    """The chance of at most `r` defectives in a sample of `n` from a lot this reliable.

    The lot holds the nearest whole number of defectives, and a half rounds up.
    """
    share = checks.probability("reliability", reliability)
    r, n, lot = read_sample(r, n, lot_size, reliability=share)
    chance: Numbers = by_row(_pass_probability, r, n, share, lot)
    return chance


def _pass_probability(r: Floats, n: Floats, reliability: Floats, lot: Floats) -> Floats:
    sound_halves = units_in(reliability, 2 * lot)[1]
    return rounded_tail(r, n, lot - sound_halves // 2, lot)


def read_lot_size(lot_size: ArrayLike) -> Either:
    """The number of units in a lot."""
    return checks.count("lot_size", lot_size, 1.0, MAX_LOT)


def read_sample(
    r: ArrayLike, n: ArrayLike, lot_size: ArrayLike, **others: Either
) -> tuple[Either, Either, Either]:
    r, n = checks.outcome(r, n)
    lot = read_lot_size(lot_size)
    checks.same_shape(r=r, n=n, lot_size=lot, **others)
    checks.require(
        n <= lot,
        lambda n, lot: (
            f"n is {show(n)} but lot_size is {show(lot)}: the sample cannot exceed the lot; "
            "are they swapped?"
        ),
        *(n, lot),
    )
    return r, n, lot


def fewest_to_exceed(k: Floats, given: Floats, lot: Floats, risk: Floats) -> Floats:
    """The least sample with P(X <= k) <= risk, for `given` defectives; lot + 1 if there is none.

    By symmetry it is also the least number of defectives, for a sample of `given`.
    """
    found = lot + 1
    fill(found, k < given, _search, k, given, lot, risk)
    return found


def _search(k: Floats, given: Floats, lot: Floats, risk: Floats) -> Floats:
    # The place of defective k + 1 in a shuffled lot is nearly a beta, of this mean and variance.
    mean = (k + 1) / (given + 1)
    beyond = beta_quantile(k + 1, given - k, risk, True) - mean
    guess = (lot + 1) * mean + beyond * np.sqrt((lot - given) * (lot + 1)) - 0.5
    return first_true(
        lambda n, k, *rest: is_rare_in_lot(k, n, *rest),
        *(guess, k + 1, lot - given + k, k, given, lot, risk),
    )
