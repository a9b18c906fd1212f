"""Bounds and intervals for an event probability, and checks of them."""

import math

from xlbinom import stats
from xlbinom.release import version
from xlbinom.worksheet.arguments import (
    EVENTS,
    LEVEL,
    RISK,
    TRIALS,
    Argument,
    Domain,
    Kind,
    count,
    events,
    method,
    prior_shape,
    share,
    trials,
)
from xlbinom.worksheet.declaration import PAIR, Arrangement, Portable, Shape, declare
from xlbinom.worksheet.sources import CLOPPER_PEARSON
from xlbinom.worksheet.why import why

_RESULT = {
    "r": events("Number of events (usually failures): a whole number from 0 to n."),
    "n": trials("Number of trials: a whole number, 1 or more."),
}
_METHOD = {
    "method": method(
        'Default "exact" (Clopper-Pearson). Others include "wilson", "jeffreys", "mid-p", '
        '"bayes" and "hpd".'
    ),
}
_PRIOR = {
    "prior_a": prior_shape(
        'First shape of the Beta prior on the event probability, for "bayes" and "hpd" '
        "only. Default 1."
    ),
    "prior_b": prior_shape(
        'Second shape of the Beta prior on the event probability, for "bayes" and "hpd" '
        "only. Default 1."
    ),
}
_BOUND = {
    **_RESULT,
    "alpha": share(
        "Risk in ONE tail, as in FINV and unlike CONFIDENCE.NORM. Default 0.05: a 95% bound. "
        "The two bounds at 0.05 make a 90% interval; for a 95% interval give 0.025.",
        RISK,
    ),
    **_METHOD,
    **_PRIOR,
}
_INTERVAL = {
    "confidence": share(
        "Level of the whole two-sided interval. Default 0.95, which leaves a risk of "
        "0.025 in each tail.",
        LEVEL,
    ),
    **_METHOD,
}
_LIMIT = Domain("Limit", -math.inf, math.inf)  # Wald's may lie outside 0 to 1.
_EXACT = f"{CLOPPER_PEARSON}; or the source of the method that is named"

DECLARED = (
    declare(
        stats.ci_lower,
        "Lower confidence bound on the event probability. alpha is the risk in ONE tail.",
        example='2,40,0.1,"exact"',
        source=_EXACT,
        arguments=_BOUND,
        row_keys=("r", "n"),
    ),
    declare(
        stats.ci_upper,
        "Upper confidence bound on the event probability. alpha is the risk in ONE tail.",
        example='2,40,0.1,"exact"',
        source=_EXACT,
        arguments=_BOUND,
        row_keys=("r", "n"),
    ),
    declare(
        stats.ci,
        "Two-sided confidence interval for the event probability: lower and upper side by side.",
        example="2,40,0.8",
        source=_EXACT,
        arguments=_RESULT | _INTERVAL | _PRIOR,
        shape=PAIR,
        row_keys=("r", "n"),
    ),
    declare(
        stats.explain,
        "A sentence for a report with both bounds and their levels, or why the arguments are "
        "refused.",
        example="2,40,0.1",
        source=_EXACT,
        arguments=_BOUND,
        explains=True,
        row_keys=("r", "n"),
    ),
    declare(
        stats.coverage,
        "The true probability that the method's interval holds p.",
        example='0.05,40,0.95,"wald"',
        source="Brown, Cai and DasGupta (2001), Statistical Science 16, 101-133",
        arguments={"p": share("True event probability, from 0 to 1."), **_RESULT, **_INTERVAL},
    ),
    declare(
        stats.simulate,
        "Brenner and Quan's Monte Carlo check: the share of accepted draws inside the limits.",
        example="4,8,0.146,0.854",
        source="Brenner and Quan (1990), The Statistician 39, 391-397",
        arguments={
            **_RESULT,
            "lower": share("Lower limit to check.", _LIMIT),
            "upper": share("Upper limit to check.", _LIMIT),
            "draws": count("How many probabilities to draw from the prior. Default 25000.", TRIALS),
            "seed": count(
                "A whole number; the same seed gives the same answer. Default 0.", EVENTS
            ),
            "prior_a": prior_shape(
                "First shape of the Beta prior on the event probability. Default 1."
            ),
            "prior_b": prior_shape(
                "Second shape of the Beta prior on the event probability. Default 1."
            ),
        },
        row_keys=("r", "n"),
        portable=Portable("Excel has no random numbers that a seed can repeat"),
    ),
    declare(
        version,
        "The versions in use, or why Python could not be reached.",
        example="",
        source="This program",
        arguments={},
    ),
    declare(
        why,
        "Why a function refuses its arguments; or else a doubt about them; or else nothing.",
        example='"PLAN",0.25,0.65',
        source="This program",
        arguments={
            "name": Argument(
                Kind.ANYTHING, 'The function, in quotes, with or without its prefix: "PLAN".'
            ),
            **{
                f"argument{place}": Argument(Kind.ANYTHING, f"That function's argument {place}.")
                for place in range(1, 9)
            },
        },
        shape=Shape(Arrangement.TABLE, 1),
        portable=Portable("the reasons are worded in Python"),
    ),
)
