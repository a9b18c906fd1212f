"""The IF or IFERROR that people put round a limit, to give it a value at r=0 and r=n.

In =IF(B1=0,0,BETAINV(B3,B1,B2-B1+1)) the IF can go, since our function gives that 0 itself.
"""

from itertools import pairwise

import numpy as np

from xlbinom.batch.audit.algebra.arithmetic import CHOICES, same
from xlbinom.batch.audit.algebra.special_cases import is_no_number
from xlbinom.batch.audit.algebra.terms import Path, Term
from xlbinom.batch.audit.algebra.trials import CountTrials
from xlbinom.batch.audit.recognisers.limits import Limit, Match
from xlbinom.batch.audit.slips import Slip
from xlbinom.spreadsheet.formula.editing import Edit

_ERROR_TESTS = frozenset({"ISERROR", "ISERR", "ISNUMBER"})


def wrong_guard(match: Match, limit: Limit, counts: CountTrials) -> tuple[str, list[Edit]] | None:
    """What a guard gets wrong at an end, and the edits that take it away."""
    # The risk keeps its present value, since the guard may read it from another cell.
    trials = counts.trials
    bound, r = limit.values(trials, counts.possible), trials.of_form(limit.r)
    at_its_end = r == (counts.n if limit.upper else 0)
    # A posterior bound may be taken as it is, or pinned to 0 and 1 as "jeffreys" has it.
    allowed = [bound, np.where(at_its_end, limit.upper, bound)] if limit.prior else [bound]
    scale = trials.of(match.scale) if match.scale else 1
    mended = [trials.with_values({match.path[0].key: scale * values}) for values in allowed]
    for branch, guard in pairwise(match.path):
        if guard.name not in CHOICES or guard.span is None:
            continue
        given, options = trials.of(guard), [trial.of(branch) for trial in mended]
        compared = np.isfinite(given) & np.isfinite(options[0])
        wrong = compared & ~np.any([same(given, option) for option in options], axis=0)
        if (compared & counts.inner).any() and wrong.any() and not (wrong & counts.inner).any():
            at = max(np.flatnonzero(wrong), key=lambda trial: -abs(counts.n[trial] - 20))
            end = "r=0" if counts.r[at] == 0 else "r=n"
            reason = Slip(
                "special case",
                f"its special case for {end} does not go with the rest (a different tail, or "
                f"another rule): at n={counts.n[at]:.0f} it gives {given[at]:.6g} where the same "
                f"bound is {options[0][at]:.6g}",
            )
            return reason, _removal(guard, branch)
    return None


def hides_refusals(path: Path) -> bool:
    """Whether an error in the path's first term would be turned into a number."""
    for index, (inner, outer) in enumerate(pairwise(path), 1):
        fallbacks: tuple[Term, ...] = ()
        if outer.name == "IFERROR" and inner is outer.arguments[0]:
            fallbacks = outer.arguments[1:]
        elif outer.name in _ERROR_TESTS:
            choice = next((term for term in path[index:] if term.name == "IF"), None)
            fallbacks = choice.arguments[1:] if choice else ()
        if fallbacks:
            return not any(map(is_no_number, fallbacks))
    return False


def _removal(guard: Term, branch: Term) -> list[Edit]:
    if not (guard.span and branch.span and guard.span[0] < branch.span[0]):
        return []
    before, after = "()" if branch.is_operator else ("", "")
    return [Edit(guard.span[0], branch.span[0], before), Edit(branch.span[1], guard.span[1], after)]
