"""The gamma function and distribution, chi-square, and the exponential and Weibull lives."""

import numpy as np
import scipy

from xlbinom.numerics.rows import Floats
from xlbinom.spreadsheet.builtins.statistics.distributions.beta import MOST_FREEDOM, freedom
from xlbinom.spreadsheet.builtins.statistics.distributions.elementwise import (
    Mask,
    RefusedAndValues,
    either,
    elementwise,
    only,
)
from xlbinom.spreadsheet.builtins.statistics.distributions.incomplete import (
    gamma_density,
    gamma_point,
    gamma_tail,
)


@elementwise("GAMMA", "n")
def gamma(x: Floats) -> RefusedAndValues:
    return ((x <= 0) & (x % 1 == 0)) | (x >= 172), only(x > -170, scipy.special.gamma(x))


@elementwise("GAMMALN GAMMALN.PRECISE", "n")
def gammaln(x: Floats) -> RefusedAndValues:
    return x <= 0, scipy.special.gammaln(x)


@elementwise("GAMMA.DIST GAMMADIST", "nnnb")
def gamma_dist(x: Floats, shape: Floats, scale: Floats, cumulative: Mask) -> RefusedAndValues:
    values = either(
        cumulative,
        lambda x, shape, scale: gamma_tail(shape, x / scale, False),
        lambda x, shape, scale: gamma_density(shape, x / scale, -np.log(x)),
        *(x, shape, scale),
    )
    refused = (x < 0) | (shape <= 0) | (scale <= 0) | (~cumulative & (x == 0) & (shape < 1))
    return refused, np.where((x == 0) & (shape > 1), 0.0, values)


@elementwise("GAMMA.INV GAMMAINV", "nnn")
def gamma_inv(chance: Floats, shape: Floats, scale: Floats) -> RefusedAndValues:
    refused = (chance < 0) | (chance >= 1) | (shape <= 0) | (scale <= 0)
    return refused, scale * gamma_point(shape, chance, 1 - chance)


@elementwise("CHISQ.DIST", "nnb")
def chisq_dist(x: Floats, degrees: Floats, cumulative: Mask) -> RefusedAndValues:
    refused, values = gamma_dist(x, freedom(degrees) / 2, np.full_like(x, 2), cumulative)
    return refused | _is_no_freedom(degrees), values


@elementwise("CHISQ.DIST.RT CHIDIST", "nn")
def chisq_dist_rt(x: Floats, degrees: Floats) -> RefusedAndValues:
    return (x < 0) | _is_no_freedom(degrees), gamma_tail(freedom(degrees) / 2, x / 2, True)


@elementwise("CHISQ.INV", "nn")
def chisq_inv(chance: Floats, degrees: Floats) -> RefusedAndValues:
    return _chisq_point(chance, 1 - chance, degrees)


@elementwise("CHISQ.INV.RT CHIINV", "nn")
def chisq_inv_rt(chance: Floats, degrees: Floats) -> RefusedAndValues:
    return _chisq_point(1 - chance, chance, degrees)


@elementwise("EXPON.DIST EXPONDIST", "nnb")
def expon_dist(x: Floats, rate: Floats, cumulative: Mask) -> RefusedAndValues:
    values = np.where(cumulative, -np.expm1(-rate * x), np.exp(np.log(rate) - rate * x))
    return (x < 0) | (rate <= 0), np.where(~cumulative & (x == 0), rate, values)


@elementwise("WEIBULL.DIST WEIBULL", "nnnb")
def weibull_dist(x: Floats, shape: Floats, scale: Floats, cumulative: Mask) -> RefusedAndValues:
    hazard = (x / scale) ** shape
    density = shape / scale * (x / scale) ** (shape - 1) * np.exp(-hazard)
    values = np.where(cumulative, -np.expm1(-hazard), only((x > 0) | (shape > 1), density))
    return (x < 0) | (shape <= 0) | (scale <= 0), only(np.isfinite(hazard), values)


def _is_no_freedom(degrees: Floats) -> Mask:
    return (degrees < 1) | (degrees > MOST_FREEDOM)


def _chisq_point(below: Floats, above: Floats, degrees: Floats) -> RefusedAndValues:
    refused = (below < 0) | (above <= 0) | (degrees < 1)
    return refused, 2 * gamma_point(freedom(degrees) / 2, below, above)
