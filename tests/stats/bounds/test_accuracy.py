"""Bounds against high-precision and published values. tables.py says where each table is from."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import binom

from tests.stats import precise, tables
from xlbinom import InputError, ci, ci_lower, ci_upper, coverage
from xlbinom.numerics.quantile import beta_quantile
from xlbinom.numerics.tails import beta_tails
from xlbinom.stats.bounds.methods import METHODS
from xlbinom.stats.numerics import search


@pytest.mark.parametrize(
    ("table", "method"), [("exact_bounds", "exact"), *(("references", name) for name in METHODS)]
)
def test_high_precision_tables(table, method):
    r, n, alpha, prior, expected = tables.columns(table, method)
    found = [bound(r, n, alpha, method, *prior) for bound in (ci_lower, ci_upper)]
    tolerance = 1e-13 if method in ("exact", "jeffreys", "flat", "bayes") else 1e-10
    assert_allclose(found, expected, rtol=tolerance, atol=3e-308)


@pytest.mark.parametrize(
    "row", tables.rows("published_intervals"), ids="{0[method]} {0[r]}/{0[n]}".format
)
def test_published_intervals(row):
    found = ci(int(row["r"]), int(row["n"]), float(row["confidence"]), row["method"])
    expected = float(row["lower"]), float(row["upper"])
    half_a_digit = 0.5 * 10 ** -int(row["decimals"])
    assert_allclose(found, expected, rtol=0, atol=half_a_digit, err_msg=row["source"])


@pytest.mark.parametrize("n", [1, 2, 7, 40, 1000])
def test_the_reference_arithmetic_agrees_with_plain_sums(n):
    mp, x = precise.mp, precise.mp.mpf("0.3")
    terms = [mp.binomial(n, k) * x**k * (1 - x) ** (n - k) for k in range(n)]
    for k in {0, n // 4, n // 3, n - 1}:
        assert abs(precise.at_most(k, n, x) / sum(terms[: k + 1]) - 1) < 1e-30


@pytest.mark.parametrize("upper", [False, True])
def test_quantiles_and_tails_invert_each_other_across_every_change_of_solver(upper):
    # The two share no code: one is a series or SciPy's inverse, the other a quadrature.
    rng, size = np.random.default_rng(0), 30_000
    a, b = 10 ** (rng.random((2, size)) * rng.choice([2, 4, 15], (2, size)))
    a, b = (np.where(rng.random(size) < 0.7, np.rint(2 * s) / 2, s) for s in (a, b))
    tail = np.where(rng.random(size) < 0.5, 10 ** rng.uniform(-16, -1, size), rng.random(size) / 2)
    x = beta_quantile(a, b, tail, upper)
    assert not np.isnan(x).any()
    a, b, tail, x = (column[x < 1 - 1e-6] for column in (a, b, tail, x))
    with np.errstate(all="ignore"):
        below, above, density = beta_tails(a, b, x, 1 - x)
    assert (abs((above if upper else below) - tail) / density * (1 - x)).max() < 1e-13


@pytest.mark.parametrize("prior", [1e-9, 0.1708404298022845, 0.2053082506116606, 0.5, 1, 4])
@pytest.mark.parametrize("r", [1, 2, 4])
def test_the_median_of_a_symmetric_posterior_is_a_half(r, prior):
    # SciPy's inverse is up to 3e-8 off here.
    for bound in (ci_lower, ci_upper):
        assert_allclose(bound(r, 2 * r, 0.5, "bayes", prior, prior), 0.5, rtol=1e-14)


@pytest.mark.parametrize("method", ["exact", "jeffreys", "wilson", "mid-p", "hpd", "blaker"])
def test_the_highest_confidence_that_a_float_can_hold(method):
    expected = [float(end) for end in precise.interval(method, 3, 50, 2**-54)]
    assert_allclose(ci(3, 50, 1 - 2**-53, method), expected, rtol=1e-12)


def test_a_bound_near_zero_when_every_trial_is_an_event():
    # With r = n the bound is alpha ** (1 / n).
    assert ci_lower(2, 2, 1e-15, "logit") == pytest.approx(1e-15**0.5, rel=1e-13, abs=0)


def test_a_bound_that_underflows_is_zero():
    assert ci(0, 1, 0.95, "hpd", 1e-9, 1e-9) == (0, 0)
    assert ci_upper(0, 1, 0.05, "bayes", 1e-9, 1) == 0


def acceptability(r, n, p):
    """Blaker's definition: the chance of a count whose smaller tail is no larger than r's."""
    counts = np.arange(n + 1)[:, None]
    mass = binom.pmf(counts, n, p)
    tails = np.minimum(mass.cumsum(axis=0), mass[::-1].cumsum(axis=0)[::-1])
    return (mass * (tails <= tails[r])).sum(axis=0)


@pytest.mark.parametrize("alpha", [0.2, 0.025, 1e-4])
@pytest.mark.parametrize(("n", "counts"), [(9, range(1, 10)), (99, [29, 70]), (355, [59, 296])])
def test_blaker_limit_is_the_outermost_accepted_point(n, counts, alpha):
    for r in counts:
        limit = ci_lower(r, n, alpha, "blaker")
        outside = np.linspace(0.99 * ci_lower(r, n, alpha), limit * (1 - 1e-10), 400)
        assert (acceptability(r, n, outside) <= 2 * alpha).all()
        assert acceptability(r, n, [limit * (1 + 1e-10)]) > 2 * alpha


@pytest.mark.parametrize("method", ["hpd", "mid-p", "blaker", "likelihood"])
def test_a_solver_that_runs_out_of_steps_gives_an_error(monkeypatch, method):
    monkeypatch.setattr(search, "MAX_STEPS", 1)
    with pytest.raises(InputError, match="did not converge"):
        ci(3, 40, 0.95, method)
    with pytest.raises(InputError, match="did not converge"):
        coverage(0.1, 40, 0.95, method)
