"""What the copies of a formula have in common, wherever on a sheet they were pasted.

=BETAINV(0.05,B1,B2-B1+1) in B4 and =BETAINV(0.05,F1,F2-F1+1) in F4 have one pattern.
"""

import re
from bisect import bisect_left
from collections.abc import Hashable

from xlbinom.spreadsheet.formula.address import Area, column_number
from xlbinom.spreadsheet.formula.tokens import COORDINATE, TOKEN

# Recognition asks on which side of these a probability or a z lies.
_EDGES = (0, 0.2, 0.5 - 1e-12, 0.5, 0.75, 0.9, 1, 4.5)
_LEAST_ORDINARY_COUNT = 4


def relative(text: str, area: Area) -> str:
    """The formula, with each coordinate that moves written as a distance."""

    def distance(coordinate: re.Match[str]) -> str:
        dollar, letters, digits = coordinate.groups()
        if dollar:
            return coordinate[0]
        return f"[{column_number(letters) - area.left if letters else int(digits) - area.top}]"

    return TOKEN.sub(lambda t: COORDINATE.sub(distance, t[0]) if t["area"] else t[0], text)


def kind_of(value: object) -> Hashable:
    if type(value) is not float:
        return type(value).__name__
    if value.is_integer():
        return max(-1, min(value, _LEAST_ORDINARY_COUNT))
    return str(bisect_left(_EDGES, value))
