"""Planning and judging a test of reliability."""

from xlbinom import stats
from xlbinom.worksheet.arguments import (
    LEVEL,
    LOT_SIZE,
    Kind,
    amount,
    count,
    events,
    method,
    prior_shape,
    share,
    trials,
)
from xlbinom.worksheet.declaration import PAIR, Doubt, Portable, declare
from xlbinom.worksheet.portable_limits import (
    MOST_TRIALS,
    beyond,
)
from xlbinom.worksheet.slips import (
    FAILURE_RATE,
    FAILURE_RATE_UNLESS_A_CURVE,
    PASSES_FOR_FAILURES,
    PRIOR_FOR_LIFETIMES,
    are_passes,
    failure_rate_words,
    is_low,
    passes_words,
)
from xlbinom.worksheet.sources import CLOPPER_PEARSON, SCHILLING

_FAILURES = {
    "r": events("Number of failures: a whole number from 0 to n."),
    "n": trials("Number of units tested: a whole number, 1 or more."),
}
_GOAL = {
    "reliability": share("Reliability to demonstrate, as a fraction: 0.9 or 90%, not 90."),
    "confidence": share("One-sided confidence, as a fraction: 0.9 or 90%, not 90.", LEVEL),
}
_ONE_SIDED = {
    "confidence": share("One-sided confidence: the whole risk is in one tail. Default 0.95.", LEVEL)
}
_ALLOWANCE = {
    "r": events("Number of failures allowed. Default 0."),
    "shape": amount(
        "Weibull shape of the failure mode, known beforehand. Default 1: a constant failure rate."
    ),
}
_LONGER = {
    "lifetimes": amount(
        "How many missions each unit runs for. Default 1. The reliability is still for one mission."
    ),
    "shape": _ALLOWANCE["shape"],
}
_BELIEF = {
    "prior_a": prior_shape(
        "First shape of a Beta prior on the FAILURE probability: see BINOM_PRIOR. With "
        "neither shape, confidence is classical; with one, the other is 1. Needs lifetimes of 1."
    ),
    "prior_b": prior_shape(
        "Second shape of a Beta prior on the FAILURE probability: see BINOM_PRIOR. With "
        "neither shape, confidence is classical; with one, the other is 1. Needs lifetimes of 1."
    ),
}
_SHOWN = {
    **_FAILURES,
    **_ONE_SIDED,
    "method": method(
        'Default "exact" (Clopper-Pearson). Any method but "hpd" and "blaker", which are '
        "two-sided only."
    ),
    "prior_a": prior_shape(
        'First shape of the Beta prior on the FAILURE probability, for "bayes" only. Default 1.'
    ),
    "prior_b": prior_shape(
        'Second shape of the Beta prior on the FAILURE probability, for "bayes" only. Default 1.'
    ),
    **_LONGER,
}
# If the highest guess is low, all three are.
_LOW_GUESSES = Doubt(lambda high: is_low(high), lambda high: failure_rate_words("high", high))
_PASSES_IN_A_ROW = Doubt(
    lambda r_range, n_range: are_passes(r_range, n_range).any(),
    lambda r_range, n_range: next(
        passes_words(*row) for row in zip(r_range, n_range, strict=True) if are_passes(*row)
    ),
)

DECLARED = (
    declare(
        stats.reliability,
        "One-sided lower confidence bound on reliability after r failures in n trials.",
        example="0,22,0.9",
        source=CLOPPER_PEARSON,
        arguments=_SHOWN,
        row_keys=("r", "n"),
        doubts=[PASSES_FOR_FAILURES],
    ),
    declare(
        stats.statement,
        "The line for a test report, with reliability rounded down, or why the arguments are "
        "refused.",
        example="2,105,0.9",
        source=CLOPPER_PEARSON,
        arguments=_SHOWN,
        explains=True,
        row_keys=("r", "n"),
        doubts=[PASSES_FOR_FAILURES],
    ),
    declare(
        stats.confidence,
        "The confidence with which r failures in n trials demonstrate a reliability.",
        example="0,22,0.9",
        source=CLOPPER_PEARSON,
        arguments=_FAILURES | _GOAL | _LONGER | _BELIEF,
        row_keys=("r", "n"),
        doubts=[FAILURE_RATE, PASSES_FOR_FAILURES, PRIOR_FOR_LIFETIMES],
    ),
    declare(
        stats.pass_probability,
        "The chance that a product this reliable passes a test of n units with r failures allowed.",
        example="0,59,0.99",
        source=SCHILLING,
        arguments={
            **_FAILURES,
            "r": events("Number of failures allowed: a whole number from 0 to n."),
            "reliability": share(
                "The product's true reliability, as a fraction: 0.99 or 99%, not 99."
            ),
            **_LONGER,
            "lot_size": count(
                "Units in the lot, up to 1e12; it holds the nearest whole number of "
                "defectives. Leave it out for a lot far larger than the sample. Needs lifetimes of "
                "1.",
                LOT_SIZE,
            ),
        },
        row_keys=("r", "n"),
        doubts=[FAILURE_RATE_UNLESS_A_CURVE],
    ),
    declare(
        stats.sample_size,
        "The fewest units that demonstrate a reliability, with r failures allowed.",
        example="0.9,0.9,1",
        source=CLOPPER_PEARSON,
        arguments=_GOAL | _ALLOWANCE | _LONGER | _BELIEF,
        doubts=[FAILURE_RATE, PRIOR_FOR_LIFETIMES],
        portable=Portable(limits=[lambda result: beyond("the sample size", result, MOST_TRIALS)]),
    ),
    declare(
        stats.max_failures,
        "The most failures in n trials that still demonstrate a reliability; #N/A if even none "
        "would not.",
        example="38,0.9,0.9",
        source=CLOPPER_PEARSON,
        arguments=_FAILURES | _GOAL | _LONGER | _BELIEF,
        doubts=[FAILURE_RATE, PRIOR_FOR_LIFETIMES],
    ),
    declare(
        stats.prior,
        "A Beta prior from three guesses of reliability: prior_a and prior_b side by side.",
        example="0.8,0.85,0.97",
        source=(
            "Malcolm, Roseboom, Clark and Fazar (1959), Operations Research 7, 646-669, for the "
            "mean and spread of three guesses"
        ),
        arguments={
            "low": share(
                "The lowest reliability that is plausible, as a fraction: 0.8 or 80%, not 80."
            ),
            "likely": share("The most likely reliability, from low to high."),
            "high": share("The highest reliability that is plausible: above low, and at most 1."),
        },
        shape=PAIR,
        doubts=[_LOW_GUESSES],
    ),
    declare(
        stats.test_length,
        "The lifetimes for which each of n units must run to demonstrate a reliability.",
        example="10,0.9,0.9,0,2",
        source="Nelson (1985), Journal of Quality Technology 17, 140-146",
        arguments=_FAILURES | _GOAL | _ALLOWANCE,
        doubts=[FAILURE_RATE],
    ),
    declare(
        stats.series,
        "Lindstrom-Madden approximate lower bound on the reliability of a series system.",
        example="{0;1},{20;30},0.9",
        source=(
            "Lindstrom and Madden, in Lloyd and Lipow (1962), Reliability: Management, Methods, "
            "and Mathematics"
        ),
        arguments={
            "r_range": events(
                "Failures of each component. Rows empty in both ranges are skipped.", Kind.NUMBERS
            ),
            "n_range": trials(
                "Trials of each component: a range of the same size as r_range.", Kind.NUMBERS
            ),
            **_ONE_SIDED,
        },
        doubts=[_PASSES_IN_A_ROW],
    ),
)
