"""Bounds in closed form from the normal approximation, arranged so that nothing cancels."""

import numpy as np
from scipy.special import ndtri

from xlbinom.numerics.quantile import logit_quantile
from xlbinom.numerics.rows import Floats, fill


def wald(r: Floats, n: Floats, alpha: Floats, upper: bool) -> Floats:
    """The estimate, give or take z standard errors. Not clipped."""
    margin = -ndtri(alpha) * np.sqrt(r * (n - r) / n)
    return (r + margin if upper else r - margin) / n


def wald_cc(r: Floats, n: Floats, alpha: Floats, upper: bool) -> Floats:
    """Wald's bound moved out by half a count, and clipped."""
    return np.clip(wald(r, n, alpha, upper) + (0.5 if upper else -0.5) / n, 0.0, 1.0)


def agresti_coull(r: Floats, n: Floats, alpha: Floats, upper: bool) -> Floats:
    """Wald's bound after adding z*z/2 events and as many non-events, clipped."""
    z = -ndtri(alpha)
    events, others, total = r + z * z / 2, n - r + z * z / 2, n + z * z
    margin = z * np.sqrt(events * others / total)
    if upper:
        return np.where(r == n, 1.0, np.minimum((events + margin) / total, 1.0))
    return np.maximum((events - margin) / total, 0.0)


def wilson(r: Floats, s: Floats, alpha: Floats) -> Floats:
    """The log-odds of the lower root of the score equation, from r events and s non-events."""
    z = -ndtri(alpha)
    spread = z * z / 2 + z * np.sqrt(r * s / (r + s) + z * z / 4)
    # The roots' product gives the smaller one without a subtraction.
    return np.log(r * r * (r + s + z * z) / ((r + s) * (r + spread) * (s + spread)))


def wilson_cc(r: Floats, s: Floats, alpha: Floats) -> Floats:
    """The log-odds of Wilson's lower bound for half an event fewer."""
    return wilson(np.maximum(r - 0.5, 0.0), s + 0.5, alpha)


def logit(r: Floats, s: Floats, alpha: Floats) -> Floats:
    """Wald's lower bound on the log-odds; the exact one where the estimate is infinite."""
    t: Floats = np.log(r / s) + ndtri(alpha) * np.sqrt(1 / r + 1 / s)
    fill(t, s == 0, logit_quantile, r, s + 1, alpha)
    return t
