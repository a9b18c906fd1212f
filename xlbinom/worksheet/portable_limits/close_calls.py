"""Answers about a lot that hang on a comparison which `IsRareInLot` declines to make.

The add-in settles such a comparison in long arithmetic, which a spreadsheet does not have.
"""

from math import comb
from typing import Any

import numpy as np

from xlbinom.numerics.rows import Flags, Floats
from xlbinom.stats.numerics.hypergeometric import hypergeometric_tails
from xlbinom.stats.numerics.lot_decimals import is_rare_in_lot, precise_tail, units_in
from xlbinom.stats.planning.lots import fewest_to_exceed
from xlbinom.worksheet.portable_limits import LOT_DOUBT, MOST_WAYS

_TOO_CLOSE = "the risk is met or missed by so little that the portable edition may not tell which"
_DOUBT = 1.25 * LOT_DOUBT  # Wider, because the two editions round differently.


def near_fewest(fewest: Any, k: Any, given: Any, lot: Any, risk: Any) -> str | None:
    """If the least sample that exceeds k, or the one before it, is a close call."""
    samples = np.clip([np.ravel(fewest) - 1, np.ravel(fewest)], 0, lot)
    return _TOO_CLOSE if _doubtful(*as_columns(k, samples, given, lot, risk)).any() else None


def near_plan(
    result: Any, aql: Any, rql: Any, producer_risk: Any, consumer_risk: Any, lot_size: Any
) -> str | None:
    if lot_size is None:
        return None
    rows = np.transpose(as_columns(result[1], aql, rql, producer_risk, consumer_risk, lot_size))
    return _TOO_CLOSE if any(_has_doubtful_plan(*row) for row in rows) else None


def as_columns(*values: Any) -> list[Floats]:
    return [column.astype(float).ravel() for column in np.broadcast_arrays(*values)]


def _has_doubtful_plan(
    accepted: float, aql: float, rql: float, producer: float, consumer: float, lot: float
) -> bool:
    """Whether the answer, or a smaller plan, holds only with the benefit of the doubt."""
    good, bad = units_in(*as_columns(aql, lot))[0], units_in(*as_columns(rql, lot))[1]
    c = np.arange(accepted + 1)
    fewest = fewest_to_exceed(*as_columns(c, bad, lot, consumer))
    n = np.array([fewest - 1, fewest])
    sides = (
        as_columns(c, n, bad, lot, consumer),
        as_columns(n - c - 1, n, lot - good, lot, producer),
    )
    doubtful = np.array([_doubtful(*side) for side in sides])
    holds = doubtful | [is_rare_in_lot(*side) for side in sides]
    return bool((holds.all(axis=0) & doubtful.any(axis=0)).any())


def _doubtful(k: Floats, n: Floats, bad: Floats, lot: Floats, risk: Floats) -> Flags:
    gap = abs(hypergeometric_tails(k, n, bad, lot)[0] / risk - 1)
    least = np.min([n, bad, lot - n, lot - bad], axis=0)
    doubtful: Flags = gap <= _DOUBT * (10 - np.log(risk) + abs(k - n * bad / lot) + np.sqrt(least))
    doubtful &= ~((2 * bad == lot) & (2 * k + 1 == n) | (2 * n == lot) & (2 * k + 1 == bad))
    for row in np.flatnonzero(doubtful & (least < np.log2(MOST_WAYS))):
        if comb(int(lot[row]), int(least[row])) <= MOST_WAYS:
            tail, _ = precise_tail(*(int(column[row]) for column in (k, n, bad, lot)))
            doubtful[row] = float(tail) == risk[row] != float(f"{risk[row]:.12g}")
    return doubtful
