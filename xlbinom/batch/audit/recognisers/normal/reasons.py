"""What is said of a normal limit.

=E5-1.96*SQRT(E5*(1-E5)/B2) is called Wald's limit, and flagged as rough.
"""

from xlbinom.batch.audit.recognisers.recognition import Recognition
from xlbinom.batch.audit.slips import Slip

WALD = Slip(
    "Wald", "it is Wald's normal approximation, which is too narrow, most of all with few events"
)
CORRECTED = Slip(WALD.name, f"{WALD}, even with its continuity correction")
PLUS_FOUR = Slip(
    "plus-four", "it is the plus-four approximation: Wald's, with 2 added to r and 4 to n"
)
UNKNOWN = Slip(
    "normal approximation",
    "it is a normal approximation, but neither Wilson's nor another that xlbinom knows",
)
NOT_WHOLE = Slip("fractional count", "its share times n is not whole; give it the count itself")
NOT_CLIPPED = Slip("not clipped", "it can go below 0 or above 1, where ours stops")
NOT_PROVEN = Slip("special case", "a rounded step or a special case makes it differ from ours")
WITHHELD = Slip(NOT_PROVEN.name, "a helper withholds some counts, for which ours gives a number")
ROUNDED_Z = Slip("rounded z", "its typed z and z^2 are rounded, so ours differs in later digits")
TYPED_APART = Slip(ROUNDED_Z.name, "z and z^2 are typed in separate cells, which can fall apart")


def with_its_end(found: Recognition, upper: bool) -> Recognition:
    end, bound = ("n", 1) if upper else (0, 0)
    caveat = f"the corrected formula does not hold at r={end}, where the bound is {bound}"
    about = found.about if found.is_slip else f"{found.about}; {caveat}"
    return found._replace(about=about, caveat=caveat)


def mistype(*slips: str) -> Slip:
    return Slip("mistyped Wilson", f"it is a mistyped Wilson limit: {', '.join(slips)}")
