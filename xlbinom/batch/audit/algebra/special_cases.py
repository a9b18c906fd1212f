"""What an IF, a MAX or the like comes to for ordinary counts, away from r=0 and r=n.

IF(B1=0,0,BETAINV(B3,B1,B2-B1+1)) comes to the BETAINV.
"""

from collections.abc import Hashable
from fractions import Fraction
from itertools import permutations
from typing import NamedTuple

from xlbinom.batch.audit.algebra.candidate import Subject
from xlbinom.batch.audit.algebra.linear import LinearForm, form_of
from xlbinom.batch.audit.algebra.products import followed
from xlbinom.batch.audit.algebra.terms import Term

_TESTS = frozenset({"=", "<>", "<", ">", "<=", ">=", "NOT", "AND", "OR"})
_WRAPPERS = frozenset({"IFERROR", "N", "ABS", "INT", "ROUND", "ROUNDUP", "ROUNDDOWN", "TRUNC"})
_NOTHING = LinearForm(Fraction())


class Plain(NamedTuple):
    form: LinearForm
    is_patch: bool = True
    """If not it is a guard, which gives text or nought where there is no count."""


def away_from_the_ends(subject: Subject, term: Term) -> Plain | None:
    """A guard or a rounding round a patch is a patch."""
    plain = _opened(subject, term)
    if plain is None or plain.is_patch:
        return plain
    for atom in plain.form.atoms.values():
        inner = away_from_the_ends(subject, atom)
        is_added = switch_value(atom) is not None and inputs_of(atom) & plain.form.atoms.keys()
        if is_added or (inner and inner.is_patch):
            return Plain(plain.form)
    return plain if term.name not in _WRAPPERS - {"IFERROR"} else None


def _opened(subject: Subject, term: Term) -> Plain | None:
    given = term.arguments
    if term.name in ("MAX", "MIN", "MEDIAN"):
        return _clamped(subject, term)
    if term.name in ("IF", "IFS") and len(given) > 2:
        return _branch(given[0], given[1], given[-1])
    if term.name == "SWITCH" and len(given) > 3 and given[0].key == given[-1].key:
        return Plain(form_of(given[0]))
    return Plain(form_of(given[0]), is_patch=False) if given and term.name in _WRAPPERS else None


def switch_value(term: Term) -> LinearForm | None:
    """The usual value of a term that only tells the ends from the rest, such as (r=0)."""
    term = followed(term)
    if term.name in _TESTS:
        typed = (t.constant for t in term.arguments if t.constant is not None)
        at_an_end = all(isinstance(number, float) and 0 <= number <= 1 for number in typed)
        return LinearForm(Fraction(not _holds_at_an_end(term))) if at_an_end else None
    if term.name == "SIGN":
        return LinearForm(Fraction(1))
    if term.name == "N" and term.arguments:
        return switch_value(term.arguments[0])
    if term.name == "*":
        return _NOTHING if any(followed(t).name in _TESTS for t in term.arguments) else None
    if term.name == "IF" and len(term.arguments) > 1:
        then, otherwise, *_ = *map(form_of, term.arguments[1:]), _NOTHING
        usual = otherwise if _holds_at_an_end(term.arguments[0]) else then
        return usual if usual.is_constant and (then.is_constant or usual == _NOTHING) else None
    return None


def _holds_at_an_end(test: Term) -> bool:
    """True for r=0, r<1 and r=n; false for r>0, r<>n, r<n and a bare r."""
    test = followed(test)
    if test.name == "NOT" and test.arguments:
        return not _holds_at_an_end(test.arguments[0])
    if test.name in ("AND", "OR") and test.arguments:
        return _holds_at_an_end(test.arguments[0])
    if test.name not in ("<", "<=", ">", ">="):
        return test.name == "=" or test.name.startswith("IS")
    small, large = map(form_of, test.arguments[:: 1 if test.name[0] == "<" else -1])
    return large.is_constant or (not small.is_constant and test.name[-1] == "=")


def _branch(test: Term, then: Term, otherwise: Term) -> Plain | None:
    special, usual = (then, otherwise) if _holds_at_an_end(test) else (otherwise, then)
    if _is_fixed(usual):
        special, usual = usual, special
    if _is_fixed(usual):
        return None
    if _is_fixed(special) and not form_of(special).constant:
        return Plain(form_of(usual), is_patch=False)
    # The lesser of two counts is no patch, and nor is a choice between them by some third cell.
    test = followed(test)
    is_choice = test.name[:1] in ("<", ">") and test.name != "<>"
    if is_choice and not any(
        _is_fixed(t) or form_of(t).constant for t in (special, *test.arguments)
    ):
        return None
    by_text = any(isinstance(term.constant, str) for term in test.arguments)
    is_patch = inputs_of(test) & inputs_of(usual) and (_is_fixed(special) or not by_text)
    return Plain(form_of(usual)) if is_patch else None


def is_no_number(term: Term) -> bool:
    return isinstance(term.constant, str) or term.name == "NA"


def usual_branch(choice: Term) -> Term:
    return choice.arguments[-1 if _holds_at_an_end(choice.arguments[0]) else 1]


def _is_fixed(term: Term) -> bool:
    return is_no_number(term) or form_of(term).is_constant


def _clamped(subject: Subject, call: Term) -> Plain | None:
    forms = [*map(form_of, call.arguments)]
    counts = [form for form in forms if not form.is_constant]
    if not counts or any(term.is_range for term in call.arguments):
        return None
    if len(counts) < len(forms):
        is_patch = any(form.constant for form in forms if form.is_constant or len(counts) > 1)
        return Plain(counts[0], is_patch)
    for count, edge in permutations(counts[:2], 2):
        gap = edge.constant - count.constant
        is_floor = call.name == "MAX" and (gap > 0 or 0 < subject.present_form(edge) <= 1)
        if is_floor or (call.name == "MIN" and gap < 0):
            return Plain(count)
    return None


def inputs_of(term: Term) -> set[Hashable]:
    return {t.key for t in term.below() if not t.arguments and t.constant is None}
