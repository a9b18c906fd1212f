"""Hypergeometric tails, against every term added up in long integers and scaled by mpmath."""

from fractions import Fraction
from math import comb

import mpmath
import numpy as np
import pytest

from xlbinom.numerics.rows import by_row
from xlbinom.stats.numerics.hypergeometric import hypergeometric_tails
from xlbinom.stats.numerics.lot_decimals import CLOSE, precise_tail

SAMPLES = [  # n, marked, lot
    (300, 2000, 10**4),
    (8000, 7500, 16_000),
    (40, 3 * 10**11, 10**12),
    (10**7, 5 * 10**7, 10**12),
    (10**12 - 10**6, 10**12 - 2 * 10**9, 10**12),
    (10**9, 10**5, 2 * 10**9),
    (3 * 10**7, 4 * 10**7, 10**8),
]


def tails(*row):
    return by_row(hypergeometric_tails, *(np.asarray(x, float) for x in row))


@mpmath.workdps(50)
def added_up(k, n, marked, lot):
    a, b, c, d = k, marked - k, n - k, lot - marked - n + k
    mass = mpmath.binomial(marked, a) * mpmath.binomial(lot - marked, c) / mpmath.binomial(lot, n)
    total = term = 2**128
    while term:
        term = term * a * d // ((b + 1) * (c + 1))
        total, a, b, c, d = total + term, a - 1, b + 1, c + 1, d - 1
    return Fraction(str(mass * total / 2**128))


def below_mean(z, n, marked, lot):
    spread = (n * marked * (lot - n) * (lot - marked) / lot**3) ** 0.5
    return max(int(n * marked / lot - 0.5 - z * spread), n + marked - lot, 0)


@pytest.mark.parametrize("lot", [1, 2, 9, 24])
def test_every_table_of_a_small_lot(lot):
    def at_most(k, n, marked):
        ways = sum(comb(marked, j) * comb(lot - marked, n - j) for j in range(min(k, n) + 1))
        return Fraction(ways, comb(lot, n))

    rows = [(k, n, m) for n in range(lot + 1) for m in range(lot + 1) for k in range(-1, n + 2)]
    exact = np.array([at_most(*row) for row in rows])
    expected = np.array([exact, 1 - exact], float)
    np.testing.assert_allclose(tails(*np.transpose(rows), lot), expected, rtol=3e-14)


@pytest.mark.parametrize("z", [0, 1, 7, 20, 36])
@pytest.mark.parametrize("sample", SAMPLES)
def test_both_tails_far_out(sample, z):
    n, marked, lot = sample
    for held in (marked, lot - marked):
        k = below_mean(z, n, held, lot)
        exact = float(added_up(k, n, held, lot))
        expected = pytest.approx(exact, rel=CLOSE / 4 if exact > 1e-16 else 1e-12, abs=1e-305)
        assert tails(k, n, held, lot)[0] == expected
        assert tails(n - k - 1, n, lot - held, lot)[1] == expected


@pytest.mark.parametrize("z", [0, 7])
@pytest.mark.parametrize("sample", SAMPLES)
def test_close_calls_have_24_digits(sample, z):
    k = below_mean(z, *sample)
    assert abs(precise_tail(k, *sample)[0] / added_up(k, *sample) - 1) < 1e-24


def test_the_largest_variance():
    sample = 5 * 10**11 + 1, 4 * 10**11, 10**12
    k = below_mean(36, *sample)
    assert tails(k, *sample)[0] == pytest.approx(float(added_up(k, *sample)), rel=1e-12, abs=0)
    even_split = tails(10**11, 2 * 10**11 + 1, 5 * 10**11, 10**12)
    assert even_split == pytest.approx([0.5, 0.5], rel=1e-14, abs=0)
