"""Correlation, and the straight line through pairs of numbers."""

import math
from functools import partial
from typing import NamedTuple

from xlbinom.spreadsheet.builtins.collecting import RangeOrValue
from xlbinom.spreadsheet.builtins.declaration import Family, Stop
from xlbinom.spreadsheet.builtins.statistics.samples import Sample, paired, table
from xlbinom.spreadsheet.ranges import Range
from xlbinom.spreadsheet.values import CellError

regression = Family("Regression")
family = partial(regression, open_ended=True)


class Pairs(NamedTuple):
    y: Sample
    x: Sample
    products: float
    """Of the deviations from the two means."""

    @property
    def slope(self) -> float:
        return _quotient(self.products, self.x.squares)


def _pairs(ys: RangeOrValue, xs: RangeOrValue) -> Pairs:
    """Kept with the ranges, since FORECAST asks for the same line in every row."""
    known, partner = table(ys).remembered(_last_pairs), table(xs)
    if partner not in known:
        y, x = paired(ys, xs)
        if not x.size:
            raise Stop(CellError.DIV0)
        known.clear()
        known[partner] = Pairs(y, x, float((y.deviations * x.deviations).sum()))
    return known[partner]


def _last_pairs(_: Range) -> dict[Range, Pairs]:
    return {}


def _quotient(top: float, bottom: float) -> float:
    if not bottom:
        raise Stop(CellError.DIV0)
    if math.isinf(bottom):
        raise OverflowError
    return top / bottom


@family("CORREL PEARSON", "aa")
def correl(ys: RangeOrValue, xs: RangeOrValue) -> float:
    y, x, products = _pairs(ys, xs)
    r = _quotient(products, math.sqrt(x.squares * y.squares))
    return math.copysign(1, r) if abs(r) > 1 else r


@family("RSQ", "aa")
def rsq(ys: RangeOrValue, xs: RangeOrValue) -> float:
    return correl(ys, xs) ** 2


@family("COVARIANCE.P COVAR", "aa")
def covariance_p(ys: RangeOrValue, xs: RangeOrValue) -> float:
    pairs = _pairs(ys, xs)
    return pairs.products / pairs.x.size


@family("COVARIANCE.S", "aa")
def covariance_s(ys: RangeOrValue, xs: RangeOrValue) -> float:
    pairs = _pairs(ys, xs)
    return _quotient(pairs.products, pairs.x.size - 1)


@family("SLOPE", "aa")
def slope(ys: RangeOrValue, xs: RangeOrValue) -> float:
    return _pairs(ys, xs).slope


@family("FORECAST.LINEAR FORECAST", "naa")
def forecast(at: float, ys: RangeOrValue, xs: RangeOrValue) -> float:
    pairs = _pairs(ys, xs)
    return pairs.y.mean + pairs.slope * (at - pairs.x.mean)


@family("INTERCEPT", "aa")
def intercept(ys: RangeOrValue, xs: RangeOrValue) -> float:
    return forecast(0.0, ys, xs)


@family("STEYX", "aa")
def steyx(ys: RangeOrValue, xs: RangeOrValue) -> float:
    pairs = _pairs(ys, xs)
    residuals = pairs.y.deviations - pairs.slope * pairs.x.deviations
    return math.sqrt(_quotient(float((residuals**2).sum()), pairs.x.size - 2))
