"""Whether a newly computed value may replace the stored one.

A stored value is Excel's evidence of what its formula gives. If we cannot reproduce it from the
stored inputs, either it is stale or we are wrong, and only a sign of staleness settles that.
"""

from enum import IntEnum
from functools import cache
from typing import NamedTuple

from xlbinom.spreadsheet.evaluator import Mark

CLOCK = frozenset({"NOW", "TODAY"})


class Trust(IntEnum):
    """What a stored value is worth."""

    MISSING = 0  # or a script's 0
    WORTHLESS = 1  # the error that Excel stored for want of the add-in
    EVIDENCE = 2


class FormulaFacts(NamedTuple):
    """What holds for every row of a formula."""

    calls_ours: bool
    reads_clock: bool
    may_read_anything: bool
    """Its inputs cannot all be told from its text."""
    feeds: bool
    """A BINOM_ call, or a cell that was asked for, depends on it."""
    marked_stale: bool
    inputs_were_set: bool


@cache
def verdict(
    facts: FormulaFacts, upstream: int, trust: int, unknown: bool, agreeing: bool, same: bool
) -> int:
    """One cell's marks. `agreeing` is whether the stored inputs give the stored value."""
    is_volatile = facts.reads_clock or (unknown and facts.may_read_anything)
    wanted = (
        facts.calls_ours
        or trust == Trust.MISSING
        or bool(upstream & Mark.WANTED)
        or (is_volatile and facts.inputs_were_set)
    )
    marks = Mark.WANTED * wanted | upstream & Mark.UNCHECKED
    evidence, new_inputs = trust == Trust.EVIDENCE, upstream & Mark.CHANGED
    if upstream & Mark.FAILED:
        return marks | Mark.FAILED
    if not (wanted or facts.feeds or facts.marked_stale):
        return marks
    if facts.reads_clock and evidence and not (facts.inputs_were_set or new_inputs):
        return marks | Mark.UNCHECKED
    if unknown:
        usable = evidence and not (wanted or facts.marked_stale)
        return marks | (Mark.UNCHECKED if usable else Mark.FAILED)
    may_be_stale = facts.calls_ours or facts.reads_clock or facts.marked_stale
    if agreeing and evidence:
        if not (new_inputs or facts.calls_ours):
            return marks
    elif not evidence or may_be_stale or upstream & Mark.OUTDATED:
        marks |= Mark.OUTDATED
    else:
        return marks | Mark.FAILED
    return marks if same else marks | Mark.WANTED | Mark.CHANGED
