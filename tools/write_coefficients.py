"""Derive the two series for beta quantiles in exact fractions, and write them as a module.

Run `python -m tools.write_coefficients`; it rewrites xlbinom/numerics/coefficients.py.

A quantile, as a function of the quantile of a simpler distribution, obeys a second-order
differential equation: equate the two densities and take the logarithmic derivative. Each order
of the expansion has exactly one polynomial solution, found here from the top power down.
"""

import textwrap
from collections import defaultdict
from fractions import Fraction
from math import comb, factorial
from pathlib import Path

NORMAL_ORDER = 12
GAMMA_ORDER = 5
TARGET = Path(__file__).parents[1] / "xlbinom" / "numerics" / "coefficients.py"

# A polynomial maps the powers of (small parameter, shape, variable) to a coefficient.
ONE, SMALL, SHAPE, VARIABLE = (
    {p: Fraction(1)} for p in [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)]
)


def combine(*terms):
    """The sum of weight * polynomial over pairs."""
    total = defaultdict(Fraction)
    for weight, polynomial in terms:
        for powers, value in polynomial.items():
            total[powers] += weight * value
    return {powers: value for powers, value in total.items() if value}


def product(order, first, *others):
    """The product, without powers of the small parameter beyond `order`."""
    for other in others:
        total = defaultdict(Fraction)
        for (i, j, k), left in first.items():
            for (p, q, r), right in other.items():
                if i + p <= order:
                    total[i + p, j + q, k + r] += left * right
        first = total
    return first


def derivative(polynomial):
    return {(i, j, k - 1): k * value for (i, j, k), value in polynomial.items() if k}


def normal_series(top):
    """Y(z) with logit(x) = log(a/b) + eY, where e*e = 1/a + 1/b and the shape is d = (b-a)/(a+b).

    Y'' + zY' = Y'Y'H, where H(Y) = (a + b) e (x - mean) has dH/dY = 1 + edH - ee(1 - dd)HH/4.
    """
    pq = combine((Fraction(1, 4), ONE), (Fraction(-1, 4), product(0, SHAPE, SHAPE)))
    h = {}
    for order in range(top + 1):
        linear, square = product(order, h, SMALL, SHAPE), product(order, h, h, pq, SMALL, SMALL)
        slope = combine((1, ONE), (1, linear), (-1, square))
        h = {(i, j, k + 1): value / (k + 1) for (i, j, k), value in slope.items()}
    y = VARIABLE
    for order in range(1, top + 1):
        composed = {}
        for power in range(order + 1, 0, -1):
            term = {(i, j, 0): value for (i, j, k), value in h.items() if k == power}
            composed = product(order, combine((1, composed), (1, term)), y)
        slope = derivative(y)
        left = combine((1, derivative(slope)), (1, product(order, VARIABLE, slope)))
        residual = combine((1, left), (-1, product(order, slope, slope, composed)))
        while residual:  # adding z**k to Y adds k(k-1)z**(k-2) - (k+1)z**k to the residual
            i, j, k = powers = max(residual, key=lambda powers: powers[2])
            value = residual[powers] / (k + 1)
            y = combine((1, y), (value, {powers: 1}))
            residual = combine((1, residual), (value, {powers: -k - 1, (i, j, k - 2): k * (k - 1)}))
    return y


def bernoulli(m):
    return 1 - sum(comb(m, k) * Fraction(bernoulli(k), m - k + 1) for k in range(m))


def gamma_series(top):
    """W(g) with -log(1 - x) = gW/N, where the shape is m = a - 1, N = b + m/2, and e = 1/NN.

    With V = (gW)', gWV' - (m - g)VW + VV(m - gW + m * sum B[2j]/(2j)! (eggWW)**j) = 0.
    """
    w = ONE
    for order in range(1, top + 1):
        gw = product(order, VARIABLE, w)
        v = derivative(gw)
        bracket, power = combine((1, SHAPE), (-1, gw)), SHAPE
        for j in range(1, order + 1):
            power = product(order, power, SMALL, gw, gw)
            bracket = combine((1, bracket), (bernoulli(2 * j) / factorial(2 * j), power))
        residual = combine(
            (1, product(order, gw, derivative(v))),
            (-1, product(order, combine((1, SHAPE), (-1, VARIABLE)), v, w)),
            (1, product(order, v, v, bracket)),
        )
        while residual:  # adding g**k to W adds k(k+1+m)g**k - (k+1)g**(k+1) to the residual
            i, j, k = powers = max(residual, key=lambda powers: powers[2])
            value, k = residual[powers] / k, k - 1
            w = combine((1, w), (value, {(i, j, k): 1}))
            change = {powers: -k - 1, (i, j, k): k * (k + 1), (i, j + 1, k): k}
            residual = combine((1, residual), (value, change))
    return w


def table(series, top, step):
    """The layout that the module's docstring describes."""
    paragraphs = []
    for i in range(top, 0, -1):
        lines = []
        for j in range(max(j for order, j, _ in series if order == i), -1, -step):
            degree = max((k for *powers, k in series if powers == [i, j]), default=0)
            values = (series.get((i, j, k), 0) for k in range(degree, -1, -step))
            lines.append(" ".join(map(str, values)))
        paragraphs.append(textwrap.fill("; ".join(lines), 100, break_on_hyphens=False))
    return "\n\n".join(paragraphs)


def module():
    return f'''"""Series for beta quantiles. Written by tools/write_coefficients.py.

A paragraph is one order in the small parameter. Semicolons part the powers of the shape,
and spaces those of the variable. All run from the highest power down; NORMAL skips every
other one.
"""

NORMAL = """
{table(normal_series(NORMAL_ORDER), NORMAL_ORDER, 2)}
"""

GAMMA = """
{table(gamma_series(GAMMA_ORDER), GAMMA_ORDER, 1)}
"""
'''


if __name__ == "__main__":
    TARGET.write_text(module(), encoding="utf-8")
