"""Counts that were altered to keep a quantile from failing at r=0 or r=n, as in MAX(r,1).

The altered count is a count too, so the formula would convert, with its wrong number.
=BETAINV(B3,MAX(B1,1),B2-MAX(B1,1)+1) gives the bound for one failure when there is none.
"""

from collections.abc import Hashable
from fractions import Fraction
from typing import NamedTuple

from xlbinom.batch.audit.algebra.candidate import Subject
from xlbinom.batch.audit.algebra.linear import LinearForm, form_of
from xlbinom.batch.audit.algebra.special_cases import (
    Plain,
    away_from_the_ends,
    inputs_of,
    is_no_number,
    switch_value,
    usual_branch,
)
from xlbinom.batch.audit.algebra.terms import Term
from xlbinom.batch.audit.slips import Slip

PATCHED = Slip(
    "patched count",
    "a count is patched to avoid an error at r=0 or r=n, so the number there need not be the "
    "bound; our function takes the counts as they are",
)
CHANGING_TAIL = Slip(
    "special case", "its tail changes with r, so the confidence is not the same for every result"
)
_ADJUSTMENTS = ("ABS", "INT", "ROUND", "TRUNC", "CEILING", "FLOOR", "CHOOSE")
_NUDGE = Fraction(1, 100)
_DEEPEST = 4
_NOTHING = LinearForm(Fraction())


class Unpatched(NamedTuple):
    a: LinearForm
    b: LinearForm
    is_patched: bool


def unpatched(subject: Subject, a: LinearForm, b: LinearForm) -> Unpatched:
    """The events and the non-events, or the two shapes, without their patches and guards."""
    is_patched = False
    for _ in range(_DEEPEST):
        plain = _plain_atoms(subject, a, b)
        if not plain:
            break
        is_patched |= any(found.is_patch for found in plain.values())
        a, b = _substituted(a, plain), _substituted(b, plain)
    is_vague_prior = a.constant == b.constant and _NUDGE / 10 <= a.constant <= _NUDGE
    rounded = (a, b) if is_vague_prior else (_without_nudge(a, b), _without_nudge(b, a))
    return Unpatched(*rounded, is_patched or rounded != (a, b))


def steady_risk(alpha: LinearForm, r: LinearForm) -> LinearForm:
    """The risk without a special case for some r, such as one tail at r=0 and two elsewhere."""
    events = {key for atom in r.atoms.values() for key in inputs_of(atom)}
    plain = {
        key: Plain(form_of(usual_branch(atom)))
        for key, atom in alpha.atoms.items()
        if atom.name == "IF"
        and len(atom.arguments) == 3
        and not any(map(is_no_number, atom.arguments))
        and inputs_of(atom.arguments[0]) & events
    }
    return _substituted(alpha, plain)


def _without_nudge(form: LinearForm, other: LinearForm) -> LinearForm:
    if other.constant == 1 and 0 < form.constant < 1 - _NUDGE and form.atoms and other.atoms:
        return form.varying  # r+0.5 beside n-r+1 is no prior in use.
    nudge = form.constant - round(form.constant)
    return form - nudge if abs(nudge) <= _NUDGE and not form.is_constant else form


def _substituted(form: LinearForm, plain: dict[Hashable, Plain]) -> LinearForm:
    for key, multiple in [item for item in form.multiples.items() if item[0] in plain]:
        form = form - form.part([key]) + plain[key].form * multiple
    return form


def _plain_atoms(subject: Subject, a: LinearForm, b: LinearForm) -> dict[Hashable, Plain]:
    atoms = {**a.atoms, **b.atoms}
    found = {key: plain for key in atoms if (plain := _plain(subject, atoms[key], a, b))}
    shared = _substituted(a, found).atoms.keys() & _substituted(b, found).atoms.keys()

    def hides_a_count(key: Hashable) -> bool:
        """A guarded cell that is a count in its own right is left as the user wrote it."""
        if key in a.atoms and key in b.atoms:
            return False
        is_halved = not (a + b).part([key]).is_whole
        return is_halved or bool(shared & found[key].form.atoms.keys())

    return {key: plain for key, plain in found.items() if plain.is_patch or hides_a_count(key)}


def _plain(subject: Subject, atom: Term, a: LinearForm, b: LinearForm) -> Plain | None:
    if atom.name in ("", "^", "/") and _is_a_nudge(subject, atom, a, b):
        return Plain(_NOTHING)
    if not atom.arguments:
        return None
    own, opposite = (a, b) if atom.key in a.atoms else (b, a)
    if (usual := switch_value(atom)) is not None:
        counts = (t for t in {**a.atoms, **b.atoms}.values() if switch_value(t) is None)
        return Plain(usual) if any(inputs_of(atom) & inputs_of(c) for c in counts) else None
    below = {term.key for term in atom.below()[1:]}
    if any(key in below and m * own.multiple(atom.key) > 0 for key, m in own.multiples.items()):
        return Plain(_NOTHING)  # r+f(r), whatever f is.
    if atom.name.startswith(_ADJUSTMENTS) and atom.key not in opposite.atoms:
        # One shape has the adjusted count, and the other the count itself.
        forms = [f for f in map(form_of, atom.arguments) if opposite.atoms.keys() & f.atoms.keys()]
        if forms:
            return Plain(forms[-1])
    return away_from_the_ends(subject, atom)


def _is_a_nudge(subject: Subject, cell: Term, a: LinearForm, b: LinearForm) -> bool:
    """A cell that holds 1E-9 or so. Added to both shapes, or one to each, it is a prior."""
    tiny = [{k for k, t in f.atoms.items() if 0 < subject.present(t) <= _NUDGE} for f in (a, b)]
    is_prior = all(
        not form.constant and any(form.multiple(key) > 0 for key in keys)
        for form, keys in zip((a, b), tiny, strict=True)
    )
    beside_a_count = all(len(f.atoms) > 1 for f in (a, b) if cell.key in f.atoms)
    return cell.key in tiny[0] | tiny[1] and beside_a_count and not is_prior
