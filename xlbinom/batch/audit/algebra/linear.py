"""Terms as sums of multiples, in which rearranged counts and tails come out the same.

2*(B2-B1+1) and 2*B2+2-2*B1 are both 2 of B2, -2 of B1, and 2.
"""

import math
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from xlbinom.batch.audit.algebra.terms import LINK, TOTAL, Term
from xlbinom.batch.audit.algebra.work import TO_ADD_AN_ATOM, spend

_LARGEST, _FINEST = 10**100, 10**300


@dataclass(frozen=True)
class LinearForm:
    """`constant`, plus a multiple of each atom: a term that is no such sum itself."""

    constant: Fraction
    multiples: Mapping[Hashable, Fraction] = field(default_factory=dict)
    atoms: Mapping[Hashable, Term] = field(default_factory=dict, compare=False)

    def __add__(self, other: "LinearForm | Fraction | int") -> "LinearForm":
        other = other if isinstance(other, LinearForm) else LinearForm(Fraction(other))
        spend(TO_ADD_AN_ATOM * (1 + len(self.atoms) + len(other.atoms)))
        atoms = {**other.atoms, **self.atoms}
        sums = {key: self.multiple(key) + other.multiple(key) for key in {**self.atoms, **atoms}}
        kept = {key: multiple for key, multiple in sums.items() if multiple}
        return LinearForm(self.constant + other.constant, kept, {key: atoms[key] for key in kept})

    def __mul__(self, factor: Fraction | int) -> "LinearForm":
        multiples = {key: multiple * factor for key, multiple in self.multiples.items()}
        return (
            LinearForm(self.constant * factor, multiples, self.atoms)
            if factor
            else LinearForm(Fraction())
        )

    def __sub__(self, other: "LinearForm | Fraction | int") -> "LinearForm":
        return self + other * -1

    def __rsub__(self, other: int) -> "LinearForm":
        return self * -1 + other

    def multiple(self, key: Hashable) -> Fraction:
        return self.multiples.get(key, Fraction())

    def part(self, keys: Iterable[Hashable]) -> "LinearForm":
        """Only these atoms, and no constant."""
        atoms = {key: self.atoms[key] for key in keys}
        return LinearForm(Fraction(), {key: self.multiples[key] for key in atoms}, atoms)

    @property
    def varying(self) -> "LinearForm":
        return LinearForm(Fraction(), self.multiples, self.atoms)

    @property
    def is_constant(self) -> bool:
        return not self.multiples

    @property
    def is_whole(self) -> bool:
        return all(x.denominator == 1 for x in (self.constant, *self.multiples.values()))


@lru_cache(maxsize=4096)
def form_of(term: Term) -> LinearForm:
    form = _combined(term)
    # Helper cells that multiply each other could double the digits at every step.
    numbers = (form.constant, *form.multiples.values())
    is_vast = any(abs(x) > _LARGEST or x.denominator > _FINEST for x in numbers)
    return _atom(term) if is_vast and term.arguments else form


def _atom(term: Term) -> LinearForm:
    return LinearForm(Fraction(), {term.key: Fraction(1)}, {term.key: term})


def _combined(term: Term) -> LinearForm:
    if isinstance(term.constant, float):
        return LinearForm(Fraction(repr(term.constant)))
    if term.name == TOTAL:
        return sum(map(form_of, term.arguments), LinearForm(Fraction()))
    name = term.name if term.name in (LINK, "+", "-", "*", "/", "%") else ""
    match name, [form_of(argument) for argument in term.arguments] if name else []:
        case "-", [operand]:
            return operand * -1
        case "%", [operand]:
            return operand * Fraction(1, 100)
        case _, [operand]:
            return operand
        case "+", [left, right]:
            return left + right
        case "-", [left, right]:
            return left - right
        case "*", [left, right] if left.is_constant or right.is_constant:
            return right * left.constant if left.is_constant else left * right.constant
        case "/", [left, right] if right.is_constant and right.constant:
            return left * (1 / right.constant)
    return _atom(term)


def spelt(form: LinearForm, known: Iterable[Term]) -> str:
    """The form as formula text, in the words that the user chose where one of `known` fits."""
    if form.is_constant:
        return _decimal(form.constant)
    terms = [term for term in (*known, *form.atoms.values()) if not form_of(term).is_constant]
    if exact := next((term for term in terms if form_of(term) == form), None):
        return exact.text
    key = next(iter(form.multiples))
    words = [_word(form.part([key]) * (1 / m), terms) for key, m in form.multiples.items()]
    texts = [_sum(form.constant, dict(zip(words, form.multiples.values(), strict=True)))]
    for term in terms:
        if term.is_reference and (multiple := form_of(term).multiple(key)):
            factor = form.multiple(key) / multiple
            if (rest := form - form_of(term) * factor).is_constant:
                texts.append(_sum(rest.constant, {term.text: factor}))
    return min(reversed(texts), key=len)


def _word(atom: LinearForm, terms: list[Term]) -> str:
    return next(term.operand_text for term in terms if form_of(term) == atom)


def _sum(constant: Fraction, multiples: Mapping[str, Fraction]) -> str:
    """Over a common denominator where the constant has it too, as in (1-B4)/2."""
    under = math.lcm(*(multiple.denominator for multiple in multiples.values()))
    if constant.denominator == 1 and len(multiples) == 1 and under > 1 and constant:
        rest = _sum(Fraction(), multiples)
        return f"{constant}{rest if rest[0] == '-' else '+' + rest}"
    parts = [(m * under, text) for text, m in multiples.items()]
    parts += [(constant * under, "")] * bool(constant)
    text = "".join(
        "+-"[m < 0] + (word if abs(m) == 1 and word else f"{_decimal(abs(m))}*{word}".rstrip("*"))
        for m, word in sorted(parts, key=lambda part: part[0] < 0)
    ).removeprefix("+")
    return text if under == 1 else f"({text})/{under}" if len(parts) > 1 else f"{text}/{under}"


def _decimal(number: Fraction) -> str:
    text = f"{Decimal(repr(float(number))).normalize():f}"
    fits = Fraction(text) == number or number.denominator > 10**15
    return text if fits else f"{number.numerator}/{number.denominator}"
