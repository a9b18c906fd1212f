"""MTBF bounds against mpmath's Poisson tail."""

import mpmath
import pytest
from pytest import approx

import xlbinom
from xlbinom import InputError, mtbf


@pytest.mark.parametrize("r", [0, 1, 2, 7, 19, 30, 150, 1000, 20_000])
@pytest.mark.parametrize("level", ["0.5", "0.6", "0.9", "0.95", "0.999", "0.999999999999"])
def test_against_the_definition(r, level):
    time = xlbinom.test_time(1, float(level), r)
    with mpmath.workdps(40):
        risk = mpmath.gammainc(r + 1, time, regularized=True)
        density = mpmath.exp(r * mpmath.log(time) - time - mpmath.loggamma(r + 1))
        error = (risk - 1 + mpmath.mpf(level)) / density / time
    assert abs(error) < 1e-13
    assert mtbf(r, 5000 * time, float(level)) == approx(5000, rel=1e-15)
    assert mtbf(r + 1, time, float(level), "Failure") == approx(1, rel=1e-15)


def test_the_reliability_packages_example():
    assert mtbf(7, 19520, 0.9) == approx(1658.3248534993)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((0, 100, 0.9, "failure"), "did not end at a failure"),
        ((1, 0), "above 0"),
        ((1, 9, 0.9, "x"), "time or failure"),
    ],
)
def test_refusals(arguments, words):
    with pytest.raises(InputError, match=words):
        mtbf(*arguments)
