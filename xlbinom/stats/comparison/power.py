"""The power of Fisher's one-sided test with n units in each group: in bounds, and in full.

The test accepts a table of x failures before and y after unless P(Y <= y | x + y) <= alpha. For
each total the accepted table with the least y lies on the edge, and from one total to the next the
edge gains a failure in one group or the other.
"""

from decimal import MIN_EMIN, Context, Decimal, localcontext
from itertools import accumulate

import numpy as np
from scipy.special import gammaln, ndtri

from xlbinom.numerics.rows import Either, Floats, Indices
from xlbinom.numerics.tails import binomial_tails
from xlbinom.stats.numerics.decimals import typed
from xlbinom.stats.numerics.hypergeometric import hypergeometric_tails
from xlbinom.stats.numerics.lot_decimals import is_rare_in_lot
from xlbinom.stats.numerics.search import first_true

_CONTEXT = Context(prec=60, Emin=MIN_EMIN)
_TIE = Decimal("1e-45")
_NEGLIGIBLE = Decimal("1e-52")


class Misses:
    """Lower bounds on the chance that the test misses a fall from p1 to p2, for many n at once.

    Tables more than `depth` standard deviations out are left uncounted, and every rounding error
    is taken in the test's favour. Both can only lower a bound.
    """

    def __init__(self, p1: float, p2: float, alpha: float, depth: float) -> None:
        self._p1, self._p2, self._alpha, self._depth = p1, p2, alpha, depth
        self._q1, self._q2 = float(1 - typed(p1)), float(1 - typed(p2))
        self._log_factorials = np.zeros(0)

    def width(self, n: int) -> int:
        """How many totals are counted for a size."""
        variance = n * (self._p1 * self._q1 + self._p2 * self._q2)
        return min(int(2 * self._depth * (variance**0.5 + 1)), 4 * n + 2)

    def at_least(self, sizes: Indices, *, randomised: bool = False) -> Floats:
        """For Fisher's test, or for Tocher's, which spends the rest of alpha on the edge by lot."""
        most = int(sizes.max())
        if self._log_factorials.size <= 2 * most:
            self._log_factorials = gammaln(np.arange(1.0, 3 * most + 2))
        rounding = 4e-15 * (self._log_factorials[2 * most] + 1000)  # relative, of any mass
        n, width = sizes[:, None], self.width(most)
        first = np.maximum(np.rint(n * (self._p1 + self._p2)).astype(np.intp) - width // 2, 0)
        x, y, spare = self._edge(n, np.minimum(first + np.arange(width), 2 * n), rounding)

        before, after = self._mass(x, n, self._p1, self._q1), self._mass(y, n, self._p2, self._q2)
        gains = before.copy()
        gains[:, 0] = _at_most(x[:, 0], sizes, self._p1, self._q1)
        gains[:, 1:] *= x[:, 1:] > x[:, :-1]
        accepted = gains.cumsum(axis=1)
        misses: Floats = (after[:, :-1] * accepted[:, :-1] * (y[:, 1:] > y[:, :-1])).sum(axis=1)
        misses += accepted[:, -1] * _at_most(sizes - y[:, -1], sizes, self._q2, self._p2)
        misses *= 1 - rounding
        if randomised:
            once = np.diff(x + y, prepend=-1) > 0
            misses -= (1 + rounding) * (spare * before * after * once).sum(axis=1)
        return misses

    def _edge(self, n: Indices, total: Indices, rounding: float) -> tuple[Indices, Indices, Floats]:
        """x and y along the edge, and the share of each such table's chance that alpha has left."""
        guess = (total + 1 - _normal_gap(total, n, self._alpha)) / 2
        y = np.maximum(guess.astype(np.intp), np.maximum(total - n, 0))
        x = total - y
        mass = np.exp(self._log_ways(n, x) + self._log_ways(n, y) - self._log_ways(2 * n, total))
        # Along that guess, P(Y < y) differs from one total to the next by a share of one mass.
        steps = mass * (n - x) / np.maximum(2 * n - total, 1)
        steps[:, :-1] *= np.where(y[:, 1:] > y[:, :-1], 1.0, (-y / (x + 1))[:, :-1])
        start = (column[:, 0].astype(float) for column in (y - 1, n, total, 2 * n))
        steps = np.column_stack([hypergeometric_tails(*start)[0], steps[:, :-1]])
        doubt = rounding * (abs(steps).sum(axis=1, keepdims=True) + self._alpha)
        spare = self._alpha + doubt - steps.cumsum(axis=1)

        while (at := np.nonzero(spare < 0))[0].size:
            a, b, size = x[at], y[at], n[at[0], 0]
            mass[at] *= b * (size - a) / ((a + 1) * (size - b + 1))
            spare[at] += mass[at]
            x[at], y[at] = a + 1, b - 1
        while (at := np.nonzero(spare >= mass))[0].size:
            a, b, size = x[at], y[at], n[at[0], 0]
            spare[at] -= mass[at]
            mass[at] *= a * (size - b) / ((b + 1) * (size - a + 1))
            x[at], y[at] = a - 1, b + 1
        return x, y, spare / mass

    def _log_ways(self, n: Indices, k: Indices) -> Either:
        table = self._log_factorials
        return table[n] - table[k] - table[n - k]

    def _mass(self, k: Indices, n: Indices, p: float, q: float) -> Floats:
        if p in (0, 1):
            return np.where(k == n * p, 1.0, 0.0)
        mass: Floats = np.exp(self._log_ways(n, k) + k * np.log(p) + (n - k) * np.log(q))
        return mass


def _normal_gap(total: Either, n: Either, alpha: float) -> Either:
    """The x - y that is just significant, by the normal approximation."""
    return -ndtri(alpha) * np.sqrt(total * (2 * n - total) / (2 * n - 1))


def _at_most(k: Indices, n: Indices, p: float, q: float) -> Floats:
    chances = np.full(k.shape, p), np.full(k.shape, q)
    return binomial_tails(k.astype(float), n.astype(float), *chances)[0]


def has_power(n: int, p1: float, p2: float, power: float, alpha: float) -> bool:
    """Whether the test's power is at least `power`, for the decimals typed."""
    with localcontext(_CONTEXT):
        before, after = _masses(n, typed(p1)), _masses(n, typed(p2))
        at_least = [*accumulate(reversed(before), initial=Decimal(0))][::-1]
        likely = [y for y, mass in enumerate(after) if mass > _NEGLIGIBLE]
        fewest = _fewest_to_reject(np.array(likely, float), n, alpha).astype(int).tolist()
        reached = sum(after[y] * at_least[x] for y, x in zip(likely, fewest, strict=True))
        return reached >= typed(power) - _TIE


def _masses(n: int, p: Decimal) -> list[Decimal]:
    if p == 1:
        return _masses(n, 1 - p)[::-1]
    odds = p / (1 - p)
    return [*accumulate(range(n), lambda m, k: m * odds * (n - k) / (k + 1), initial=(1 - p) ** n)]


def _fewest_to_reject(y: Floats, n: int, alpha: float) -> Floats:
    """The least x that is significant against each y; n + 1 if none is."""
    guess = y
    for _ in range(3):
        guess = y + 1 + _normal_gap(np.minimum(guess + y, 2 * n), n, alpha)
    return first_true(
        lambda x, y, size, risk: is_rare_in_lot(y, size, x + y, 2 * size, risk),
        *(guess, 0, n, y, np.full(y.shape, float(n)), np.full(y.shape, alpha)),
    )
