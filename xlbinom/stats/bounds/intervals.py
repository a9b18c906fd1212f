"""Confidence bounds on an event probability."""

import numpy as np
from numpy.typing import ArrayLike

from xlbinom.numerics.rows import Either, Floats, Numbers, by_row
from xlbinom.stats import checks
from xlbinom.stats.bounds.methods import Method, find_method
from xlbinom.stats.checks import show
from xlbinom.stats.errors import InputError, UnreadableError

_NARROW = 0.4999  # from this alpha on, bounds can be so close that rounding would cross them


def ci_lower(
    r: ArrayLike,
    n: ArrayLike,
    alpha: ArrayLike = 0.05,
    method: str = "exact",
    prior_a: ArrayLike | None = None,
    prior_b: ArrayLike | None = None,
) -> Numbers:
    """The lower bound on the event probability, after `r` events in `n` trials.

    `alpha` is the risk in this one tail: 0.05 gives a 95% bound. (statsmodels means both tails
    by "alpha".) Keep `exact` to show that a requirement is met; `wilson` and `jeffreys` are
    narrower and right on average. Only `bayes` and `hpd` take a prior, Beta(prior_a, prior_b)
    on the event probability, which is flat by default. Arrays broadcast.

    >>> round(ci_lower(2, 40, 0.1), 6)
    0.013375
    """
    return _one_bound(False, r, n, alpha, method, prior_a, prior_b)


def ci_upper(
    r: ArrayLike,
    n: ArrayLike,
    alpha: ArrayLike = 0.05,
    method: str = "exact",
    prior_a: ArrayLike | None = None,
    prior_b: ArrayLike | None = None,
) -> Numbers:
    """The upper bound on the event probability, with risk `alpha` in this one tail.

    The arguments are those of `ci_lower`.

    >>> round(ci_upper(2, 40, 0.1), 6)
    0.127628
    """
    return _one_bound(True, r, n, alpha, method, prior_a, prior_b)


def ci(
    r: ArrayLike,
    n: ArrayLike,
    confidence: ArrayLike = 0.95,
    method: str = "exact",
    prior_a: ArrayLike | None = None,
    prior_b: ArrayLike | None = None,
) -> tuple[Numbers, Numbers]:
    """The two-sided interval: `ci_lower` and `ci_upper` at alpha = (1 - confidence) / 2.

    >>> [round(bound, 4) for bound in ci(1, 20, 0.95)]
    [0.0013, 0.2487]
    """
    r, n = checks.outcome(r, n)
    alpha = (1.0 - checks.level(confidence)) / 2.0
    chosen = find_method(method)
    prior = read_prior(chosen, prior_a, prior_b)
    lower, upper = solve(chosen, (False, True), r, n, alpha, prior, "confidence")
    return lower, upper


def _one_bound(
    upper: bool,
    r: ArrayLike,
    n: ArrayLike,
    alpha: ArrayLike,
    method: str,
    prior_a: ArrayLike | None,
    prior_b: ArrayLike | None,
) -> Numbers:
    r, n = checks.outcome(r, n)
    alpha = checks.risk("alpha", alpha)
    chosen = find_method(method)
    return solve(chosen, (upper,), r, n, alpha, read_prior(chosen, prior_a, prior_b))[0]


def read_prior(
    method: Method, prior_a: ArrayLike | None, prior_b: ArrayLike | None
) -> tuple[Either, ...]:
    """The prior's two shapes, or nothing for a method that takes none."""
    if method.takes_prior:
        return checks.prior("prior_a", prior_a), checks.prior("prior_b", prior_b)
    if prior_a is None and prior_b is None:
        return ()
    name, given = ("prior_b", prior_b) if prior_a is None else ("prior_a", prior_a)
    value = checks.number(name, given)
    raise UnreadableError(
        True,
        lambda x: f"{name} is {show(x)} but {method.name} takes no prior: use bayes or hpd",
        value if np.size(value) else "empty",
    )


def solve(
    method: Method,
    sides: tuple[bool, ...],
    r: Either,
    n: Either,
    alpha: Either,
    prior: tuple[Either, ...],
    level_name: str = "alpha",
) -> list[Numbers]:
    """For checked arguments, the upper bound for each true side and the lower for each false."""
    floats = type(r) is type(n) is type(alpha) is float and not (prior and _has_array(prior))
    if floats and method.takes_floats and alpha < _NARROW:
        bounds = []
        for upper in sides:
            bound = method.bound(r, n, alpha, upper, *prior)
            checks.require(bound == bound, _unsolved, r, n)
            bounds.append(bound)
        return bounds

    def each_side(r: Floats, n: Floats, alpha: Floats, *prior: Floats) -> list[Floats]:
        narrow = alpha >= _NARROW
        if not narrow.any():
            return [method.bound(r, n, alpha, upper, *prior) for upper in sides]
        low, high = (method.bound(r, n, alpha, upper, *prior) for upper in (False, True))
        ends = np.where(narrow & (low > high), [high, low], [low, high])
        return [ends[int(upper)] for upper in sides]

    named = dict(zip(("prior_a", "prior_b"), prior, strict=False))
    checks.same_shape(r=r, n=n, **{level_name: alpha}, **named)
    found = by_row(each_side, r, n, alpha, *prior)
    InputError.check(np.isnan(found).any(axis=0), _unsolved, r, n)
    return list(found)


def _has_array(values: tuple[Either, ...]) -> bool:
    return any(type(value) is not float for value in values)


def _unsolved(r: float, n: float) -> str:
    return f"r is {show(r)} and n is {show(n)}: the solver did not converge; try another method"
