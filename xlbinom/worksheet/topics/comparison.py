"""Two results: before a change, and after."""

from typing import Any

import numpy as np

from xlbinom import stats
from xlbinom.worksheet.arguments import (
    LEVEL,
    RISK,
    events,
    share,
    trials,
    word,
)
from xlbinom.worksheet.declaration import PAIR, Doubt, Portable, declare
from xlbinom.worksheet.portable_limits import (
    LEAST_LIMIT,
)
from xlbinom.worksheet.sources import FISHER

_RESULTS = {
    "r1": events("Number of failures before the change: a whole number from 0 to n1."),
    "n1": trials("Number of units tested before the change: a whole number, at least 1."),
    "r2": events("Number of failures after the change: a whole number from 0 to n2."),
    "n2": trials("Number of units tested after the change: a whole number, at least 1."),
    "confidence": share(
        "Level of the two-sided interval, as a fraction: 0.95 or 95%. Default 0.95.", LEVEL
    ),
    "method": word("mn (Miettinen-Nurminen, the default) or newcombe."),
}
_ALPHA_FOR_POWER = Doubt(
    lambda power: power < 0.5,
    lambda power: (
        f"power is {power:.12g}, which looks like an alpha: power comes first, and is usually 0.8"
    ),
)


def _limit_near_zero(result: Any, r1: Any, n1: Any, r2: Any, n2: Any) -> str | None:
    least = LEAST_LIMIT * 1.001  # A little more, because the two editions round differently.
    if any(np.any(abs(limit) < least * abs(r1 / n1 - r2 / n2)) for limit in result):
        return "a limit is so near 0 that the portable edition would lose its digits"
    return None


DECLARED = (
    declare(
        stats.difference,
        "Confidence interval for p1 - p2, the fall in failure probability: lower and upper.",
        example="7,34,1,34",
        source=(
            "Miettinen and Nurminen (1985), Statistics in Medicine 4, 213-226; Newcombe (1998), "
            "Statistics in Medicine 17, 873-890"
        ),
        arguments=_RESULTS,
        shape=PAIR,
        portable=Portable(limits=[_limit_near_zero]),
    ),
    declare(
        stats.ratio,
        "Confidence interval for p1 / p2: lower and upper, which is #NUM! if it has no bound.",
        example="7,34,1,34",
        source="Miettinen and Nurminen (1985), Statistics in Medicine 4, 213-226",
        arguments=_RESULTS,
        shape=PAIR,
    ),
    declare(
        stats.compare,
        "Fisher's exact one-sided p-value: small if the first group fails more often.",
        example="7,34,1,34",
        source=FISHER,
        arguments=_RESULTS,
    ),
    declare(
        stats.compare_size,
        "The fewest units in each group at which Fisher's one-sided test has this power.",
        example="0.2,0.05",
        source=FISHER,
        arguments={
            "p1": share("Failure probability before the change. It must be above p2."),
            "p2": share("Failure probability hoped for after the change."),
            "power": share(
                "Chance that the test shows the improvement, if it is real. Default 0.8."
            ),
            "alpha": share(
                "Risk in ONE tail of seeing an improvement where there is none. Default 0.05.", RISK
            ),
        },
        doubts=[_ALPHA_FOR_POWER],
        portable=Portable("finding the exact power at every size would be too slow in formulas"),
    ),
)
