"""The doubts that several functions share."""

from typing import Any

import numpy as np

from xlbinom.worksheet.declaration import Doubt

_LOWEST_LIKELY = 0.5
_STEEPEST_LIKELY = 10


def is_low(reliability: Any) -> Any:
    return (reliability > 0) & (reliability < _LOWEST_LIKELY)


def failure_rate_words(name: str, low: float) -> str:
    return (
        f"{name} is {low:.12g}, which looks like a failure rate: "
        f"if {100 * low:.12g}% may fail, give {1 - low:.15g}"
    )


def are_passes(r: Any, n: Any) -> Any:
    """In a handful of units, most of them may well fail."""
    return (r > n / 2) & (r <= n) & (n >= 10) | (r == n) & (n >= 3)


def passes_words(r: float, n: float) -> str:
    return f"{r:,.0f} of {n:,.0f} failed: if that many passed, give {n - r:,.0f} for the failures"


FAILURE_RATE = Doubt(is_low, lambda reliability: failure_rate_words("reliability", reliability))
# An operating characteristic curve may run all the way down.
FAILURE_RATE_UNLESS_A_CURVE = FAILURE_RATE._replace(
    applies=lambda reliability: is_low(reliability) & (np.max(reliability) < _LOWEST_LIKELY)
)
PASSES_FOR_FAILURES = Doubt(
    are_passes,
    passes_words,
    (
        "OR(AND({r}>{n}/2,{r}<={n},{n}>=10),AND({r}={n},{n}>=3))",
        "Most units failed. If that is the number that passed, give the failures instead.",
    ),
)
PRIOR_FOR_LIFETIMES = Doubt(
    lambda shape: shape > _STEEPEST_LIKELY,
    lambda lifetimes, shape: (
        f"lifetimes is {lifetimes:.6g} and shape is {shape:.6g}, which is very steep for a Weibull "
        "shape: if these are a prior, put 1,1 before them"
    ),
    (f"{{shape}}>{_STEEPEST_LIKELY}", "That is very steep for a Weibull shape. Is it a prior's?"),
)
QUALITY_LEVELS = (
    Doubt(
        lambda aql: aql >= _LOWEST_LIKELY,
        lambda aql, rql: (
            f"aql and rql are shares that FAIL, and these look like reliabilities: if "
            f"{100 * rql:.12g}% good should pass and {100 * aql:.12g}% should not, give "
            f"{1 - rql:.12g} and {1 - aql:.12g}"
        ),
        ("{aql}>=0.5", "The AQL and RQL are shares that fail, and these look like reliabilities."),
    ),
    Doubt(
        lambda aql, rql: (aql >= 0.25) | (rql > _LOWEST_LIKELY),
        lambda aql, rql: (
            f"aql and rql are shares, so these mean {100 * aql:.12g}% and {100 * rql:.12g}% "
            f"defective: for {aql:.12g}% and {rql:.12g}%, give {aql / 100:.12g} and "
            f"{rql / 100:.12g}"
        ),
        ("OR({aql}>=0.25,{rql}>0.5)", "That is a great many defective. For 0.25%, give 0.0025."),
    ),
)
