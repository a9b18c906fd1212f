"""The functions that limits are built from, on arrays of trial values. NaN stands for an error.

The quantiles are SciPy's own, so that a proof compares two independent calculations.
BETAINV(0.05,r,n-r+1) is worked out for 80 pairs of r and n at once.
"""

from collections.abc import Callable
from functools import reduce
from typing import Any, TypeAlias

import numpy as np
from scipy import special

from xlbinom.batch.audit.algebra.terms import TOTAL
from xlbinom.numerics.rows import Either, Flags, Floats

TEXT = np.inf
"""Stands for any text, which Excel sorts after every number."""

BETA_QUANTILES = frozenset({"BETAINV", "BETA.INV"})
LEFT_F_QUANTILES = frozenset({"F.INV"})
F_QUANTILES = LEFT_F_QUANTILES | {"FINV", "F.INV.RT"}
CHI_SQUARE_QUANTILES = frozenset({"CHIINV", "CHISQ.INV.RT", "CHISQ.INV"})
CHOICES = frozenset({"IF", "IFS", "IFERROR"})
_Function: TypeAlias = Callable[..., Either]


def _numeric(compute: _Function) -> _Function:
    def strict(*arguments: Either) -> Either:
        result = compute(*arguments)
        sound = reduce(np.logical_and, map(np.isfinite, arguments), np.isfinite(result))
        return np.where(sound, result, np.nan)

    return strict


def _logical(compute: _Function) -> _Function:
    return lambda *given: np.where(
        reduce(np.logical_or, map(np.isnan, given)), np.nan, compute(*given)
    )


def beta_inv(chance: Either, a: Either, b: Either, start: Either = 0, end: Either = 1) -> Either:
    sound = (a > 0) & (b > 0) & (chance > 0) & (chance < 1)
    return np.where(sound, start + (end - start) * special.betaincinv(a, b, chance), np.nan)


def _f_inv(chance: Either, top: Either, bottom: Either) -> Either:
    a, b = np.floor(top) / 2, np.floor(bottom) / 2
    return b * beta_inv(chance, a, b) / (a * beta_inv(1 - chance, b, a))


def _rounding(away: Callable[[Either], Either]) -> _Function:
    def rounded(x: Either, digits: Either = 0) -> Either:
        return np.sign(x) * away(np.round(abs(x) * 10.0**digits, 9)) / 10.0**digits

    return rounded


def _to_multiple(off: Callable[[Either], Either]) -> _Function:
    return lambda x, step=1: off(np.round(x / step, 9)) * step


def _if(condition: Either, then: Either, otherwise: Either = 0) -> Either:
    return np.where(np.isfinite(condition), np.where(condition, then, otherwise), np.nan)


def _ifs(condition: Either, then: Either, *rest: Either) -> Either:
    return _if(condition, then, _ifs(*rest) if rest else np.nan)


_NUMERIC: dict[str, Any] = {
    f"+ {TOTAL}": lambda *terms: sum(terms),
    "-": lambda *terms: terms[0] - terms[1] if len(terms) == 2 else -terms[0],
    "*": lambda a, b: a * b,
    "/": lambda a, b: a / b,
    "%": lambda x: x / 100,
    "^ POWER": lambda a, b: a**b,
    "SQRT": lambda x: np.sqrt(x),
    "N": lambda x: x,
    "SIGN": lambda x: np.sign(x),
    "ABS": lambda x: abs(x),
    "EXP": lambda x: np.exp(x),
    "LN": lambda x: np.log(x),
    "LOG LOG10": lambda x, base=10.0: np.log(x) / np.log(base),
    "MAX": lambda *terms: reduce(np.maximum, terms),
    "MIN": lambda *terms: reduce(np.minimum, terms),
    "MEDIAN": lambda *terms: np.median(terms, axis=0),
    "ROUND": _rounding(lambda x: np.floor(x + 0.5)),
    "ROUNDUP": _rounding(np.ceil),
    "ROUNDDOWN TRUNC": _rounding(np.floor),
    "INT": lambda x: np.floor(x),
    "CEILING CEILING.MATH CEILING.PRECISE ISO.CEILING": _to_multiple(np.ceil),
    "FLOOR FLOOR.MATH FLOOR.PRECISE": _to_multiple(np.floor),
    "BETAINV BETA.INV": beta_inv,
    "F.INV": _f_inv,
    "FINV F.INV.RT": lambda chance, top, bottom: 1 / _f_inv(chance, bottom, top),
    "CHISQ.INV": lambda chance, freedom: 2 * special.gammaincinv(np.floor(freedom) / 2, chance),
    "CHIINV CHISQ.INV.RT": lambda chance, freedom: special.chdtri(np.floor(freedom), chance),
    "GAMMAINV GAMMA.INV": lambda chance, shape, scale: scale * special.gammaincinv(shape, chance),
    "BINOM.INV CRITBINOM": lambda n, share, chance: np.ceil(special.bdtrik(chance, n, share)),
    "NORMSINV NORM.S.INV": lambda chance: special.ndtri(chance),
    "NORMSDIST": lambda z: special.ndtr(z),
    "NORMINV NORM.INV": lambda chance, mean, sd: mean + sd * special.ndtri(chance),
    "CONFIDENCE CONFIDENCE.NORM": lambda risk, sd, n: -special.ndtri(risk / 2) * sd / np.sqrt(n),
}
_LOGICAL: dict[str, _Function] = {
    "=": lambda a, b: a == b,
    "<>": lambda a, b: a != b,
    "<": lambda a, b: a < b,
    ">": lambda a, b: a > b,
    "<=": lambda a, b: a <= b,
    ">=": lambda a, b: a >= b,
    "NOT": lambda x: x == 0,
    "AND": lambda *terms: reduce(np.logical_and, terms),
    "OR": lambda *terms: reduce(np.logical_or, terms),
}
FUNCTIONS: dict[str, _Function] = {
    **{name: _numeric(compute) for names, compute in _NUMERIC.items() for name in names.split()},
    **{name: _logical(compute) for name, compute in _LOGICAL.items()},
    "RAND": lambda: np.nan,  # Listed so that a helper cell that holds a draw is seen to.
    "IF": _if,
    "IFS": _ifs,
    "IFERROR": lambda value, fallback: np.where(np.isnan(value), fallback, value),
    "ISNUMBER": lambda value: np.isfinite(value) * 1.0,
    "ISBLANK": lambda value: np.zeros_like(value),
    **dict.fromkeys(["ISERR", "ISERROR"], lambda value: np.isnan(value) * 1.0),
}


def same(a: Floats, b: Floats) -> Flags:
    with np.errstate(invalid="ignore"):  # np.isclose takes several times as long.
        return np.asarray(((abs(a - b) <= 1e-13 + 1e-9 * abs(b)) & np.isfinite(b)) | (a == b))
