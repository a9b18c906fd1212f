"""Spread, shape, and the means other than AVERAGE."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from xlbinom.spreadsheet.builtins.collecting import RangeOrValue
from xlbinom.spreadsheet.builtins.declaration import Family, Stop, Unproven
from xlbinom.spreadsheet.builtins.maths.windows import reduced
from xlbinom.spreadsheet.builtins.statistics.samples import (
    Sample,
    sample_of,
    with_text_and_logicals,
)
from xlbinom.spreadsheet.builtins.statistics.windows import moving_spread
from xlbinom.spreadsheet.values import CellError

family = partial(Family("Descriptive statistics"), open_ended=True)


def _declare_spread(names: str, counting_all: str, lost: int, power: float) -> None:
    @family(names, "(a)", at_once=partial(reduced, partial(moving_spread, lost, power)))
    def of_numbers(first: RangeOrValue, *rest: RangeOrValue) -> float:
        return math.pow(sample_of(first, *rest).variance(lost), power)

    @family(counting_all, "(a)")
    def of_values(first: RangeOrValue, *rest: RangeOrValue) -> float:
        return math.pow(with_text_and_logicals([first, *rest]).variance(lost), power)


_declare_spread("STDEV.S STDEV", "STDEVA", lost=1, power=0.5)
_declare_spread("STDEV.P STDEVP", "STDEVPA", lost=0, power=0.5)
_declare_spread("VAR.S VAR", "VARA", lost=1, power=1)
_declare_spread("VAR.P VARP", "VARPA", lost=0, power=1)


def _statistic(names: str) -> Callable[[Callable[[Sample], float]], None]:
    def declare(compute: Callable[[Sample], float]) -> None:
        family(names, "(a)")(lambda first, *rest: compute(sample_of(first, *rest)))

    return declare


@_statistic("DEVSQ")
def devsq(sample: Sample) -> float:
    if not sample.size:
        raise Stop(CellError.NUM)
    return sample.squares


@_statistic("AVEDEV")
def avedev(sample: Sample) -> float:
    if not sample.size:
        raise Stop(CellError.NUM)
    return float(abs(sample.deviations).mean())


@_statistic("GEOMEAN")
def geomean(sample: Sample) -> float:
    if not sample.size or sample.numbers.min() <= 0:
        raise Stop(CellError.NUM)
    member = sample.numbers[0]
    return float(member * np.exp(np.log(sample.numbers / member).mean()))


@_statistic("HARMEAN")
def harmean(sample: Sample) -> float:
    if not sample.size:
        raise Unproven("no numbers")
    if sample.numbers.min() <= 0:
        raise Stop(CellError.NUM)
    return sample.size / float((1 / sample.numbers).sum())


@_statistic("SKEW")
def skew(sample: Sample) -> float:
    n = sample.size
    return _standard_moment(sample, 3, lost=1) * n / ((n - 1) * (n - 2))


@_statistic("SKEW.P")
def skew_p(sample: Sample) -> float:
    return _standard_moment(sample, 3, lost=0) / sample.size


@_statistic("KURT")
def kurt(sample: Sample) -> float:
    n, fourth = sample.size, _standard_moment(sample, 4, lost=1)
    return (fourth * n * (n + 1) / (n - 1) - 3 * (n - 1) ** 2) / ((n - 2) * (n - 3))


def _standard_moment(sample: Sample, order: int, lost: int) -> float:
    if sample.size < order or not sample.squares:
        raise Stop(CellError.DIV0)
    if math.isinf(sample.squares):
        raise OverflowError
    return float(((sample.deviations / math.sqrt(sample.variance(lost))) ** order).sum())
