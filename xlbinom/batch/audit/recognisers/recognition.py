"""What a recogniser has to say about one limit in a formula.

For =2*BETAINV(B3,B1,B2-B1+1): that it is an exact lower bound, and which part to replace.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from xlbinom.batch.audit.algebra.terms import Path, Term
from xlbinom.batch.audit.algebra.trials import CountTrials
from xlbinom.batch.audit.recognisers.guards import hides_refusals, wrong_guard
from xlbinom.batch.audit.recognisers.limits import Limit, Match
from xlbinom.batch.audit.recognisers.patches import CHANGING_TAIL, PATCHED, steady_risk, unpatched
from xlbinom.spreadsheet.formula.editing import Edit


class Recognition(NamedTuple):
    term: Term
    edits: list[Edit]
    """They put the right function in its place. There are none for a limit to be left alone."""
    about: str
    """What it is or, for a slip, what is wrong with it."""
    is_slip: bool
    is_doubtful: bool = False
    """It only resembles a limit, and may be a step towards a sound one in another cell."""
    hides_refusals: bool = False
    """An IFERROR or the like would put a number where our function refuses its inputs."""
    caveat: str = ""
    """Why a sound formula's number may differ from ours, where that is known."""
    other_edits: Sequence[Edit] = ()
    """For a slip, they put the opposite bound there."""


def replacing(path: Path, call: str, about: str, *, is_slip: bool) -> Recognition:
    term, *outer = path
    if term.span is None:
        return Recognition(term, [], about, is_slip)
    # Brackets that the user put round the term stay, since they are outside its span.
    needs_brackets = not call.startswith("BINOM_") and outer and outer[0].is_operator
    if needs_brackets and not _is_bracketed(term, outer[0]):
        call = f"({call})"
    edits = [Edit(*term.span, call)]
    return Recognition(term, edits, about, is_slip, hides_refusals=hides_refusals(path))


def recognised(match: Match, limit: Limit, counts: CountTrials, slip: str | None) -> Recognition:
    """For a term that is, or with a `slip` was meant to be, the limit or its complement."""
    r, rest, is_patched = unpatched(counts.trials.subject, limit.r, limit.n - limit.r)
    if is_patched:
        limit, slip = replace(limit, r=r, n=r + rest), slip or PATCHED
    if (alpha := steady_risk(limit.alpha, limit.r)) != limit.alpha:
        limit, slip = replace(limit, alpha=alpha), slip or CHANGING_TAIL
    limit = limit.complement() if match.complemented else limit
    found = _written(match, limit, counts, slip)
    if slip:
        opposite = _written(match, replace(limit, upper=not limit.upper), counts, slip)
        found = found._replace(other_edits=opposite.edits)
    if found.edits and not slip and (guard := wrong_guard(match, limit, counts)):
        reason, removal = guard
        return Recognition(match.path[0], found.edits + removal, reason, is_slip=True)
    return found


def _written(match: Match, limit: Limit, counts: CountTrials, slip: str | None) -> Recognition:
    call, about = limit.written(counts.trials.subject, match.path[0])
    if match.scale:
        call = f"{match.scale.text}*{call if call.startswith('BINOM_') else f'({call})'}"
    return replacing(match.path, call, slip or about, is_slip=slip is not None)


def _is_bracketed(term: Term, holder: Term) -> bool:
    return holder.text.count(f"({term.text})") == holder.text.count(term.text)
