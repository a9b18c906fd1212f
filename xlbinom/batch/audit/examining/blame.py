"""Which cell answers for a limit that is built over several.

With =FINV(B3,E1,E2) in E3, the limit is reported at =B1/(B1+(B2-B1+1)*E3), and not at E3.
"""

from collections.abc import Sequence

from xlbinom.batch.audit.algebra.terms import Term
from xlbinom.batch.audit.examining.search import Sighting
from xlbinom.batch.audit.recognisers.recognition import Recognition
from xlbinom.spreadsheet.workbook.sheet import Block

_CLIPPING = frozenset({"IF", "IFS", "IFERROR", "MAX", "MIN", "=", "<>", "<", ">", "<=", ">="})
_DRESSING = _CLIPPING | {"*", "%", "-", "&", "ABS", "TEXT", "ROUND", "ROUNDUP", "ROUNDDOWN"}


class Blame:
    def __init__(self, seen: Sequence[tuple[Block, list[Sighting]]]) -> None:
        found = [(block, sighting) for block, sightings in seen for sighting in sightings]
        limits = [(block, s.recognition) for block, s in found if s.recognition.edits]
        self._suspected = {block for block, _ in limits}
        self._certain = {block for block, limit in limits if not limit.is_doubtful}
        self._steps = {
            term.helper
            for _, sighting in found
            if not (sighting.recognition.is_doubtful or self._is_an_echo(sighting))
            for term in sighting.recognition.term.below()
        }

    def own(self, block: Block, sightings: list[Sighting]) -> list[Recognition]:
        """Those to be reported in this block."""
        limits = (s.recognition for s in sightings if not self._is_an_echo(s))
        return [r for r in limits if r.edits and not (r.is_doubtful and block in self._steps)]

    def _is_an_echo(self, sighting: Sighting) -> bool:
        """Whether it only passes on what a helper cell has got wrong."""
        limit, through = sighting
        if not (limit.is_slip and through):
            return False
        if not self._certain.isdisjoint(through) or _only(_CLIPPING, limit.term):
            return True
        return not self._suspected.isdisjoint(through) and _only(_DRESSING, limit.term)


def _only(operations: frozenset[str], term: Term) -> bool:
    """Whether the term does no more than these to one helper cell."""
    own, helpers = [term], set()
    for part in own:
        if part.helper or not part.name:
            helpers |= {part.key} if part.constant is None else set()
        elif part.name not in operations:
            return False
        else:
            own += [argument for argument in part.arguments if argument not in own]
    return len(helpers) == 1
