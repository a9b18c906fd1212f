"""The interval methods. To add one, write its bound and give it an entry in `METHODS`."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Literal

import numpy as np
from scipy.special import expit

from xlbinom.numerics.rows import Either, Floats, fill
from xlbinom.stats.bounds import inversion, normal, posterior
from xlbinom.stats.checks import show
from xlbinom.stats.errors import UnreadableError


@dataclass(frozen=True)
class Method:
    """One way to bound an event probability."""

    name: str
    title: str  # as a report names it
    aliases: tuple[str, ...]
    note: str  # when to use it
    bound: Callable[..., Either]  # of 1-D arrays: (r, n, alpha, upper, *prior)
    level: Literal["guaranteed", "approximate", "posterior"] = "approximate"
    takes_prior: bool = False
    equal_tails: bool = True
    takes_floats: bool = False  # `bound` works on plain floats too, which is much quicker
    rises_with_r: bool = True  # if not, `coverage` tries the counts near 0 and n one by one


def _mirrored(lower_logit: Callable[[Floats, Floats, Floats], Floats]) -> Callable[..., Floats]:
    """Both bounds from the lower one's log-odds: the upper is the lower for the non-events."""

    def bound(r: Floats, n: Floats, alpha: Floats, upper: bool) -> Floats:
        events, others = (n - r, r) if upper else (r, n - r)
        t = np.full(r.shape, -np.inf)
        fill(t, events > 0, lower_logit, events, others, alpha)
        return expit(-t if upper else t)

    return bound


METHODS: dict[str, Method] = {
    method.name: method
    for method in (
        Method(
            "exact",
            "exact Clopper-Pearson",
            (
                "Clopper-Pearson",
                "beta",
                "CP",
                "binomial",
                "exact binomial",
                "binomial exact",
                "Clopper-Pearson exact",
            ),
            "The default. Each bound holds at least as often as stated; use it for requirements.",
            posterior.exact,
            level="guaranteed",
            takes_floats=True,
        ),
        Method(
            "wilson",
            "Wilson score",
            ("score", "Wilson score"),
            "Narrower than exact and right on average; good for estimates and charts.",
            _mirrored(normal.wilson),
        ),
        Method(
            "jeffreys",
            "Jeffreys",
            ("Jeffrey", "Jeffreys prior"),
            "Right on average in each tail, even for rare events.",
            partial(posterior.pinned, 0.5),
            takes_floats=True,
        ),
        Method(
            "flat",
            "flat prior",
            ("uniform", "flat prior"),
            "As jeffreys with a uniform prior; use it to match astropy.",
            partial(posterior.pinned, 1.0),
            takes_floats=True,
        ),
        Method(
            "wald",
            "Wald normal approximation",
            ("normal", "asymptotic", "normal approximation"),
            "The textbook formula, for comparison only: it is too narrow and can leave 0 to 1.",
            normal.wald,
        ),
        Method(
            "bayes",
            "Bayesian",
            ("Bayesian",),
            "Brings in earlier evidence as a beta prior on the event probability.",
            posterior.bayes,
            level="posterior",
            takes_prior=True,
            takes_floats=True,
        ),
        Method(
            "hpd",
            "shortest Bayesian",
            ("Brenner-Quan", "HDI", "shortest"),
            "Brenner and Quan's shortest posterior interval. Two-sided only.",
            posterior.hpd,
            level="posterior",
            takes_prior=True,
            equal_tails=False,
        ),
        Method(
            "mid-p",
            "mid-p",
            ("mid-p exact",),
            "Exact tails with half the observed count: less cautious than exact, no guarantee.",
            _mirrored(inversion.mid_p),
        ),
        Method(
            "blaker",
            "Blaker exact",
            ("Blaker exact", "adjusted Blaker", "adjusted Blaker exact", "Blaker adjusted"),
            "Keeps the guarantee in an interval never wider than exact. Two-sided only.",
            _mirrored(inversion.blaker),
            level="guaranteed",
            equal_tails=False,
        ),
        Method(
            "likelihood",
            "likelihood ratio",
            ("likelihood ratio", "LR", "LRT", "lik", "profile"),
            "Matches the likelihood-ratio limits of a fitted model; weak with few events.",
            _mirrored(inversion.likelihood),
        ),
        Method(
            "wilson-cc",
            "continuity-corrected Wilson",
            ("score-cc", "Wilson(correct)", "prop.test"),
            "A closed form that is nearly as cautious as exact.",
            _mirrored(normal.wilson_cc),
        ),
        Method(
            "wald-cc",
            "continuity-corrected Wald",
            ("normal-cc", "Wald(correct)", "asymptotic-cc"),
            "For matching older reports; still too narrow with few events.",
            normal.wald_cc,
        ),
        Method(
            "agresti-coull",
            "Agresti-Coull",
            ("AC", "adjusted Wald"),
            "Easy to check by hand, and a little wider than wilson.",
            normal.agresti_coull,
        ),
        Method(
            "logit",
            "logit",
            ("log-odds",),
            "Matches logistic regression; needs several events and several non-events.",
            _mirrored(normal.logit),
            rises_with_r=False,
        ),
    )
}


IGNORED_MARKS = "_'-\u00ad\u2010\u2011\u2012\u2013\u2014\u2015\u2019\u2212"


def plain_spelling(text: str) -> str:
    """A name without its case, spaces, dashes, underscores and apostrophes."""
    return re.sub(rf"[\s{re.escape(IGNORED_MARKS)}]", "", text.casefold())


BY_SPELLING = {
    plain_spelling(spelling): method
    for method in METHODS.values()
    for spelling in (method.name, method.title, *method.aliases)
}


def find_method(text: object) -> Method:
    """The method with this name or alias."""
    if not isinstance(text, str):
        raise UnreadableError(True, lambda: f"method is {show(text)}: give a name such as exact")
    return _look_up(text)


@lru_cache(maxsize=256)
def _look_up(text: str) -> Method:
    if found := BY_SPELLING.get(plain_spelling(text)):
        return found
    from xlbinom.stats.bounds.unknown_methods import why_unknown

    why = why_unknown(
        plain_spelling(text), {key: method.name for key, method in BY_SPELLING.items()}
    )
    raise UnreadableError(True, lambda: f"method {show(str(text))} {why}")
