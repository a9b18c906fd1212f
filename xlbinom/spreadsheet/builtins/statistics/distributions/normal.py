"""The normal and lognormal distributions, and the error function."""

import math

import numpy as np
import scipy

from xlbinom.numerics.rows import Floats
from xlbinom.spreadsheet.builtins.collecting import number
from xlbinom.spreadsheet.builtins.declaration import Stop, Unproven
from xlbinom.spreadsheet.builtins.statistics.distributions.elementwise import (
    Mask,
    RefusedAndValues,
    elementwise,
    family,
    whole,
)
from xlbinom.spreadsheet.operands import Value
from xlbinom.spreadsheet.values import MISSING, CellError


@elementwise("PHI", "n")
def phi(z: Floats) -> RefusedAndValues:
    return np.isnan(z), np.exp(-z * z / 2) / math.sqrt(math.tau)


@elementwise("GAUSS", "n")
def gauss(z: Floats) -> RefusedAndValues:
    return np.isnan(z), scipy.special.erf(z / math.sqrt(2)) / 2


@elementwise("NORMSDIST", "n")
def normsdist(z: Floats) -> RefusedAndValues:
    return np.isnan(z), scipy.special.ndtr(z)


@elementwise("NORM.S.DIST", "nb")
def norm_s_dist(z: Floats, cumulative: Mask) -> RefusedAndValues:
    return np.isnan(z), np.where(cumulative, scipy.special.ndtr(z), phi(z)[1])


@elementwise("NORM.S.INV NORMSINV", "n")
def norm_s_inv(chance: Floats) -> RefusedAndValues:
    return (chance <= 0) | (chance >= 1), scipy.special.ndtri(chance)


@elementwise("STANDARDIZE", "nnn")
def standardize(x: Floats, mean: Floats, deviation: Floats) -> RefusedAndValues:
    return deviation <= 0, (x - mean) / deviation


@elementwise("NORM.DIST NORMDIST", "nnnb")
def norm_dist(x: Floats, mean: Floats, deviation: Floats, cumulative: Mask) -> RefusedAndValues:
    refused, z = standardize(x, mean, deviation)
    return refused, np.where(cumulative, scipy.special.ndtr(z), phi(z)[1] / deviation)


@elementwise("NORM.INV NORMINV", "nnn")
def norm_inv(chance: Floats, mean: Floats, deviation: Floats) -> RefusedAndValues:
    refused, z = norm_s_inv(chance)
    return refused | (deviation <= 0), mean + deviation * z


@elementwise("LOGNORM.DIST", "nnnb")
def lognorm_dist(x: Floats, mean: Floats, deviation: Floats, cumulative: Mask) -> RefusedAndValues:
    refused, of_log = norm_dist(np.log(x), mean, deviation, cumulative)
    return refused | (x <= 0), np.where(cumulative, of_log, of_log / x)


@elementwise("LOGNORMDIST", "nnn")
def lognormdist(x: Floats, mean: Floats, deviation: Floats) -> RefusedAndValues:
    return lognorm_dist(x, mean, deviation, np.ones(x.shape, bool))


@elementwise("LOGNORM.INV LOGINV", "nnn")
def lognorm_inv(chance: Floats, mean: Floats, deviation: Floats) -> RefusedAndValues:
    refused, log = norm_inv(chance, mean, deviation)
    return refused, np.exp(log)


@elementwise("CONFIDENCE.NORM CONFIDENCE", "nnn")
def confidence_norm(alpha: Floats, deviation: Floats, size: Floats) -> RefusedAndValues:
    refused = (alpha <= 0) | (alpha >= 1) | (deviation <= 0) | (size < 1)
    return refused, -scipy.special.ndtri(alpha / 2) * deviation / np.sqrt(whole(size))


@elementwise("FISHER", "n")
def fisher(x: Floats) -> RefusedAndValues:
    return abs(x) >= 1, np.arctanh(x)


@elementwise("FISHERINV", "n")
def fisherinv(y: Floats) -> RefusedAndValues:
    return np.isnan(y), np.where(y < 350, np.tanh(y), np.nan)  # Excel's exp(2y) may overflow


@family("ERF.PRECISE", "v")
def erf_precise(x: Value) -> float:
    return math.erf(_limit(x))


@family("ERFC ERFC.PRECISE", "v")
def erfc(x: Value) -> float:
    return math.erfc(_limit(x))


@family("ERF", "vv")
def erf(start: Value, end: Value = MISSING) -> float:
    if end is MISSING:
        return erf_precise(start)
    low, high = _limit(start), _limit(end)
    if min(low, high) > 1:
        return math.erfc(low) - math.erfc(high)
    if max(low, high) < -1:
        return math.erfc(-high) - math.erfc(-low)
    return math.erf(high) - math.erf(low)


def _limit(value: Value) -> float:
    if isinstance(value, bool):
        raise Stop(CellError.VALUE)
    if value is MISSING:
        raise Unproven("a skipped limit")
    return number(value)
