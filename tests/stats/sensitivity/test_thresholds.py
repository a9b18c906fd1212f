"""Thresholds against 30-digit arithmetic, and against a general optimiser."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, special

from xlbinom import InputError, threshold, why
from xlbinom.batch.evaluation.typed_formula import evaluate_typed
from xlbinom.spreadsheet.values import CellError

# Neyer (1994), whose estimate of the mean is 5.39.
LEVELS = np.array(
    [
        1,
        1.2,
        1.4,
        1.8,
        2.6,
        4.2,
        3.4,
        3.8,
        4,
        4.1,
        4.28,
        4.52,
        5.55,
        5.24,
        6.37,
        6.08,
        7.38,
        7.09,
        6.89,
        6.74,
    ]
)
FIRED = np.array([0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1, 0, 1, 0, 1, 1, 1, 1])
PRECISE = {0.5: (5.392184636883, 6.267335125678), 0.999: (8.609811868539, 12.74553012367)}


@pytest.mark.parametrize("chance", PRECISE)
@pytest.mark.parametrize(
    ("unit", "origin"), [(1, 0), (1e-12, 0), (1e150, 0), (1, -5.4), (0.5, 1e5)]
)
def test_whatever_the_units_and_the_origin(chance, unit, origin):
    found = np.array(threshold(origin + unit * LEVELS, FIRED, 1, chance))
    assert (found - origin) / unit == approx(PRECISE[chance], rel=1e-10)


def test_a_low_probability_has_the_lower_bound():
    assert threshold(-LEVELS, 1 - FIRED, 1, 0.001) == approx(-np.array(PRECISE[0.999]), rel=1e-10)


@pytest.mark.parametrize("link", ["probit", "logit"])
@pytest.mark.parametrize("seed", range(12))
def test_the_deviance_at_the_bound_is_the_critical_one(link, seed):
    draw = np.random.default_rng(seed)
    x, n = np.linspace(-2, 2, 7), draw.integers(3, 30, 7)
    r, chance = draw.binomial(n, special.ndtr(x)), draw.choice([0.01, 0.3, 0.5, 0.9])
    log_f, quantile = (
        (special.log_ndtr, special.ndtri)
        if link == "probit"
        else (special.log_expit, special.logit)
    )

    def deviance_at(level):
        def deviance(slope):
            z = quantile(chance) + slope * (x - level)
            return -2 * (r @ log_f(z) + (n - r) @ log_f(-z))

        return optimize.minimize_scalar(deviance, bounds=(0, 50), options={"xatol": 1e-10}).fun

    level, bound = threshold(x, r, n, chance, 0.975, link)
    assert deviance_at(level) <= min(deviance_at(level + 1e-4), deviance_at(level - 1e-4))
    assert deviance_at(bound) - deviance_at(level) == approx(3.841458820694, rel=1e-8)
    assert (bound > level) == (chance >= 0.5)


@pytest.mark.parametrize(
    ("fired", "words"),
    [
        ([0, 0, 1, 1, 1], "do not overlap"),
        ([0, 0, 0, 1, 1], "do not overlap"),
        ([1] * 5, "same outcome"),
        ([1, 1, 0, 0, 0], "does not rise"),
        ([1, 0, 0, 1, 0], "does not rise"),
    ],
)
def test_data_with_no_estimate(fired, words):
    with pytest.raises(InputError, match=words):
        threshold([1, 2, 3, 3, 5], fired, 1, 0.9)


def test_a_bound_that_does_not_exist_is_an_error_in_its_own_cell():
    arguments = [1, 2, 3, 4], [0, 1, 0, 1], 1, 0.9
    level, bound = threshold(*arguments)
    assert (math.isfinite(level), bound) == (True, math.inf)
    assert "does not exist" in why("threshold", *arguments)
    rows = evaluate_typed("BINOM_THRESHOLD({1;2;3;4},{0;1;0;1},1,0.9)").answer.rows
    assert rows == [[level, CellError.NUM]]
