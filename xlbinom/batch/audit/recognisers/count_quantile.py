"""BINOM.INV(n,r/n,p)/n: a quantile of the count at the observed share, taken for a limit.

=BINOM.INV(40,2/40,0.95)/40 gives 0.1, where the exact bound is 0.149.
"""

import numpy as np

from xlbinom.batch.audit.algebra.arithmetic import same
from xlbinom.batch.audit.algebra.candidate import Subject
from xlbinom.batch.audit.algebra.linear import LinearForm, form_of
from xlbinom.batch.audit.algebra.products import followed
from xlbinom.batch.audit.algebra.terms import Path, Term
from xlbinom.batch.audit.algebra.trials import COUNT, CountTrials
from xlbinom.batch.audit.recognisers.chances import is_median, is_random, lies_high
from xlbinom.batch.audit.recognisers.limits import Limit, find
from xlbinom.batch.audit.recognisers.recognition import Recognition, recognised
from xlbinom.batch.audit.slips import Slip

COUNT_QUANTILES = frozenset({"BINOM.INV", "CRITBINOM"})
_SLIP = Slip(
    "quantile of the count",
    "it takes a quantile of the count for a confidence limit: that treats r/n as the true share, "
    "so it has no width at r=0 or r=n",
)


def recognise_count_quantile(subject: Subject, path: Path) -> Recognition | None:
    """A critical count has a share that was not observed in the same n, or is not divided by n."""
    call = path[0]
    if call.name not in COUNT_QUANTILES or len(call.arguments) != 3 or is_random(call):
        return None
    if subject.is_a_pasted_draw(call.arguments[2]):
        return None
    size, share, given = call.arguments
    n, chance = form_of(size), form_of(given)
    quotients = (term.arguments for term in share.below() if term.name == "/")
    r = next((form_of(top) for top, bottom in quotients if form_of(bottom) == n), None)
    is_mean = r is None and (r := _marked(subject, share, size)) is not None
    if r is None or not r.is_whole or is_median(subject, chance):
        return None
    if r.is_constant and (not n.is_constant or r.constant == 1):
        return None  # One chance in n, as with a die.
    ranges = CountTrials(subject, r, n, form_of(share) if is_mean else None)
    observed = ranges.trials.of(share)
    if same(1 - observed, ranges.r / ranges.n)[ranges.inner].all():
        r = n - r
    elif not same(observed, ranges.r / ranges.n)[ranges.inner].all():
        return None
    quantiles = np.linspace(0.2, 0.9, COUNT)
    trials = ranges.trials.with_values({call.key: quantiles * ranges.n})
    match = find(path, trials, quantiles, ranges.inner)
    upper = bool(lies_high(subject, chance))
    limit = Limit(upper, r, n, 1 - chance if upper else chance)
    return match and recognised(match, limit, ranges, _SLIP)


def _marked(subject: Subject, share: Term, size: Term) -> LinearForm | None:
    """The events, if the share is the AVERAGE of the marks that n counts."""
    share, size = followed(share), followed(size)
    same_cells = [t.key for t in share.arguments] == [t.key for t in size.arguments]
    if (share.name, size.name) != ("AVERAGE", "COUNT") or not same_cells:
        return None
    return form_of(subject.term(f"SUM({','.join(t.text for t in share.arguments)})"))
