"""What two results say about each other. The first is before a change, and the second after."""

import numpy as np
from numpy.typing import ArrayLike

from xlbinom.numerics.rows import Either, Numbers, by_row
from xlbinom.stats import checks
from xlbinom.stats.bounds.methods import plain_spelling
from xlbinom.stats.checks import show
from xlbinom.stats.comparison.differences import difference_limits
from xlbinom.stats.comparison.ratios import ratio_limits
from xlbinom.stats.errors import UnreadableError
from xlbinom.stats.numerics.lot_decimals import rounded_tail

# "score" is left out: other programs use it for either method.
_ALIASES = {
    "mn": ("Miettinen-Nurminen", "Miettinen and Nurminen", "Miettinen-Nurminen score"),
    "newcombe": ("Newcomb", "Newcombe-Wilson", "hybrid score", "Newcombe hybrid score"),
}
DIFFERENCE_METHODS = {
    plain_spelling(spelling): name
    for name, aliases in _ALIASES.items()
    for spelling in (name, *aliases)
}


def difference(
    r1: ArrayLike,
    n1: ArrayLike,
    r2: ArrayLike,
    n2: ArrayLike,
    confidence: ArrayLike = 0.95,
    method: str = "mn",
) -> tuple[Numbers, Numbers]:
    """The lower and upper limit on p1 - p2.

    `mn` is Miettinen and Nurminen's score interval, with its factor N/(N-1). `newcombe` combines
    each group's Wilson limits, and is easier to check by hand.

    >>> [round(limit, 4) for limit in difference(56, 70, 48, 80)]
    [0.0528, 0.3382]
    """
    level = checks.level(confidence)
    counts = _read_results(r1, n1, r2, n2, confidence=level)
    hybrid = _find_method(method) == "newcombe"
    lower, upper = by_row(lambda *row: difference_limits(*row, hybrid=hybrid), *counts, level)
    return lower, upper


def ratio(
    r1: ArrayLike, n1: ArrayLike, r2: ArrayLike, n2: ArrayLike, confidence: ArrayLike = 0.95
) -> tuple[Numbers, Numbers]:
    """Miettinen and Nurminen's lower and upper limit on p1 / p2. The upper is infinite at r2 = 0.

    >>> [round(limit, 2) for limit in ratio(7, 18, 1, 18)]
    [1.3, 42.54]
    """
    level = checks.level(confidence)
    lower, upper = by_row(ratio_limits, *_read_results(r1, n1, r2, n2, confidence=level), level)
    return lower, upper


def compare(r1: ArrayLike, n1: ArrayLike, r2: ArrayLike, n2: ArrayLike) -> Numbers:
    """Fisher's exact one-sided p-value for "the first fails more often".

    >>> compare(3, 3, 0, 3)
    0.05
    """
    r1, n1, r2, n2 = _read_results(r1, n1, r2, n2)
    p_value: Numbers = by_row(rounded_tail, r2, n2, np.add(r1, r2), np.add(n1, n2))
    return p_value


def _read_results(
    r1: ArrayLike, n1: ArrayLike, r2: ArrayLike, n2: ArrayLike, **others: Either
) -> tuple[Either, Either, Either, Either]:
    r1, n1 = checks.outcome(r1, n1, group="1")
    r2, n2 = checks.outcome(r2, n2, group="2")
    checks.same_shape(r1=r1, n1=n1, r2=r2, n2=n2, **others)
    return r1, n1, r2, n2


def _find_method(text: object) -> str:
    if isinstance(text, str) and (name := DIFFERENCE_METHODS.get(plain_spelling(text))):
        return name
    given = str(text) if isinstance(text, str) else text
    raise UnreadableError(
        True,
        lambda: (
            f"method {show(given)} is unknown for a difference: "
            "use mn (Miettinen-Nurminen) or newcombe"
        ),
    )
