"""Bounds that are points of a beta distribution. All but `hpd` take floats as well as arrays."""

from functools import partial

import numpy as np
from scipy.special import expit, ndtri

from xlbinom.numerics.quantile import beta_quantile
from xlbinom.numerics.rows import Either, Floats, fill
from xlbinom.numerics.tails import beta_tails, from_logit
from xlbinom.stats.bounds.inversion import likelihood_logit
from xlbinom.stats.numerics.search import find_root


def exact(r: Either, n: Either, alpha: Either, upper: bool) -> Either:
    """Clopper and Pearson: the p at which a result as extreme as `r` has probability `alpha`."""
    if upper:
        return beta_quantile(r + 1.0, n - r, alpha, True)
    return beta_quantile(r, n - r + 1.0, alpha, False)


def pinned(prior: float, r: Either, n: Either, alpha: Either, upper: bool) -> Either:
    """A quantile under Beta(prior, prior), but 0 at r=0 and 1 at r=n, where a shape is zeroed."""
    if upper:
        return beta_quantile(r + prior, (n - r + prior) * (r < n), alpha, True)
    return beta_quantile((r + prior) * (r > 0), n - r + prior, alpha, False)


def bayes(
    r: Either, n: Either, alpha: Either, upper: bool, prior_a: Either, prior_b: Either
) -> Either:
    """A plain quantile of the posterior."""
    return beta_quantile(r + prior_a, n - r + prior_b, alpha, upper)


def hpd(
    r: Floats, n: Floats, alpha: Floats, upper: bool, prior_a: Floats, prior_b: Floats
) -> Floats:
    """An end of the shortest interval that holds 1 - 2*alpha of the posterior."""
    # The density is p**u * (1 - p)**v. One trial makes u or v positive, so it has a single peak.
    u, v = r - 1 + prior_a, n - r - 1 + prior_b
    bound = np.full(r.shape, float(upper))
    at_other_end = u <= 0 if upper else v <= 0
    fill(bound, at_other_end, partial(_one_tail, upper), r + prior_a, n - r + prior_b, 2 * alpha)
    fill(bound, (u > 0) & (v > 0), partial(_equal_density, upper), u, v, 2 * alpha)
    return bound


def _one_tail(upper: bool, a: Floats, b: Floats, risk: Floats) -> Floats:
    bound = np.full(a.shape, float(not upper))
    fill(bound, risk <= 0.5, partial(beta_quantile, upper=upper), a, b, risk)
    most = (risk > 0.5) & (risk < 1)
    fill(bound, most, partial(beta_quantile, upper=not upper), a, b, 1 - risk)
    return bound


def _equal_density(upper: bool, u: Floats, v: Floats, risk: Floats) -> Floats:
    """Ends of equal density are likelihood limits at some z: find the z that leaves `risk` out."""
    z = np.zeros_like(u)
    fill(z, risk < 1, _height, u, v, risk)
    return expit(-likelihood_logit(v, u, z) if upper else likelihood_logit(u, v, z))


def _height(u: Floats, v: Floats, risk: Floats) -> Floats:
    start = np.log(-ndtri(risk / 2))
    # A log-concave density leaves at most exp(-z*z/2) outside.
    high = np.log(-2 * np.log(risk)) / 2 + 0.1
    # The sharper the posterior, the less z moves the ends, and the less they can tell of z.
    tolerance = 1e-12 * np.sqrt(1 + np.minimum(u, v))
    log_z = find_root(_spare_risk, start, start - 25, high, u, v, risk, tolerance=tolerance)
    return np.exp(log_z)


def _spare_risk(log_z: Floats, u: Floats, v: Floats, risk: Floats) -> tuple[Floats, Floats]:
    # The upper end is the lower end of the mirror image; both go through in one array.
    u, v, z = np.concatenate([u, v]), np.concatenate([v, u]), np.tile(np.exp(log_z), 2)
    x, y = from_logit(likelihood_logit(u, v, z))
    tail, _, density = beta_tails(u + 1, v + 1, x, y)
    outside = tail.reshape(2, -1).sum(axis=0)
    rate = (density * z * z / (u * y - v * x)).reshape(2, -1).sum(axis=0)
    return np.log(risk / outside), rate / outside
