"""Wald's margin in a piece of text, such as "5% +/- 7%".

Such as =TEXT(E5,"0%")&" +/- "&TEXT(1.96*SQRT(E5*(1-E5)/B2),"0%").
"""

import re

from xlbinom.batch.audit.algebra.arithmetic import same
from xlbinom.batch.audit.algebra.terms import Path, Term
from xlbinom.batch.audit.recognisers.normal.comparison import Comparison
from xlbinom.batch.audit.recognisers.recognition import Recognition
from xlbinom.spreadsheet.formula.editing import Edit

_JOINS = frozenset({"&", "CONCAT", "CONCATENATE", "TEXTJOIN"})
_PLUS_OR_MINUS = re.compile(r"(?i)±|\+\s*/?\s*[-\u2212]|plus or minus|CHAR\(177\)")


def sentence_round(path: Path) -> Term | None:
    """The text that the path ends up in, if that says "plus or minus"."""
    joins = [term for term in path if term.name in _JOINS]
    return joins[-1] if joins and _PLUS_OR_MINUS.search(joins[-1].text) else None


def margin_in_words(comparison: Comparison, sentence: Term) -> Recognition | None:
    rows = comparison.reading.ranges.inner
    values = [comparison.of(t, unit) for t in comparison.path for unit in (None, *comparison.units)]
    slips = [
        slip
        for _, margin, slip in comparison.approximations()
        if any(same(value, margin)[rows].all() for value in values)
    ]
    if not slips or _is_a_plan(comparison):
        return None
    # The exact limits are not the same distance from the share, so no margin can stand for them.
    limits = [comparison.advised(upper) for upper in (False, True)]
    calls = (limit.written(comparison.subject, sentence)[0] for limit in limits)
    advice = '&" to "&'.join(f'TEXT({call},"0.0%")' for call in calls)
    edits = [Edit(*sentence.span, advice)] if sentence.span else []
    return comparison.explained(
        Recognition(sentence, edits, slips[0], is_slip=True), limits[0].alpha
    )


def _is_a_plan(comparison: Comparison) -> bool:
    """A margin for a typed share that the text does not show is a survey's margin of error."""
    path, share = comparison.path, comparison.reading.share
    beside = (a for t in path if t.name in _JOINS for a in t.arguments if a not in path)
    return share is not None and not any(t.key in share.atoms for a in beside for t in a.below())
