"""The smallest single sampling plan for a finite lot.

Each acceptance number has a least sample that protects the consumer, and that sample grows with
it. So the answer is the first acceptance number whose sample also protects the producer. Those
that do are not all in one run. But if the inspector may toss a coin over drawing the last unit,
waiting for more defectives never hurts (Neyman and Pearson), and bisecting that gives a floor.
"""

import numpy as np
from scipy.special import ndtri

from xlbinom.numerics.rows import Flags, Floats, fill
from xlbinom.stats.numerics.hypergeometric import hypergeometric_tails
from xlbinom.stats.numerics.lot_decimals import is_rare_in_lot
from xlbinom.stats.numerics.search import first_true
from xlbinom.stats.planning.lots import fewest_to_exceed

MAX_TRIED = 30_000  # acceptance numbers above the floor
AT_ONCE = 256  # so few acceptance numbers are quicker to try than to rule out
_MOST_PER_SIGMA = 3e12  # beyond it, floating point cannot tell neighbouring plans' risks apart
_LENIENCE = 1 + 1e-12  # keeps rounding from lifting the floor above the answer


def lot_plan(
    good: Floats, bad: Floats, lot: Floats, producer: Floats, consumer: Floats
) -> tuple[Floats, Floats]:
    """n and c for lots that hold `good` and `bad` defectives; n is infinite if out of reach."""
    # Count whichever of defectives and sound units is rarer: there are fewer counts to try.
    problem = np.where(
        flip := good + bad > lot,
        [lot - bad, lot - good, lot, consumer, producer],
        [good, bad, lot, producer, consumer],
    )
    guess, found = _acceptance_guess(*problem), np.full((2, lot.size), np.inf)
    in_reach = guess <= _MOST_PER_SIGMA * -(ndtri(producer) + ndtri(consumer))
    fill(found, in_reach, _search, guess, *problem)
    n, c = found
    return n, np.where(flip, n - 1 - c, c)


def _acceptance_guess(
    good: Floats, bad: Floats, lot: Floats, producer: Floats, consumer: Floats
) -> Floats:
    margin = -ndtri(producer) * np.sqrt(good * (lot - good))
    spread = margin - ndtri(consumer) * np.sqrt(bad * (lot - bad))
    endless = (spread / (bad - good)) ** 2
    n = endless * lot / (endless + lot)
    guess: Floats = (n * good + margin * np.sqrt(n * (1 - n / lot))) / lot - 0.5
    return guess


def _floor(guess: Floats, good: Floats, *rest: Floats) -> Floats:
    # Accepting all that a good lot holds never fails the producer.
    return first_true(_works_with_a_coin, guess, 0, good - 1, good, *rest)


def _works_with_a_coin(
    c: Floats, good: Floats, bad: Floats, lot: Floats, producer: Floats, consumer: Floats
) -> Flags:
    n = fewest_to_exceed(c, bad, lot, consumer)
    accepted, rejected = hypergeometric_tails(
        np.tile(c, 4), np.tile(np.append(n, n - 1), 2), np.r_[bad, bad, good, good], np.tile(lot, 4)
    )
    strict, lax = accepted.reshape(4, -1)[:2]
    coin = np.fmin((consumer * _LENIENCE - strict) / (lax - strict), 1)
    strict, lax = rejected.reshape(4, -1)[2:]
    works: Flags = (1 - coin) * strict + coin * lax <= producer * _LENIENCE
    return works


def _search(guess: Floats, *columns: Floats) -> Floats:
    problem, floor = np.array(columns), np.zeros(guess.size)
    fill(floor, guess * guess.size > AT_ONCE, _floor, guess, *problem)
    found = np.full((2, floor.size), np.inf)
    rows, tried = np.arange(floor.size), 0
    expected = int(np.max(guess - floor, initial=0))
    while rows.size and tried < MAX_TRIED:
        width = min(tried + min(expected, AT_ONCE) + 4, 8192 // rows.size, MAX_TRIED - tried)
        width = max(width, 1)
        c = np.minimum(floor[rows, None] + tried + np.arange(width), problem[0, rows, None])
        n = _size_for(c.ravel(), *problem[:, rows].repeat(width, axis=1)).reshape(c.shape)
        done = (n > 0).any(axis=1)
        first = (n[done] > 0).argmax(axis=1)
        found[:, rows[done]] = n[done, first], c[done, first]
        rows, tried = rows[~done], tried + width
    return found


def _size_for(
    c: Floats, good: Floats, bad: Floats, lot: Floats, producer: Floats, consumer: Floats
) -> Floats:
    """The least n that protects the consumer, or 0 if that is already too many for the producer."""
    n = fewest_to_exceed(c, bad, lot, consumer)
    return np.where(is_rare_in_lot(n - c - 1, n, lot - good, lot, producer), n, 0.0)
