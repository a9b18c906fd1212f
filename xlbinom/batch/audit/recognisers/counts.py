"""One reading of a beta quantile's shapes as r events in n trials.

BETAINV(0.05,B1,B2-B1+1) is read as r=B1 and n=B2.
"""

from fractions import Fraction
from typing import NamedTuple

from xlbinom.batch.audit.algebra.linear import LinearForm

_NEVER_COUNTS = frozenset({"/", "^", "POWER", "SQRT", "LN", "LOG", "EXP"})
_FEWEST_TYPED = 10
LOWER, UPPER = (
    (LinearForm(Fraction(0)), LinearForm(Fraction(1))),
    (LinearForm(Fraction(1)), LinearForm(Fraction(0))),
)


class CountTerms(NamedTuple):
    r: LinearForm
    n: LinearForm
    added: tuple[LinearForm, LinearForm]
    """What the shapes have beyond r and n-r: LOWER, UPPER, a prior, or a slip."""
    slip: str | None = None

    @property
    def has_a_small_typed_n(self) -> bool:
        """A PERT estimate's shapes add up to 6 or so."""
        return self.n.is_constant and self.n.constant < _FEWEST_TYPED

    def mirrored(self) -> "CountTerms":
        return self._replace(r=self.n - self.r, added=self.added[::-1])


def could_be_counts(counts: CountTerms) -> bool:
    """A PERT estimate works its shapes out by division, and a fitted beta as mean times weight."""
    parts = (counts.r, counts.n - counts.r)
    if all(any(atom.name in _NEVER_COUNTS for atom in part.atoms.values()) for part in parts):
        return False
    if not any(atom.is_operator for atom in counts.r.atoms.values()):
        return True
    return not counts.has_a_small_typed_n and counts.added != (LOWER[0], LOWER[0])
