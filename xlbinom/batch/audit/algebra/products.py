"""Terms as products, in which rearranged multiplications and divisions come out the same.

B5*(1-B5)/B2 and (1-B5)/B2*B5 have the same factors.
"""

from fractions import Fraction
from typing import NamedTuple

from xlbinom.batch.audit.algebra.terms import LINK, Term

_MOST_FACTORS = 24


class Product(NamedTuple):
    number: Fraction
    """What the typed numbers and the signs come to."""
    over: list[Term]
    under: list[Term]


def is_product(term: Term) -> bool:
    return term.name in ("*", "/", LINK) or (term.name in ("+", "-") and len(term.arguments) == 1)


def product_of(term: Term) -> Product:
    """A helper cell is opened only if it holds a product itself."""
    number, waiting = Fraction(1), [(term, False)]
    sides: tuple[list[Term], list[Term]] = [], []
    for factor, divides in waiting:
        inner = followed(factor)
        if isinstance(factor.constant, float) and factor.constant:
            number *= Fraction(repr(factor.constant)) ** (-1 if divides else 1)
        elif is_product(inner) and len(waiting) < _MOST_FACTORS:
            number *= -1 if inner.name == "-" else 1
            flips = (False, inner.name == "/")
            waiting += [(t, divides != f) for t, f in zip(inner.arguments, flips, strict=False)]
        else:
            sides[divides].append(factor)
    return Product(number, *sides)


def logarithm_of(term: Term) -> Term | None:
    """x, if the term is a logarithm of x or of 1/x, whatever its sign and its base."""
    term = followed(term)
    if term.name in ("ABS", "-") and len(term.arguments) == 1:
        return logarithm_of(term.arguments[0])
    if term.name not in ("LN", "LOG", "LOG10") or not term.arguments:
        return None
    inner = followed(term.arguments[0])
    is_reciprocal = inner.name == "/" and inner.arguments[0].constant == 1
    return inner.arguments[1] if is_reciprocal else term.arguments[0]


def followed(term: Term) -> Term:
    """The formula behind a helper cell or a name."""
    while term.name == LINK:
        term = term.arguments[0]
    return term
