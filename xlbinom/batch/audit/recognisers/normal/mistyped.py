"""The ways in which Wilson's formula gets mistyped, alone and together.

One of them is z^2/n where the centre should have z^2/(2*n).
"""

from collections.abc import Callable
from functools import cached_property
from itertools import product
from typing import TypeAlias

import numpy as np

from xlbinom.numerics.rows import Floats

_Part: TypeAlias = Callable[[Floats, Floats], Floats]
_Whole: TypeAlias = Callable[[Floats, Floats, Floats, Floats], Floats]
NO_DENOMINATOR = "the division by 1+z^2/n is missing"
_MOST_SLIPS = 3

# Each table starts with the right form, which needs no words.
_SHIFTS: dict[str, _Part] = {
    "": lambda z, n: z * z / (2 * n),
    "z for z^2 in the centre": lambda z, n: z / (2 * n),
    "n for 2n in the centre": lambda z, n: z * z / n,
    "z^2/2*n for z^2/(2*n)": lambda z, n: z * z / 2 * n,
    "z^2/2 for z^2/(2n)": lambda z, n: z * z / 2 + 0 * n,
    "z^2/(2n) has the wrong sign": lambda z, n: -z * z / (2 * n),
    "z^2/(2n) is missing from the centre": lambda z, n: 0 * n,
}
_FACTORS: dict[str, _Part] = {
    "": lambda z, n: z,
    "z^2 for z before the root": lambda z, n: z * z,
    "z is missing before the root": lambda z, n: z / z,
}
_DIVISORS: dict[str, _Part] = {"": lambda z, n: n, "p(1-p) is not divided by n": lambda z, n: n / n}
_WIDENINGS: dict[str, _Part] = {
    "": lambda z, n: z * z / (4 * n * n),
    "4n for 4n^2 under the root": lambda z, n: z * z / (4 * n),
    "z for z^2 under the root": lambda z, n: z / (4 * n * n),
    "(4n)^2 for 4n^2 under the root": lambda z, n: z * z / (16 * n * n),
    "2n^2 for 4n^2 under the root": lambda z, n: z * z / (2 * n * n),
    "n^2 for 4n^2 under the root": lambda z, n: z * z / (n * n),
    "4n^3 for 4n^2 under the root": lambda z, n: z * z / (4 * n**3),
    "z^2/4*n^2 for z^2/(4*n^2)": lambda z, n: z * z / 4 * n * n,
    "z^2/4*n for z^2/(4*n)": lambda z, n: z * z / 4 + 0 * n,
    "z^2/(4n^2) is missing under the root": lambda z, n: 0 * n,
}
_WHOLES: dict[str, _Whole] = {
    "": lambda centre, margin, z, n: (centre + margin) / (1 + z * z / n),
    NO_DENOMINATOR: lambda centre, margin, z, n: centre + margin,
    "z for z^2 in the denominator": lambda centre, margin, z, n: (centre + margin) / (1 + z / n),
    "2n for n in the denominator": lambda c, margin, z, n: (c + margin) / (1 + z * z / (2 * n)),
    "n^2 for n in the denominator": lambda c, margin, z, n: (c + margin) / (1 + (z / n) ** 2),
    "(1+z^2)/n for 1+z^2/n": lambda centre, margin, z, n: (centre + margin) / (1 + z * z) * n,
    "only the margin is divided by 1+z^2/n": lambda c, margin, z, n: c + margin / (1 + z * z / n),
    "only the centre is divided by 1+z^2/n": lambda c, margin, z, n: c / (1 + z * z / n) + margin,
    "the denominator 1+z^2/n has no brackets": lambda c, margin, z, n: c + margin + z * z / n,
    "it multiplies by 1+z^2/n": lambda centre, margin, z, n: (centre + margin) * (1 + z * z / n),
    "only the root is divided by 2(n+z^2)": lambda c, m, z, n: 2 * n * c + m / (1 + z * z / n),
    "the denominator 2(n+z^2) has no brackets": lambda c, m, z, n: (c + m) * n * (n + z * z),
    "the denominator 2(n+z^2) lacks its 2": lambda c, m, z, n: 2 * (c + m) / (1 + z * z / n),
}
_SLIPS = [
    [slip for slip in slips if slip]
    for slips in product(_WHOLES, _SHIFTS, _FACTORS, _DIVISORS, _WIDENINGS)
]


class Mistypes:
    def __init__(self, p: Floats, n: Floats, z: Floats, upper: bool) -> None:
        self._given, self._upper = (p, n, z), upper
        self._first = _every(p[:1], n[:1], z[:1], upper)[:, 0]

    @cached_property
    def _values(self) -> Floats:
        return _every(*self._given, self._upper)

    def slips_in(self, values: Floats) -> list[str]:
        """The fewest that explain the values; none if no combination does."""
        likely = np.flatnonzero(abs(self._first - values[0]) <= 1e-9 * abs(values[0]))
        fitting = [_SLIPS[i] for i in likely if np.allclose(self._values[i], values, 1e-9, 1e-13)]
        return min((slips for slips in fitting if len(slips) <= _MOST_SLIPS), key=len, default=[])


def _every(p: Floats, n: Floats, z: Floats, upper: bool) -> Floats:
    """What each combination of slips gives: one row for each, and one column for each trial."""
    shifts, factors, divisors, widenings = (
        np.array([part(z, n) for part in table.values()])
        for table in (_SHIFTS, _FACTORS, _DIVISORS, _WIDENINGS)
    )
    roots = np.sqrt(p * (1 - p) / divisors[:, None] + widenings)
    margins = (1 if upper else -1) * factors[:, None, None] * roots
    centres = (p + shifts)[:, None, None, None]
    return np.reshape([whole(centres, margins, z, n) for whole in _WHOLES.values()], (-1, p.size))
