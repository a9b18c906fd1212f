"""The probability that a quantile is given: which tail it names, and whether it is a draw.

In BETAINV(1-B3,...) the risk B3 is in the upper tail; in BETAINV(RAND(),...) there is no risk.
"""

import math

from xlbinom.batch.audit.algebra.candidate import Subject
from xlbinom.batch.audit.algebra.linear import LinearForm
from xlbinom.batch.audit.algebra.terms import Term

_RANDOM = frozenset({"RAND", "RANDBETWEEN", "RANDARRAY"})


def is_random(term: Term) -> bool:
    return any(found.name in _RANDOM for found in term.below())


def is_unfilled(subject: Subject, form: LinearForm) -> bool:
    """Whether a cell of a probability has yet to be filled in, so that its value says nothing."""
    values = map(subject.present, form.atoms.values())
    return any(value == 0 or not math.isfinite(value) for value in values)


def is_median(subject: Subject, chance: LinearForm) -> bool:
    return subject.present_form(chance) == 0.5 and not is_unfilled(subject, chance)


def lies_high(subject: Subject, chance: LinearForm) -> bool | None:
    """Whether it is above one half; None if an empty cell leaves that open."""
    present = subject.present_form(chance)
    if 0 < present < 1 and not is_unfilled(subject, chance):
        return present > 0.5
    # (1-C)/2 is low whatever C is. A small multiple marks a cell that holds per cent.
    middle = chance.constant + sum(
        m / 2 if abs(m) > 0.01 + 1e-12 else m * 50 for m in chance.multiples.values()
    )
    return None if middle == 0.5 else bool(middle > 0.5)
