"""Calls of a macro whose name says that it gives a binomial limit. Its code is not read.

=ClopperPearsonLower(B1,B2,B3) is reported, with nothing proposed in its place.
"""

import re

from xlbinom.batch.audit.algebra.candidate import Subject
from xlbinom.batch.audit.algebra.terms import Path
from xlbinom.batch.audit.recognisers.recognition import Recognition
from xlbinom.batch.audit.screen.macro_names import is_limit_macro
from xlbinom.batch.audit.slips import Slip
from xlbinom.spreadsheet.formula.editing import Edit


def recognise_macro(subject: Subject, path: Path) -> Recognition | None:
    call = path[0]
    if not (call.arguments and is_limit_macro(call.name)):
        return None
    name = call.name.rpartition("!")[2]
    if re.search("LOW|LCL|LCB", name):
        ours = "BINOM_CI_LOWER(r,n,alpha)"
    elif re.search("UPP|HIGH|UCL|UCB", name):
        ours = "BINOM_CI_UPPER(r,n,alpha)"
    else:
        ours = "BINOM_CI_LOWER(r,n,alpha) or BINOM_CI_UPPER(r,n,alpha)"
    reason = Slip(
        "macro",
        f"it calls a macro that is named as a binomial limit: {name} was not checked, so see "
        f"what its arguments and its tail are, then use {ours}, with alpha the risk in one tail",
    )
    # An edit that changes nothing: the cell is reported, and no call is guessed for it.
    edits = [Edit(call.span[0], call.span[0], "")] if call.span else []
    return Recognition(call, edits, reason, is_slip=True)
