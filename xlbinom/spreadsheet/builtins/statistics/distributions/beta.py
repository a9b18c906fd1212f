"""The beta distribution, and F and Student's t, which are forms of it."""

import numpy as np
import scipy

from xlbinom.numerics.rows import Floats
from xlbinom.spreadsheet.builtins.statistics.distributions.elementwise import (
    Mask,
    RefusedAndValues,
    either,
    elementwise,
    only,
    whole,
)
from xlbinom.spreadsheet.builtins.statistics.distributions.incomplete import (
    beta_density,
    beta_log_odds,
    beta_tail,
)

MOST_FREEDOM = 1e10
"""Excel's limit on degrees of freedom, which its manual gives for only some of the functions."""


def freedom(degrees: Floats) -> Floats:
    return only(degrees < MOST_FREEDOM, whole(degrees))


@elementwise("BETA.DIST", "nnnbnn")
def beta_dist(
    at: Floats,
    a: Floats,
    b: Floats,
    cumulative: Mask,
    start: Floats | float = 0.0,
    end: Floats | None = None,
) -> RefusedAndValues:
    stop = 1.0 if end is None else end
    span = np.broadcast_to(stop - start, at.shape)
    x, y = (at - start) / span, (stop - at) / span
    refused = (a <= 0) | (b <= 0) | (at < start) | (at > stop) | (span == 0)
    values = either(
        cumulative,
        lambda a, b, x, y, _: beta_tail(a, b, x, y, False),
        lambda a, b, x, y, span: _density(a, b, x, y, -np.log(x * y * span)),
        *(a, b, x, y, span),
    )
    return refused, values


@elementwise("BETADIST", "nnnnn")
def betadist(
    at: Floats, a: Floats, b: Floats, start: Floats | float = 0.0, end: Floats | None = None
) -> RefusedAndValues:
    return beta_dist(at, a, b, np.ones(at.shape, bool), start, end)


@elementwise("BETA.INV BETAINV", "nnnnn")
def beta_inv(
    chance: Floats, a: Floats, b: Floats, start: Floats | float = 0.0, end: Floats | None = None
) -> RefusedAndValues:
    span = (1.0 if end is None else end) - start
    refused = (chance <= 0) | (chance >= 1) | (a <= 0) | (b <= 0) | (span <= 0)
    return refused, start + span * scipy.special.expit(beta_log_odds(a, b, chance, 1 - chance))


def f_tail(ratio: Floats, top: Floats, bottom: Floats, upper: bool) -> Floats:
    return beta_tail(*_f_as_beta(ratio, top, bottom), upper)


@elementwise("F.DIST", "nnnb")
def f_dist(ratio: Floats, top: Floats, bottom: Floats, cumulative: Mask) -> RefusedAndValues:
    return (ratio < 0) | (top < 1) | (bottom < 1), either(
        cumulative,
        lambda *given: beta_tail(*_f_as_beta(*given), False),
        lambda *given: _density(*_f_as_beta(*given), -np.log(given[0])),
        *(ratio, freedom(top), freedom(bottom)),
    )


@elementwise("F.DIST.RT FDIST", "nnn")
def f_dist_rt(ratio: Floats, top: Floats, bottom: Floats) -> RefusedAndValues:
    refused = (ratio < 0) | (top < 1) | (bottom < 1)
    return refused, f_tail(ratio, freedom(top), freedom(bottom), True)


@elementwise("F.INV", "nnn")
def f_inv(chance: Floats, top: Floats, bottom: Floats) -> RefusedAndValues:
    return _f_point(chance, 1 - chance, top, bottom)


@elementwise("F.INV.RT FINV", "nnn")
def f_inv_rt(chance: Floats, top: Floats, bottom: Floats) -> RefusedAndValues:
    return _f_point(1 - chance, chance, top, bottom)


def t_both_tails(t: Floats, degrees: Floats) -> Floats:
    return only(abs(t) < 1e150, f_tail(t * t, np.ones_like(t), degrees, True))


@elementwise("T.DIST.RT", "nn")
def t_dist_rt(t: Floats, degrees: Floats) -> RefusedAndValues:
    beyond = t_both_tails(t, freedom(degrees)) / 2
    return degrees < 1, np.where(t < 0, 1 - beyond, beyond)


@elementwise("T.DIST", "nnb")
def t_dist(t: Floats, degrees: Floats, cumulative: Mask) -> RefusedAndValues:
    values = either(cumulative, lambda t, n: t_dist_rt(-t, n)[1], _t_density, t, degrees)
    return cumulative & (degrees < 1), values


@elementwise("T.DIST.2T", "nn")
def t_dist_2t(t: Floats, degrees: Floats) -> RefusedAndValues:
    return (t < 0) | (degrees < 1), t_both_tails(t, freedom(degrees))


@elementwise("TDIST", "nnn")
def tdist(t: Floats, degrees: Floats, tails: Floats) -> RefusedAndValues:
    refused, both = t_dist_2t(t, degrees)
    return refused | (tails < 1) | (tails >= 3), both * whole(tails) / 2


@elementwise("T.INV.2T TINV", "nn")
def t_inv_2t(chance: Floats, degrees: Floats) -> RefusedAndValues:
    """Between 1 and 2 it is declined: the manual promises an error that Excel may not give."""
    square = _f_point(1 - chance, chance, np.ones_like(chance), degrees)[1]
    return (chance <= 0) | (chance >= 2) | (degrees < 1), np.sqrt(square)


@elementwise("T.INV", "nn")
def t_inv(chance: Floats, degrees: Floats) -> RefusedAndValues:
    refused, size = t_inv_2t(2 * np.minimum(chance, 1 - chance), degrees)
    return refused, np.copysign(size, chance - 0.5)


@elementwise("CONFIDENCE.T", "nnn", divides_by_zero=lambda alpha, deviation, size: size < 2)
def confidence_t(alpha: Floats, deviation: Floats, size: Floats) -> RefusedAndValues:
    refused = (alpha <= 0) | (alpha >= 1) | (deviation <= 0) | (size < 1)
    return refused, t_inv_2t(alpha, whole(size) - 1)[1] * deviation / np.sqrt(whole(size))


def _density(a: Floats, b: Floats, x: Floats, y: Floats, log_factor: Floats) -> Floats:
    vanishes = ((x == 0) & (a > 1)) | ((y == 0) & (b > 1))
    return np.where(vanishes, 0.0, beta_density(a, b, x, y, log_factor))


def _f_as_beta(ratio: Floats, top: Floats, bottom: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    total = top * ratio + bottom
    return top / 2, bottom / 2, top * ratio / total, bottom / total


def _f_point(below: Floats, above: Floats, top: Floats, bottom: Floats) -> RefusedAndValues:
    refused = (below < 0) | (above <= 0) | (top < 1) | (bottom < 1) | (bottom >= MOST_FREEDOM)
    a, b = freedom(top) / 2, freedom(bottom) / 2
    return refused, b / a * np.exp(beta_log_odds(a, b, below, above))


def _t_density(t: Floats, degrees: Floats) -> Floats:
    size = np.maximum(abs(t), 1e-20)  # flat to rounding, and the change of variable needs t > 0
    return beta_density(*_f_as_beta(size**2, np.ones_like(t), freedom(degrees)), -np.log(size))
