"""Acceptance sampling, and finite lots."""

from typing import Any

from xlbinom import stats
from xlbinom.stats.numerics.decimals import complement
from xlbinom.worksheet.arguments import (
    DEFECTIVES,
    LEVEL,
    LOT_SIZE,
    RISK,
    count,
    events,
    share,
    trials,
)
from xlbinom.worksheet.declaration import PAIR, Doubt, Portable, declare
from xlbinom.worksheet.portable_limits import (
    MOST_ACCEPTED,
    MOST_TRIALS,
    beyond,
)
from xlbinom.worksheet.portable_limits.close_calls import near_fewest, near_plan
from xlbinom.worksheet.slips import (
    QUALITY_LEVELS,
)
from xlbinom.worksheet.sources import SCHILLING

_LOT = {
    "r": events("Number of defectives found in the sample: a whole number from 0 to n."),
    "n": trials("Number of units in the sample: a whole number from 1 to lot_size."),
    "lot_size": count(
        "Units in the whole lot, the sample included: a whole number up to 1e12.", LOT_SIZE
    ),
    "alpha": share("Risk in ONE tail. Default 0.05: a 95% bound.", RISK),
}
_LOT_BOUNDS = "Wright (1991), Exact Confidence Bounds when Sampling from Small Finite Universes"
_NO_DEFECTIVE_AT_AQL = Doubt(
    lambda aql, lot_size: lot_size is not None and (aql > 0) & (aql * lot_size < 1 - 1e-12),
    lambda aql, lot_size: (
        f"{100 * aql:.12g}% of {lot_size:,.0f} units rounds down to no defective, so a good lot "
        f"always passes and the producer's risk constrains nothing"
    ),
    (
        "AND({aql}>0,{lot_size}>0,{aql}*{lot_size}<1-1E-12)",
        "At the AQL this lot holds no defective, so the producer's risk constrains nothing.",
    ),
)


def _large_plan(result: Any) -> str | None:
    too_many = beyond("the sample size", result[0], MOST_TRIALS)
    return too_many or beyond("the acceptance number", result[1], MOST_ACCEPTED)


def _near_upper(result: Any, r: Any, n: Any, lot_size: Any, alpha: Any) -> str | None:
    return near_fewest(result + 1, r, n, lot_size, alpha)


def _near_lower(result: Any, r: Any, n: Any, lot_size: Any, alpha: Any) -> str | None:
    return near_fewest(lot_size - result + 1, n - r, n, lot_size, alpha)


def _near_sample_size(
    result: Any, lot_size: Any, defectives: Any, confidence: Any, r: Any
) -> str | None:
    too_many = beyond("r", r, MOST_TRIALS)
    return too_many or near_fewest(result, r, defectives, lot_size, complement(confidence))


DECLARED = (
    declare(
        stats.plan,
        "The smallest acceptance sampling plan: sample size and acceptance number side by side.",
        example="0.01,0.06",
        source="Guenther (1969), Journal of Quality Technology 1, 105-109",
        arguments={
            "aql": share(
                "Acceptable quality level: the share of defectives in a lot that should pass."
            ),
            "rql": share(
                "Rejectable quality level: the share of defectives in a lot that should fail."
            ),
            "producer_risk": share(
                "Greatest chance of rejecting a lot at the aql. Default 0.05.", RISK
            ),
            "consumer_risk": share(
                "Greatest chance of accepting a lot at the rql. Default 0.1.", RISK
            ),
            "lot_size": count(
                "Units in the lot, up to 1e12. aql times lot_size is rounded down, and rql "
                "times lot_size up. Leave it out for a lot far larger than the sample.",
                LOT_SIZE,
            ),
        },
        shape=PAIR,
        doubts=[*QUALITY_LEVELS, _NO_DEFECTIVE_AT_AQL],
        portable=Portable(limits=[_large_plan, near_plan]),
    ),
    declare(
        stats.lot_upper,
        "The most defectives that the whole lot may hold, after r were found in a sample of n.",
        example="0,10,2000",
        source=_LOT_BOUNDS,
        arguments=_LOT,
        row_keys=("r", "n"),
        portable=Portable(limits=[_near_upper]),
    ),
    declare(
        stats.lot_lower,
        "The fewest defectives that the whole lot may hold, after r were found in a sample of n.",
        example="1,10,2000",
        source=_LOT_BOUNDS,
        arguments=_LOT,
        row_keys=("r", "n"),
        portable=Portable(limits=[_near_lower]),
    ),
    declare(
        stats.lot_sample_size,
        "The smallest sample that finds more than r defectives, if the lot holds so many.",
        example="500,10,0.9",
        source=SCHILLING,
        arguments={
            **_LOT,
            "defectives": count(
                "Number of defectives in the lot that must not go unnoticed: a count "
                "above r, not a share.",
                DEFECTIVES,
            ),
            "confidence": share(
                "Chance of finding more than r of them, as a fraction: 0.9 or 90%, not 90.", LEVEL
            ),
            "r": events("Number of defectives allowed in the sample. Default 0."),
        },
        portable=Portable(limits=[_near_sample_size]),
    ),
)
