"""What a plan protects, and a chart's limits, against mpmath, fractions and other programs."""

from fractions import Fraction
from math import comb

import mpmath
import numpy as np
import pytest
from pytest import approx
from scipy import stats

from xlbinom import InputError, aoql, chart_limits, lot_confidence, quality_level, why
from xlbinom.batch.evaluation.typed_formula import evaluate_typed

PLANS = [(0, 1), (0, 30), (2, 52), (7, 200), (21, 2000), (3, 10**9), (49, 50)]
# Montgomery's orange juice cans, 50 to a sample.
CANS = [
    12,
    15,
    8,
    10,
    4,
    7,
    16,
    9,
    14,
    10,
    5,
    6,
    17,
    12,
    22,
    8,
    10,
    5,
    13,
    11,
    20,
    18,
    24,
    15,
    9,
    12,
    7,
    13,
    9,
    6,
]


def accepted(r, n, p):
    return sum(comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(r + 1))


@pytest.mark.parametrize(("r", "n"), PLANS)
@pytest.mark.parametrize("chance", ["0.95", "0.5", "0.1", "0.999999"])
def test_the_quality_level_is_accepted_with_that_chance(r, n, chance):
    with mpmath.workdps(40):
        ours = quality_level(r, n, float(chance))
        starts = ours * (1 - 1e-9), ours
        root = mpmath.findroot(
            lambda p: accepted(r, n, p) - mpmath.mpf(chance), starts, verify=False
        )
    assert ours == approx(float(root), rel=1e-12)


@pytest.mark.parametrize(("r", "n"), PLANS)
def test_the_aoql_is_the_peak(r, n):
    worst, where = aoql(r, n, 4 * n)
    with mpmath.workdps(50):

        def outgoing(p):
            return mpmath.mpf(p) * accepted(r, n, mpmath.mpf(p)) * 0.75

        assert worst == approx(float(outgoing(where)), rel=1e-12)
        assert outgoing(where * (1 - 1e-10)) < outgoing(where) > outgoing(where * (1 + 1e-10))


def test_plans_at_the_edge():
    assert aoql(5, 5, 10) == (0.5, 1)
    assert aoql(0, 10, 10) == approx((0, 1 / 11))
    with pytest.raises(InputError, match="accepts every lot"):
        quality_level(5, 5, 0.1)


@pytest.mark.parametrize("goal", ["0.95", "0.9", "0.93", "0.55", "1"])
@pytest.mark.parametrize(("r", "n", "lot"), [(0, 39, 100), (3, 14, 130), (0, 20, 50), (2, 50, 50)])
def test_the_confidence_in_a_lot(goal, r, n, lot):
    bad = int((1 - Fraction(goal)) * lot) + 1
    ways = sum(comb(bad, k) * comb(lot - bad, n - k) for k in range(r + 1))
    assert lot_confidence(r, n, lot, float(goal)) == approx(
        1 - Fraction(ways, comb(lot, n)), rel=1e-12
    )


def test_sigma_limits_are_those_of_qcc():
    assert np.transpose(chart_limits(CANS, [50] * 30))[0] == approx(
        [0.0524275, 0.2313333, 0.4102391], abs=1e-7
    )


def test_laneys_limits_are_those_of_jasp():
    r = [21, 16, 30, 31, 24, 33, 32, 29, 23, 17, 14, 31, 29, 25, 15, 43, 20, 26, 23, 28]
    n = [
        150,
        153,
        170,
        226,
        154,
        130,
        190,
        165,
        176,
        144,
        132,
        144,
        156,
        158,
        142,
        212,
        155,
        138,
        141,
        130,
    ]
    assert np.transpose(chart_limits(r, n, "laney"))[0] == approx(
        [0.02778884, 0.16108654, 0.29438425]
    )


def test_exact_limits_are_scipys_quantiles():
    r, n = np.array([0, 3, 1, 90, 2]), np.array([5, 50, 125, 4000, 315])
    lower, centre, upper = chart_limits(r, n, "exact")
    assert lower * n == approx(stats.binom.ppf(0.00135, n, centre))
    assert upper * n == approx(stats.binom.isf(0.00135, n, centre))


@pytest.mark.parametrize("method", ["sigma", "laney", "exact"])
def test_no_defectives_at_all(method):
    assert np.array(chart_limits([0, 0], [50, 80], method)).tolist() == [[0, 0]] * 3


def test_an_empty_row_gives_an_empty_row():
    rows = evaluate_typed('BINOM_CHART_LIMITS({10;"";30},{100;"";100})').answer.rows
    assert rows == [approx([0.08, 0.2, 0.32]), [""] * 3, approx([0.08, 0.2, 0.32])]


def test_sigma_is_doubted_where_few_defectives_are_expected():
    assert "exact" in why("chart_limits", [1, 2], [80, 80])
    assert (
        why("chart_limits", [1, 2], [80, 80], "exact")
        == why("chart_limits", [5, 5], [80, 80])
        == ""
    )


def test_a_stage_that_cannot_accept_may_be_written_as_the_standard_prints_it():
    with_sign, with_gap = (
        evaluate_typed(f"BINOM_STAGED({{5;10}},{{{gap};1}},{{2;2}},0.9)").answer.rows
        for gap in ('"#"', '""')
    )
    assert (
        with_sign
        == with_gap
        == [[approx(accepted(1, 10, 0.1)), approx(5 + 5 * accepted(1, 5, 0.1))]]
    )
