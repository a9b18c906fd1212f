"""Whether a macro's name says that it gives a binomial limit.

=BinomLowerCI(B1,B2) says so, and =BinomialTree(B1,B2) does not.
"""

import re
from functools import lru_cache

from xlbinom.worksheet.declaration import PREFIX

MACRO_WORDS = ("BIN", "CLOPPER", "WILSON", "AGRESTI", "JEFFREY", "PROP")
"""Every such name has one of these."""
_FAMILY = "BINOMIAL|BINOM|BINO|BIN|CLOPPER|WILSON|AGRESTI|JEFFREYS?|PROPORTION|PROP"
_LOWER = "LOWER|LOW|LO|LCL|LCB|LCI|LB|LL"
_UPPER = "UPPER|UPP|UP|HIGHER|HIGH|HI|UCL|UCB|UCI|UB|UL"
_INTERVAL = "CONFIDENCE|CONF|CI|CL|INTERVAL"
_LIMIT = "LIMITS?|LIM|BOUNDS?|SCORE"
_FILLER = "PEARSON|COULL|EXACT|MIDP|WALD|CP|CC|INT|FIT|ONE|TWO|SIDED|EX|L|U"
_WORDS = re.compile(f"(?:{_FAMILY}|{_INTERVAL}|{_LIMIT}|{_LOWER}|{_UPPER}|{_FILLER})+")
_PREFIX = re.compile("^(?:XLL|XL|UDF|FUNC|FN|MY|GET|CALCULATE|CALC|COMPUTE|FIND)+")
_LONGEST = 40


@lru_cache(maxsize=1024)
def is_limit_macro(name: str) -> bool:
    """Every word must be a known one, so BinomLowerTail and NegBinomLow do not count."""
    return any(map(_names_a_limit, _spellings(name)))


def _spellings(name: str) -> list[str]:
    """The letters of the name, also without a module or a vendor's prefix."""
    name = name.upper().rpartition("!")[2]
    if len(name) > _LONGEST or re.search("POIS|NEG|DIFF|RATIO", name) or _is_ours(name):
        return []
    endings = (name[gap.end() :] for gap in re.finditer("^|[._]", name))
    return [_PREFIX.sub("", re.sub("[^A-Z]", "", ending)) for ending in endings]


def _is_ours(name: str) -> bool:
    if not name.startswith(PREFIX):
        return False
    from xlbinom.worksheet.functions import FUNCTIONS

    return name in FUNCTIONS


def _names_a_limit(letters: str) -> bool:
    if not _WORDS.fullmatch(letters):
        return False
    if re.search("CLOPPER|AGRESTI", letters):
        return True
    # A histogram has bins, and a beam a proportional limit.
    if re.search("BINOM|WILSON|JEFFREY|EXACTBIN", letters):
        return bool(re.search(f"{_INTERVAL}|{_LIMIT}|{_LOWER}|{_UPPER}", letters))
    return bool(re.search("BIN|PROP", letters) and re.search("CONF|CI", letters))
