"""How often the approximate methods really do what they state. The manual quotes these.

Run `python -m benchmarks.true_risks` from the project's root; it takes about a minute.
"""

from collections.abc import Callable

import numpy as np
from scipy import stats

import xlbinom

SHARES = np.r_[np.arange(1, 150) / 10_000, np.arange(2, 100) / 100, 0.999]
SERIES = 4000


def least_coverage(limits: Callable, contrast: Callable, n1: int, n2: int) -> tuple[float, ...]:
    """Exactly, by summing over every outcome."""
    r1, r2 = np.meshgrid(np.arange(n1 + 1), np.arange(n2 + 1), indexing="ij")
    low, high = limits(r1, n1, r2, n2)
    first, second = (stats.binom.pmf(np.arange(n + 1), n, SHARES[:, None]) for n in (n1, n2))
    return min(
        (first[i] @ ((low <= contrast(p1, p2)) & (contrast(p1, p2) <= high)) @ second[j], p1, p2)
        for i, p1 in enumerate(SHARES)
        for j, p2 in enumerate(SHARES)
    )


def width_reached(p: float, width: float) -> float:
    n = xlbinom.width_size(p, width)
    low, high = xlbinom.ci(np.arange(n + 1), n)
    return stats.binom.pmf(np.arange(n + 1), n, p) @ (high - low <= width)


def threshold_coverage(shots: int, probability: float) -> tuple[float, float]:
    """Single shots, spread evenly over two standard deviations either side of the middle."""
    rng, levels, held = np.random.default_rng(0), np.linspace(-2, 2, shots), []
    for _ in range(SERIES):
        responses = (rng.standard_normal(shots) < levels).astype(int)
        try:
            bound = xlbinom.threshold(levels, responses, 1, probability)[1]
        except xlbinom.InputError:
            continue
        held += [bound >= stats.norm.ppf(probability)] * bool(np.isfinite(bound))
    return np.mean(held), 1 - len(held) / SERIES


if __name__ == "__main__":
    for limits, contrast in ((xlbinom.difference, np.subtract), (xlbinom.ratio, np.divide)):
        least, p1, p2 = least_coverage(limits, contrast, 20, 200)
        print(f"{limits.__name__}, 20 and 200 units: {least:.1%} at {p1} and {p2}")
    for p, width in ((0.9, 0.1), (0.8, 0.05), (0.99, 0.02)):
        print(
            f"width_size({p}, {width}) reaches its width {width_reached(p, width):.0%} of the time"
        )
    for shots in (20, 60):
        for probability in (0.9, 0.999):
            held, refused = threshold_coverage(shots, probability)
            print(
                f"threshold, {shots} shots, {probability}: {held:.1%} held, {refused:.1%} refused"
            )
