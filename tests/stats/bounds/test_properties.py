"""What must hold for every input."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from tests.stats import precise
from xlbinom import ci, ci_lower, ci_upper
from xlbinom.numerics.rows import CHUNK, by_row
from xlbinom.stats.bounds.methods import METHODS

every_method = pytest.mark.parametrize("method", METHODS)


def scattered(method, size):
    """r, n, alpha and any prior from the whole accepted domain, crowded at its edges."""
    rng = np.random.default_rng(size)

    def mix(*options):
        return np.choose(rng.integers(len(options), size=size), options)

    def spread(low, high):
        return 10 ** rng.uniform(low, high, size)

    n = np.rint(mix(spread(0, 1.5), spread(0, 4), spread(0, 15), 1e15))
    rare = np.floor(mix(n ** rng.random(size) - 1, n * rng.random(size), n / 2))
    alpha = mix(0.5, 1e-15, 0.025, spread(-15, -0.31), 0.5 - spread(-16, -1))
    prior = [mix(1e-9, 1, 1e15, spread(-9, 15), spread(-2, 2), 1 + spread(-16, 0)) for _ in "ab"]
    return mix(rare, n - rare), n, alpha, prior if METHODS[method].takes_prior else []


def bounds(r, n, alpha, method, *prior):
    return ci_lower(r, n, alpha, method, *prior), ci_upper(r, n, alpha, method, *prior)


@every_method
def test_bounds_are_ordered_in_range_and_mirror_each_other(method):
    r, n, alpha, prior = scattered(method, 1500)
    lower, upper = bounds(r, n, alpha, method, *prior)
    assert (lower <= upper).all()
    assert method == "wald" or (lower.min() >= 0 and upper.max() <= 1)
    mirrored = ci_lower(n - r, n, alpha, method, *prior[::-1])
    assert_allclose(upper, 1 - mirrored, rtol=0, atol=5e-14)


@every_method
def test_a_scalar_equals_its_place_in_an_array(method):
    r, n, alpha, prior = scattered(method, 120 if METHODS[method].takes_floats else 12)
    rows = np.transpose([r, n, alpha, *prior]).tolist()
    singly = [bounds(*row[:3], method, *row[3:]) for row in rows]
    assert {type(end) for pair in singly for end in pair} == {float}
    assert_array_equal(np.transpose(singly), bounds(r, n, alpha, method, *prior))


@every_method
def test_the_interval_is_the_two_bounds_at_half_the_risk(method):
    confidence = np.array([[0.5], [0.8], [0.999999]])
    expected = bounds(range(8), 7, (1 - confidence) / 2, method)
    assert_array_equal(ci(range(8), 7, confidence, method), expected)


@pytest.mark.parametrize("method", [name for name in METHODS if name not in ("wald", "logit")])
def test_bounds_rise_with_r(method):
    for counts, n in [(np.arange(31), 30), (np.arange(500), 3000), (np.arange(500), 1e12)]:
        for bound in bounds(counts, n, [[0.2], [1e-6]], method):
            assert (np.diff(bound) >= 0).all()


@every_method
def test_less_risk_never_narrows_the_interval(method):
    lower, upper = bounds([[0], [1], [7], [29], [30]], 30, np.geomspace(0.5, 1e-15, 60), method)
    # Blaker's limits rest on a jump over a range of risks, where only rounding moves them.
    assert (np.diff(lower) <= 1e-13 * abs(lower[:, 1:])).all()
    assert (np.diff(upper) >= -1e-13 * upper[:, 1:]).all()


@pytest.mark.parametrize("method", ["exact", "jeffreys", "flat", "wilson", "mid-p", "likelihood"])
def test_more_trials_without_more_events_lower_both_bounds(method):
    for bound in bounds([[1], [3], [60]], np.arange(61, 800), 0.05, method):
        assert (np.diff(bound) < 0).all()


@given(st.integers(1, 10**4), st.floats(0, 1), st.floats(1e-15, 0.5))
def test_the_exact_bound_returns_alpha_through_the_binomial_tail(n, share, alpha):
    r = max(1, round(share * n))
    at_least_r = 1 - precise.at_most(r - 1, n, precise.mp.mpf(ci_lower(r, n, alpha)))
    assert_allclose(float(at_least_r), alpha, rtol=1e-11)


def test_blaker_lies_within_exact():
    r, n, alpha, _ = scattered("blaker", 1000)
    (lower, upper), exact = bounds(r, n, alpha, "blaker"), bounds(r, n, alpha, "exact")
    assert (lower >= exact[0] * (1 - 1e-13)).all()
    assert (upper <= exact[1] * (1 + 1e-13)).all()


@pytest.mark.parametrize("method", [name for name in METHODS if name != "bayes"])
def test_the_ends_are_exactly_0_and_1(method):
    n = np.array([1, 2, 20, 1e15])
    assert_array_equal(ci_lower(0, n, 0.05, method), 0)
    assert_array_equal(ci_upper(n, n, 0.05, method), 1)


@pytest.mark.parametrize(
    ("method", "upper"),
    [
        ("exact", 1 - 0.025 ** (1 / 20)),
        ("logit", 1 - 0.025 ** (1 / 20)),
        ("flat", 1 - 0.025 ** (1 / 21)),
        ("bayes", 1 - 0.025 ** (1 / 21)),
        ("hpd", 1 - 0.05 ** (1 / 21)),
        ("mid-p", 1 - 0.05 ** (1 / 20)),
        ("wald", 0),
        ("wald-cc", 1 / 40),
    ],
)
def test_the_upper_bound_after_no_events(method, upper):
    assert_allclose(ci_upper(0, 20, 0.025, method), upper, rtol=1e-14)


def test_repeated_rows_are_computed_once_and_return_to_their_places():
    x, y = np.random.default_rng(0).integers(0, 200, (2, 5 * CHUNK)).astype(float)
    sizes = []

    def pair(x, y, scale):
        sizes.append(x.size)
        return x * scale + y

    assert_array_equal(by_row(pair, x, y, 1000.0), 1000 * x + y)
    assert sum(sizes) == np.unique(1000 * x + y).size
    assert max(sizes) == CHUNK
