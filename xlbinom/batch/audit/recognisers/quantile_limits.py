"""Limits built on BETAINV or FINV, under any of their names.

=BETAINV(1-B3,B1+1,B2-B1) is BINOM_CI_UPPER(B1,B2,B3).
"""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from xlbinom.batch.audit.algebra.arithmetic import (
    BETA_QUANTILES,
    F_QUANTILES,
    FUNCTIONS,
    LEFT_F_QUANTILES,
    beta_inv,
)
from xlbinom.batch.audit.algebra.candidate import Subject
from xlbinom.batch.audit.algebra.linear import LinearForm, form_of
from xlbinom.batch.audit.algebra.terms import Path, Term
from xlbinom.batch.audit.algebra.trials import COUNT, CountTrials, Trials
from xlbinom.batch.audit.recognisers.chances import is_median, is_random, lies_high
from xlbinom.batch.audit.recognisers.counts import LOWER, UPPER, CountTerms
from xlbinom.batch.audit.recognisers.limits import Limit, Match, find, is_proven
from xlbinom.batch.audit.recognisers.patches import PATCHED, unpatched
from xlbinom.batch.audit.recognisers.recognition import Recognition, recognised
from xlbinom.batch.audit.recognisers.shapes import Shapes
from xlbinom.batch.audit.slips import Slip
from xlbinom.numerics.rows import Flags, Floats

_BY_CHANCE = Slip(
    "right by chance",
    "it gives the bound now, but not for all inputs: look for a typed number, a wrong cell or a "
    "special case",
)
_TESTS = frozenset({"=", "<>", "<", ">", "<=", ">=", "ISERROR", "ISERR", "ISNUMBER"})
_HALF = Fraction(1, 2)


def is_quantile(term: Term) -> bool:
    return term.name in BETA_QUANTILES | F_QUANTILES and len(term.arguments) >= 3


def recognise_quantile(subject: Subject, path: Path) -> Recognition | None:
    call = path[0]
    if not is_quantile(call) or is_random(call) or subject.is_a_pasted_draw(call.arguments[0]):
        return None
    if is_median(subject, form_of(call.arguments[0])):
        return None  # A median, such as the median rank of a Weibull plot.
    found = next(filter(None, _attempts(_Quantile(subject, path))), None)
    # In IF(ISERROR(F),0,...) it is the other use of F that makes the limit.
    inside = path[: path.index(found.term)] if found else ()
    return None if any(term.name in _TESTS for term in inside) else found


class _Quantile:
    """A call as the quantile of Beta(a, b) that has `chance` below it."""

    def __init__(self, subject: Subject, path: Path, *, swapped: bool = False) -> None:
        self.subject, self.path, self.call = subject, path, path[0]
        self.is_f = self.call.name in F_QUANTILES
        given, first, second = self.call.arguments[:3]
        self.written = (second, first) if swapped else (first, second)
        a, b = (form_of(term) * (_HALF if self.is_f else 1) for term in self.written)
        self.a, self.b, self.is_patched = unpatched(subject, a, b)
        offsets = a - self.a, b - self.b
        self.is_half_off = any(x.is_constant and abs(x.constant) >= _HALF / 2 for x in offsets)
        from_the_right = self.is_f and self.call.name not in LEFT_F_QUANTILES
        self.chance = 1 - form_of(given) if from_the_right else form_of(given)
        self.present = subject.present_form(self.chance)
        self.side = lies_high(subject, self.chance)
        self.is_high = self.chance.constant >= _HALF if self.side is None else self.side

    def shapes(self, a_times: int = 1, b_times: int = 1) -> Shapes:
        return Shapes(self.subject, self.a * a_times, self.b * b_times, self.written)

    def limit(self, counts: CountTerms) -> tuple[Limit, str | None]:
        """The bound that the quantile is or was meant to be, and the slip if there is one."""
        is_exact, upper = counts.added in (LOWER, UPPER), counts.added == UPPER
        is_high = upper if is_exact and self.side is None else self.is_high
        alpha = 1 - self.chance if is_high else self.chance
        slip = counts.slip or (PATCHED if self.is_patched else None)
        if is_exact:
            if upper != is_high and self.is_half_off:
                upper = is_high  # The count is as near to that bound's, and the tail agrees.
            elif upper != is_high:
                slip = counts.slip or Slip(
                    "wrong tail",
                    f"the tail is swapped: {self.call.name} is given the probability for one "
                    "bound and the counts for the other",
                )
            return Limit(upper, counts.r, counts.n, alpha), slip
        if counts.slip:
            return Limit(self.is_high, counts.r, counts.n, alpha), counts.slip
        return Limit(self.is_high, counts.r, counts.n, alpha, "bayes", counts.added), slip


def _attempts(quantile: _Quantile) -> Iterator[Recognition | None]:
    counts = quantile.shapes().counts(quantile.is_high)
    if counts and (_could_be_any_quantile(quantile) or _is_too_slight(quantile, counts)):
        return
    if counts:
        yield _as_written(quantile, counts)
    if not quantile.is_f:
        return
    name = quantile.call.name
    swapped = _Quantile(quantile.subject, quantile.path, swapped=True)
    if counts and (mended := swapped.shapes().counts(swapped.is_high)):
        slip = Slip(
            "swapped degrees of freedom", f"the two degrees of freedom of {name} are swapped"
        )
        yield _as_written(swapped, mended, slip)
    if counts:
        yield _right_by_chance(quantile, counts)
        slip = Slip(
            "wrong algebra", f"the algebra round {name} does not go with its degrees of freedom"
        )
        yield _look_alike(quantile, counts, counts.slip or slip)
    if meant := quantile.shapes().unbracketed():
        slip = Slip("count off", f"a degree of freedom of {name} lacks the brackets in 2*(n-r)")
        yield _look_alike(quantile, meant, slip)
    for times in ((2, 2), (2, 1), (1, 2)):
        doubled = quantile.shapes(*times).exact(quantile.is_high)
        if doubled and any(multiple % 2 for multiple in doubled.r.multiples.values()):
            slip = Slip(
                "degrees of freedom not doubled",
                f"the degrees of freedom of {name} must be twice the counts",
            )
            yield _look_alike(quantile, doubled, slip)


def _could_be_any_quantile(quantile: _Quantile) -> bool:
    """Two typed shapes say little: they count as r and n only with a usual risk and sample."""
    typed = not quantile.is_f and all(term.constant is not None for term in quantile.written)
    usual = min(quantile.present, 1 - quantile.present) <= 0.2 + 1e-12
    return typed and not (usual and (quantile.a + quantile.b).constant > 10)


def _is_too_slight(quantile: _Quantile, counts: CountTerms) -> bool:
    """With a typed count and a slip as well, too little is left to show that counts were meant."""
    if quantile.is_f:
        return bool(counts.slip) and counts.r.is_constant and not counts.n.is_constant
    return counts.has_a_small_typed_n and quantile.limit(counts)[1] is not None


def _as_written(
    quantile: _Quantile, counts: CountTerms, slip: str | None = None
) -> Recognition | None:
    """The term that turns the call into the beta quantile, as F and beta forms both do."""
    limit, own_slip = quantile.limit(counts)
    ranges = CountTrials(quantile.subject, counts.r, counts.n)
    trials = ranges.with_risks(limit.alpha)
    rows = ranges.inner if counts.r.is_whole else np.full(COUNT, True)
    with np.errstate(all="ignore"):
        target = beta_inv(*map(trials.of_form, (quantile.chance, quantile.a, quantile.b)))
        if slip or quantile.is_patched:
            shapes = (trials.of_form(f * (1 + quantile.is_f)) for f in (quantile.a, quantile.b))
            given = trials.of(quantile.call.arguments[0]), *shapes
            trials = trials.with_values({quantile.call.key: FUNCTIONS[quantile.call.name](*given)})
        # The algebra round an F quantile may have the same nudge as its degrees of freedom.
        slack = 0.02 / ranges.n if quantile.is_patched else 0
    match = find(quantile.path, trials, target, rows, slack)
    if match is None:
        return None
    slip = slip or own_slip
    if not (slip or is_proven(match, trials, limit, ranges.possible)):
        slip = _BY_CHANCE
    return recognised(match, limit, ranges, slip)


def _right_by_chance(quantile: _Quantile, counts: CountTerms) -> Recognition | None:
    limit, slip = quantile.limit(counts)
    if not 0 < quantile.present < 1:
        return None
    now = Trials(quantile.subject)
    target = beta_inv(*map(now.of_form, (quantile.chance, quantile.a, quantile.b)))
    match = find(quantile.path, now, target, np.full(COUNT, True))
    ranges = CountTrials(quantile.subject, counts.r, counts.n)
    return match and recognised(match, limit, ranges, slip or _BY_CHANCE)


def _look_alike(quantile: _Quantile, counts: CountTerms, slip: str) -> Recognition | None:
    """With F set to 1, anything that was meant as a limit comes to about r/n."""
    if counts.r.is_constant or (counts.n - counts.r).is_constant:
        return None  # The share is then so near 0 or 1 that any critical F would pass.
    ranges = CountTrials(quantile.subject, counts.r, counts.n)
    calls = [term for term in quantile.path[-1].below() if term.name in F_QUANTILES]
    centred = ranges.trials.with_values({term.key: np.ones(COUNT) for term in calls})
    rows, share = ranges.large, ranges.r / ranges.n
    match = find(quantile.path, centred, share, rows, slack=3 / ranges.n)
    if match is None:
        return None
    # The algebra shows which bound was wanted, unless the tail is swapped as well.
    limit = quantile.limit(counts)[0]
    lean = _lean(match, ranges, limit.alpha, centred.of(match.path[0]), rows)
    upper = (lean > 0) != match.complemented
    found = recognised(match, Limit(upper, limit.r, limit.n, limit.alpha), ranges, slip)
    return found._replace(is_doubtful=True)


def _lean(
    match: Match, ranges: CountTrials, alpha: LinearForm, centre: Floats, rows: Flags
) -> float:
    return float(np.nansum(np.sign(ranges.with_risks(alpha).of(match.path[0]) - centre)[rows]))
