"""What a pass/fail result says about reliability. Here `r` counts failures."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from xlbinom.numerics.quantile import beta_quantile
from xlbinom.numerics.rows import Either, Flags, Floats, Numbers, by_row
from xlbinom.stats import checks
from xlbinom.stats.bounds.intervals import read_prior, solve
from xlbinom.stats.bounds.methods import METHODS, find_method
from xlbinom.stats.checks import show
from xlbinom.stats.errors import UnreadableError
from xlbinom.stats.numerics.decimals import complement
from xlbinom.stats.planning.conditions import (
    credited,
    doubt,
    forgiving,
    log_chance,
    passes_as_often,
    read_conditions,
    shows,
    weigh,
)
from xlbinom.stats.planning.lots import lot_pass_probability
from xlbinom.stats.planning.settling import correct, settle


def reliability(
    r: ArrayLike,
    n: ArrayLike,
    confidence: ArrayLike = 0.95,
    method: str = "exact",
    prior_a: ArrayLike | None = None,
    prior_b: ArrayLike | None = None,
    lifetimes: ArrayLike = 1,
    shape: ArrayLike = 1,
) -> Numbers:
    """The one-sided lower bound on reliability after `r` failures in `n` trials.

    The prior is on the probability of failure, as in `ci_lower`. `hpd` and `blaker` make no
    one-sided statement, and are refused. If each unit ran for `lifetimes` missions, with a Weibull
    life of known `shape`, the bound is still for one mission.

    >>> round(reliability(0, 22, 0.9), 4)
    0.9006
    """
    r, n = checks.outcome(r, n)
    level = checks.level(confidence)
    chosen = find_method(method)
    if not chosen.equal_tails:
        instead = "bayes" if chosen.takes_prior else "exact"
        raise UnreadableError(
            True, lambda: f"method {chosen.name} gives no one-sided bound: use {instead}"
        )
    prior = read_prior(chosen, prior_a, prior_b)
    length, shape, a, b = read_conditions(
        lifetimes, shape, *(prior or (None, None)), r=r, n=n, confidence=level
    )
    risk = complement(level)
    # Bounding the survivors, rather than taking 1 - x, keeps a reliability near 0 accurate.
    (bound,) = solve(chosen, (False,), n - r, n, risk, prior[::-1])
    blur: Either = 0.0
    if not (type(length) is type(shape) is float and length == 1):
        (failing,) = solve(chosen, (True,), r, n, risk, prior)
        bound, blur = by_row(_for_one_mission, bound, failing, length, shape)
    test = (r, n, level, credited(length), shape, a, b)
    if chosen is METHODS["exact"]:
        return settle(bound, forgiving(blur, length), _shows_goal, *test)
    return correct(bound, _shows_goal, *test) if prior else bound


def _for_one_mission(
    surviving: Floats, failing: Floats, length: Floats, shape: Floats
) -> tuple[Floats, Floats]:
    """The bound for one mission from those for the test, and how far `doubt` moves it."""
    log_bound = log_chance(surviving, failing) / length**shape
    # Wald's bound can be below 0, where there is no root to take.
    bound = np.where((surviving > 0) & (failing > 0), np.exp(log_bound), surviving > 0)
    blur = np.nan_to_num(-bound * log_bound * doubt(length, shape))
    return np.where(length == 1, surviving, bound), blur


def _shows_goal(goal: Floats, r: Floats, n: Floats, *rest: Floats) -> Flags:
    return shows(r, n, goal, *rest)


def confidence(
    r: ArrayLike,
    n: ArrayLike,
    reliability: ArrayLike,
    lifetimes: ArrayLike = 1,
    shape: ArrayLike = 1,
    prior_a: ArrayLike | None = None,
    prior_b: ArrayLike | None = None,
) -> Numbers:
    """The confidence with which `r` failures in `n` trials demonstrate `reliability`.

    Each unit ran for `lifetimes` missions, and its life is Weibull with the known `shape`. With a
    prior on the probability of failure, this is the posterior probability of that reliability
    or more.

    >>> round(confidence(0, 22, 0.9), 4)
    0.9015
    """
    r, n = checks.outcome(r, n)
    goal = checks.probability("reliability", reliability)
    length, *rest = read_conditions(lifetimes, shape, prior_a, prior_b, r=r, n=n, reliability=goal)
    _, level, _, blur = by_row(weigh, r, n, goal, length, *rest)
    return settle(
        level,
        forgiving(blur, length),
        lambda level, r, n, goal, *conditions: shows(r, n, goal, level, *conditions),
        *(r, n, goal, credited(length), *rest),
    )


def pass_probability(
    r: ArrayLike,
    n: ArrayLike,
    reliability: ArrayLike,
    lifetimes: ArrayLike = 1,
    shape: ArrayLike = 1,
    lot_size: ArrayLike | None = None,
) -> Numbers:
    """The chance that a product this reliable has at most `r` failures in `n` trials.

    Each unit runs for `lifetimes` missions, and its life is Weibull with the known `shape`. With
    `lot_size`, the units come from a lot that holds the nearest whole number of defectives.

    >>> round(pass_probability(0, 59, 0.99), 3)
    0.553
    """
    r, n = checks.outcome(r, n)
    goal = checks.probability("reliability", reliability)
    lot = {} if lot_size is None else {"lot_size": checks.number("lot_size", lot_size)}
    conditions = read_conditions(lifetimes, shape, None, None, r=r, n=n, reliability=goal, **lot)
    if lot_size is not None:
        length, shape = conditions[:2]
        checks.require(length == 1, _lot_run_for_longer, length)
        # A column of lifetimes or shapes asks for a column of answers, though it changes none.
        return lot_pass_probability(r, n, goal + 0 * (length * shape), lot_size)
    chance, _, _, blur = by_row(weigh, r, n, goal, *conditions)
    return settle(
        chance,
        blur,
        lambda chance, r, n, goal, *conditions: passes_as_often(r, n, goal, chance, *conditions),
        *(r, n, goal, *conditions),
    )


def _lot_run_for_longer(length: float) -> str:
    return (
        f"lifetimes is {show(length)} but there is a lot_size, whose units are simply sound or "
        "defective: give one or the other"
    )


def series(r_range: ArrayLike, n_range: ArrayLike, confidence: ArrayLike = 0.95) -> Numbers:
    """Lindstrom and Madden's approximate lower bound on the reliability of a series system.

    Component i had `r_range[i]` failures in `n_range[i]` trials, independently of the others.
    The system counts as tested as often as its least tested component, with the failures that
    the product of the estimates implies.

    >>> round(series([0, 0], [22, 50], 0.9), 4)
    0.9006
    """
    r, n = np.ravel(checks.number("r_range", r_range)), np.ravel(checks.number("n_range", n_range))
    if r.size != n.size or not r.size:
        raise UnreadableError(
            True,
            lambda: (
                f"r_range has {r.size} values and n_range has {n.size}: "
                "give one of each for every component"
            ),
        )
    r, n = checks.outcome(r, n)
    level = checks.level(confidence)
    least = n.argmin()
    with np.errstate(divide="ignore"):
        log_others = np.delete(log_chance((n - r) / n, r / n), least).sum()
    survivors = (n[least] - r[least]) * np.exp(log_others)
    failures = r[least] - (n[least] - r[least]) * np.expm1(log_others)
    if log_others == 0:
        return reliability(r[least], n[least], level)
    if survivors < checks.MIN_PRIOR:  # the bound has long since underflowed
        survivors = 0.0
    risk = complement(level)
    bound: Numbers = by_row(partial(beta_quantile, upper=False), survivors, failures + 1, risk)
    checks.require(bound == bound, lambda: "r_range and n_range: the solver did not converge")
    return bound
