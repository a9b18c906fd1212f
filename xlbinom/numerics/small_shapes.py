"""Beta probabilities when one shape may be below 1, as a prior allows. See `tails`."""

import numpy as np

from xlbinom.numerics.rows import Floats, fill
from xlbinom.numerics.tails import beta_tails, logit_density

_POWERS = np.arange(1.0, 57.0)  # each term is at most half the one before


def posterior_tails(a: Floats, b: Floats, x: Floats, y: Floats) -> Floats:
    """As `beta_tails`, for positive shapes of which at least one is 1 or more."""
    found = np.array(beta_tails(a, b, x, y))
    fill(found, (a < 1) & (x * (b + 1) < 1), _near_the_pole, a, b, x, y)
    fill(
        found, (b < 1) & (y * (a + 1) < 1), lambda *row: _near_the_pole(*row)[[1, 0, 2]], b, a, y, x
    )
    return found


def any_tails(a: Floats, b: Floats, x: Floats, y: Floats) -> Floats:
    """The mass below and above x, for any positive shapes."""
    found = np.empty((2, a.size))
    both = (a < 1) & (b < 1)
    fill(found, ~both, lambda *row: posterior_tails(*row)[:2], a, b, x, y)
    fill(found, both, lambda a, b, x, y: [_raised(a, b, x, y), _raised(b, a, y, x)], a, b, x, y)
    return found


def _raised(a: Floats, b: Floats, x: Floats, y: Floats) -> Floats:
    """The lower tail, from that of a shape greater by 1. Both terms are positive."""
    tail: Floats = posterior_tails(a + 1, b, x, y)[0] + logit_density(a, b, x, y) / a
    return tail


def _near_the_pole(a: Floats, b: Floats, x: Floats, y: Floats) -> Floats:
    """Integrate the density's power series from 0 to x, and from x to where quadrature is sound.

    Neither tail is taken from the other: with a tiny `a`, the upper one is tiny almost everywhere.
    """
    edge, rest = 1 / (b + 1), b / (b + 1)
    _, beyond, density = beta_tails(a, b, edge, rest)
    scale = density * np.exp(b * np.log1p(1 / b))
    series = np.cumprod((_POWERS - b[:, None]) * edge[:, None] / _POWERS, axis=1)
    terms = series / (a[:, None] + _POWERS)
    log_share = np.log(x / edge)
    exponents = (a[:, None] + _POWERS) * log_share[:, None]
    below = scale * (np.exp(a * log_share) / a + (terms * np.exp(exponents)).sum(axis=1))
    above = beyond - scale * (
        np.expm1(a * log_share) / a + (terms * np.expm1(exponents)).sum(axis=1)
    )
    tails = np.where(below < above, [below, 1 - below], [1 - above, above])
    return np.array([*tails, logit_density(a, b, x, y)])
