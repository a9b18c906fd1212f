"""Tests of significance, each of which gives a p-value."""

import math
from functools import partial

import numpy as np
import scipy

from xlbinom.spreadsheet.builtins.collecting import RangeOrValue
from xlbinom.spreadsheet.builtins.declaration import Family, Unproven
from xlbinom.spreadsheet.builtins.statistics.distributions.beta import f_tail, t_both_tails
from xlbinom.spreadsheet.builtins.statistics.distributions.incomplete import gamma_tail
from xlbinom.spreadsheet.builtins.statistics.samples import Sample, paired, sample_of, table
from xlbinom.spreadsheet.values import CellError

family = partial(Family("Tests of significance"), open_ended=True)


@family("T.TEST TTEST", "aann")
def t_test(
    first: RangeOrValue, second: RangeOrValue, tails: float, kind: float
) -> float | CellError:
    tails, kind = math.trunc(tails), math.trunc(kind)
    if tails not in (1, 2) or kind not in (1, 2, 3):
        return CellError.NUM
    if kind == 1:
        one, other = paired(first, second)
        changes = Sample(one.numbers - other.numbers)
        variance, gap, freedom = changes.variance() / changes.size, changes.mean, changes.size - 1.0
    else:
        one, other = sample_of(table(first)), sample_of(table(second))
        if not (one.size or other.size):
            return CellError.DIV0
        if min(one.size, other.size) < 2 and kind == 2:
            raise Unproven("a sample of fewer than two")
        variance, freedom = (_pooled if kind == 2 else _welch)(one, other)
        gap = one.mean - other.mean
    if not variance:
        return CellError.DIV0
    t = gap / math.sqrt(variance)
    return float(t_both_tails(np.array([t]), np.array([freedom]))[0]) * tails / 2


@family("F.TEST FTEST", "aa")
def f_test(first: RangeOrValue, second: RangeOrValue) -> float | CellError:
    one, other = sample_of(table(first)), sample_of(table(second))
    if not (one.variance() and other.variance()):
        return CellError.DIV0
    given = np.array([[one.variance() / other.variance()], [one.size - 1], [other.size - 1]])
    ratio, top, bottom = given
    return 2 * float(np.min([f_tail(ratio, top, bottom, upper) for upper in (True, False)]))


@family("Z.TEST ZTEST", "ann")
def z_test(data: RangeOrValue, mean: float, deviation: float | None = None) -> float | CellError:
    sample = sample_of(table(data))
    if not sample.size:
        return CellError.NA
    deviation = math.sqrt(sample.variance()) if deviation is None else deviation
    if deviation <= 0 or sample.size == 1:
        raise Unproven("a single number, or no spread")
    return float(scipy.special.ndtr((mean - sample.mean) / deviation * math.sqrt(sample.size)))


@family("CHISQ.TEST CHITEST", "aa")
def chisq_test(observed: RangeOrValue, expected: RangeOrValue) -> float | CellError:
    seen, due = (sample.numbers for sample in paired(observed, expected))
    height, width = table(observed).kinds.shape
    if seen.size < max(2, height * width) or table(expected).width != width or due.min() < 0:
        raise Unproven("tables with gaps, negative counts or different shapes")
    if not due.all():
        return CellError.DIV0
    freedom = max(height - 1, 1) * max(width - 1, 1)
    statistic = ((seen - due) ** 2 / due).sum()
    return float(gamma_tail(np.array([freedom / 2]), np.array([statistic / 2]), True)[0])


def _pooled(one: Sample, other: Sample) -> tuple[float, float]:
    """The variance of the difference in means, and its degrees of freedom."""
    freedom = one.size + other.size - 2.0
    return (one.squares + other.squares) / freedom * (1 / one.size + 1 / other.size), freedom


def _welch(one: Sample, other: Sample) -> tuple[float, float]:
    """Here alone Excel keeps the fraction of the degrees of freedom."""
    a, b = one.variance() / one.size, other.variance() / other.size
    return a + b, a + b and (a + b) ** 2 / (a * a / (one.size - 1) + b * b / (other.size - 1))
