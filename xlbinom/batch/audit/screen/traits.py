"""What a formula is made of, as bits that pass from its parts and its helper cells to the whole.

Each rule is a condition that every limit of its kind meets, however it is arranged.
=E5-E4*SQRT(E8) takes the bit for a normal quantile from E4, and adds that for a square root.
"""

import re
from collections.abc import Mapping
from functools import reduce
from operator import or_

from xlbinom.batch.audit.screen.macro_names import MACRO_WORDS, is_limit_macro
from xlbinom.spreadsheet.formula.syntax import Call, Literal, Name, Node

_SUM, _DIFFERENCE, _PRODUCT, _QUOTIENT, _ROOT, _LOGARITHM, _ROUNDED, _RANDOM = (
    1 << bit for bit in range(8)
)
_VARIANCE = 1 << 8
"""It could be p(1-p), r-r²/n or rs/(r+s)."""
_NOISE = 1 << 9
"""A normal draw, from which no count comes."""
_BETA, _WHOLE_LIMIT = 1 << 10, 1 << 11
"""These are judged in the cell that has the call, and go no further."""

# A step towards a limit has a bit for each cell that it has come through, so that it dies out.
_REACH = 8
_F, _OTHER_QUANTILE, _DEVIATION, _LOG_RATIO = (1 << (12 + _REACH * lane) for lane in range(4))
_ANY = (1 << _REACH) - 1
_STEPS = _F | _OTHER_QUANTILE | _DEVIATION | _LOG_RATIO
_OUTLASTING = _STEPS * _ANY | _BETA | _WHOLE_LIMIT | _RANDOM | _NOISE
"""What a function such as SQRT or EXP leaves of its argument's traits."""

_QUANTILES = {
    **dict.fromkeys(["BETAINV", "BETA.INV"], _BETA),
    **dict.fromkeys(["FINV", "F.INV", "F.INV.RT"], _F),
    **dict.fromkeys(["CHIINV", "CHISQ.INV", "CHISQ.INV.RT"], _OTHER_QUANTILE),
    **dict.fromkeys(["GAMMAINV", "GAMMA.INV", "CRITBINOM", "BINOM.INV"], _OTHER_QUANTILE),
}
ROUNDING_PREFIXES = ("ROUND", "TRUNC", "INT", "CEILING", "FLOOR", "ISO.")
_CURVES = frozenset({"EXP", "SIN", "COS", "TAN", "ATAN", "NORMSINV", "NORM.S.INV"})
_QUANTILE_WORDS = (*(f"{name}(" for name in _QUANTILES), *MACRO_WORDS)
_ROOT_WORDS = re.compile(r"SQRT\(|POWER\(|\^(?![1-9])")
_LOGARITHM_WORDS = ("LN(", "LOG(", "LOG10(")


def telltale(everything: str) -> re.Pattern[str] | None:
    """For a workbook's formulas, in capitals: the words that a limit could start from, if any."""
    words = [word for word in _QUANTILE_WORDS if word in everything]
    if any(word in everything for word in (*ROUNDING_PREFIXES, "^(1/", "POWER(")):
        words += [word for word in _LOGARITHM_WORDS if word in everything]
    patterns = list(map(re.escape, words))
    divides = any(sign in everything for sign in ("/", "^-", "^(-", "CONFIDENCE"))
    if divides and _ROOT_WORDS.search(everything):
        patterns.append(_ROOT_WORDS.pattern)
    return re.compile("|".join(patterns)) if patterns else None


def names_beta_or_f(text: str) -> bool:
    names = (name for name, trait in _QUANTILES.items() if trait & (_BETA | _F))
    return any(f"{name}(" in text.upper() for name in names)


def unreadable_traits(text: str) -> int:
    return _BETA * names_beta_or_f(text)


def may_lead_to_a_limit(traits: int) -> bool:
    return bool(traits & (_OUTLASTING & ~(_RANDOM | _NOISE) | _LOGARITHM))


def may_be_a_limit(traits: int) -> bool:
    return bool(
        traits & (_BETA | _WHOLE_LIMIT)
        or (traits & (_F | _OTHER_QUANTILE) * _ANY and traits & (_PRODUCT | _QUOTIENT))
        or (traits & _DEVIATION * _ANY and traits & _QUOTIENT and not traits & _NOISE)
        or (traits & _LOG_RATIO * _ANY and traits & (_ROUNDED | _ROOT))
    )


def uses_beta_or_f(traits: int) -> bool:
    return bool(traits & (_BETA | _F * _ANY))


def as_a_helper(traits: int) -> int:
    """What a cell passes on to those that read it."""
    return traits & (_BETA - 1) | (traits & _STEPS * (_ANY >> 1)) << 1


def traits_of(node: Node, given: Mapping[int, int], variables: Mapping[str, int]) -> int:
    """`given` has the traits of the references and names, by the `id` of their nodes."""
    if not isinstance(node, Call):
        variable = variables.get(node.name.lower()) if isinstance(node, Name) else None
        return given.get(id(node), 0) if variable is None else variable
    if node.name == "LET" and node.arguments:
        known = dict(variables)
        for word, meaning in zip(node.arguments[::2], node.arguments[1::2], strict=False):
            if isinstance(word, Name):
                known[word.name.lower()] = traits_of(meaning, given, known)
        return traits_of(node.arguments[-1], given, known)
    parts = [traits_of(argument, given, variables) for argument in node.arguments]
    whole = reduce(or_, parts, 0)
    if body := given.get(id(node), 0) | variables.get(node.name.lower(), 0):
        return whole | body | _DEVIATION * bool(body & _ROOT and whole & (_DIFFERENCE | _SUM))
    if len(parts) == 2 and node.name in ("-", "*", "/", "^", "POWER"):
        return _of_operation(node, *parts)
    return _of_function(node, whole)


def _of_operation(call: Call, left: int, right: int) -> int:
    either, both = left | right, left & right
    if call.name == "-":
        return either | _DIFFERENCE | _VARIANCE * bool(right & _PRODUCT)
    if call.name == "*":
        varies = either & _DIFFERENCE or both & _SUM
        return either | _PRODUCT | _VARIANCE * bool(varies) | _DEVIATION * bool(both & _ROOT)
    if call.name == "/":
        varies = left & _PRODUCT and right & _SUM
        ratio = both & _LOGARITHM
        return either | _QUOTIENT | _VARIANCE * bool(varies) | _LOG_RATIO * bool(ratio)
    if _is_at_least_one(call.arguments[1]):
        return either | _PRODUCT
    return either & ~_VARIANCE | _rooted(left) | _QUOTIENT * bool(right & _DIFFERENCE)


def _of_function(call: Call, whole: int) -> int:
    name, kept = call.name, whole & _OUTLASTING
    if name == "SQRT":
        return _rooted(whole)
    if name in _QUANTILES:
        return kept if whole & _RANDOM else kept | _QUANTILES[name]
    if name in ("LN", "LOG", "LOG10"):
        has_base = len(call.arguments) == 2 and not _is_at_least_one(call.arguments[1])
        return kept | _LOGARITHM | _LOG_RATIO * has_base
    if name.startswith("CONFIDENCE"):
        return whole | _QUOTIENT
    if name.startswith(ROUNDING_PREFIXES):
        return whole | _ROUNDED
    if name in ("NORMSINV", "NORM.S.INV", "NORMINV", "NORM.INV") and whole & _RANDOM:
        return kept | _NOISE
    if name in _CURVES:
        return kept | whole & _QUOTIENT * bool(whole & _OTHER_QUANTILE * _ANY)
    if is_limit_macro(name):
        return whole | _WHOLE_LIMIT
    return whole | {"+": _SUM, "SUM": _SUM, "-": _DIFFERENCE, "RAND": _RANDOM}.get(name, 0)


def _rooted(traits: int) -> int:
    return traits & (_OUTLASTING | _QUOTIENT) | _ROOT | _DEVIATION * bool(traits & _VARIANCE)


def _is_at_least_one(node: Node) -> bool:
    return isinstance(node, Literal) and isinstance(node.value, float) and node.value >= 1
