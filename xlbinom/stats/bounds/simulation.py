"""Brenner and Quan's Monte Carlo check of an interval."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betaln

from xlbinom.numerics.rows import Floats, Numbers, by_row
from xlbinom.stats import checks
from xlbinom.stats.checks import show

MAX_DRAWS = 10_000_000
MIN_ACCEPTED = 10
_BATCH = 65_536  # changing it changes every seed's answer
_LOG_ZERO = -1e9  # finite, so that a count of 0 times it is 0


def simulate(
    r: ArrayLike,
    n: ArrayLike,
    lower: ArrayLike,
    upper: ArrayLike,
    draws: ArrayLike = 25000,
    seed: ArrayLike = 0,
    prior_a: ArrayLike | None = None,
    prior_b: ArrayLike | None = None,
) -> Numbers:
    """Brenner and Quan's Monte Carlo: the share of accepted draws from `lower` to `upper`.

    Each draw takes p from the prior, and is accepted with the probability of `r` events in `n`
    trials: one in n + 1 under the flat prior. At most 10,000,000 draws; fewer than 10 accepted
    is an error. The same seed gives the same answer.

    >>> round(simulate(4, 8, 0.146, 0.854), 2)
    0.99
    """
    r, n = checks.outcome(r, n)
    arguments = {
        "r": r,
        "n": n,
        "lower": _limit("lower", lower),
        "upper": _limit("upper", upper),
        "draws": checks.count("draws", draws, 1.0, MAX_DRAWS),
        "seed": checks.count("seed", seed, 0.0, 2**32 - 1),
        "prior_a": checks.prior("prior_a", prior_a),
        "prior_b": checks.prior("prior_b", prior_b),
    }
    checks.same_shape(**arguments)
    checks.require(
        arguments["lower"] <= arguments["upper"],
        lambda low, high: f"lower is {show(low)} but upper is {show(high)}: are they swapped?",
        arguments["lower"],
        arguments["upper"],
    )
    inside, accepted = by_row(_tally, *arguments.values())
    checks.require(
        accepted >= MIN_ACCEPTED,
        lambda draws, kept: (
            f"draws is {show(draws)} and only {show(kept)} were accepted: "
            "give more draws (about 1 in n+1 is accepted)"
        ),
        arguments["draws"],
        accepted,
    )
    share: Numbers = inside / accepted
    return share


def _limit(name: str, value: ArrayLike) -> Numbers:
    given: Numbers = checks.number(name, value)
    checks.require(
        (given >= -1) & (given <= 2),  # Wald's limits may stray outside 0 to 1
        lambda x: f"{name} is {show(x)}: give a probability, such as 0.15 for 15%",
        given,
    )
    return given


def _tally(r: Floats, n: Floats, lower: Floats, upper: Floats, *stream: Floats) -> Floats:
    """For each row, the draws accepted and inside the limits, and the draws accepted."""
    # Drawing costs a hundred times as much as judging, so rows with the same stream share it.
    sharing = defaultdict(list)
    for row, key in enumerate(zip(*(column.tolist() for column in stream), strict=True)):
        sharing[key].append(row)
    log_ways = -np.log1p(n) - betaln(r + 1, n - r + 1)
    counts = np.zeros((2, r.size))
    for key, rows in sharing.items():
        for p, log_p, log_q, log_uniform in _batches(*key):
            for row in rows:
                log_chance = r[row] * log_p + (n[row] - r[row]) * log_q + log_ways[row]
                kept = p[log_uniform < log_chance]
                inside = np.count_nonzero((kept >= lower[row]) & (kept <= upper[row]))
                counts[:, row] += inside, kept.size
    return counts


def _batches(
    draws: float, seed: float, prior_a: float, prior_b: float
) -> Iterator[tuple[Floats, Floats, Floats, Floats]]:
    """Draws of p from the prior, with the logs of p, of 1 - p and of a uniform number."""
    # Unlike Generator's, this stream is frozen, so a workbook keeps its value as NumPy moves on.
    random = np.random.RandomState(int(seed))
    for done in range(0, int(draws), _BATCH):
        p = random.beta(prior_a, prior_b, min(_BATCH, int(draws) - done))
        log_p, log_q = np.maximum([np.log(p), np.log1p(-p)], _LOG_ZERO)
        yield p, log_p, log_q, np.log(random.random_sample(p.size))
