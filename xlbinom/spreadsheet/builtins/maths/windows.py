"""A filled-down formula's ranges, growing, sliding or fixed, as windows on one line of cells."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlbinom.numerics.rows import Flags, Floats
from xlbinom.spreadsheet.formula.address import Area
from xlbinom.spreadsheet.operands import Region, Value
from xlbinom.spreadsheet.ranges import CellType, Kinds, Range
from xlbinom.spreadsheet.view import View

Indexes: TypeAlias = NDArray[np.intp]
Reduction: TypeAlias = Callable[[Sequence["Windows"]], Floats]
"""A result for each row from the windows of each argument; NaN where it needs a closer look."""

_MOST_CELLS = 30_000_000


@dataclass
class Windows:
    """One argument: each row reads from its start to its stop in one long line of cells."""

    kinds: Kinds
    numbers: Floats
    starts: Indexes
    stops: Indexes
    width: int = 1
    """How many cells of the line belong to one row of the sheet."""

    def count(self, wanted: Flags) -> Indexes:
        starts, stops = self._among(wanted)
        return stops - starts

    def only_numbers(self) -> tuple[Floats, Indexes, Indexes]:
        wanted = self.kinds == CellType.NUMBER
        return self.numbers if wanted.all() else self.numbers[wanted], *self._among(wanted)

    def _among(self, wanted: Flags) -> tuple[Indexes, Indexes]:
        if wanted.all():
            return self.starts, self.stops
        places = np.flatnonzero(wanted)
        return np.searchsorted(places, self.starts), np.searchsorted(places, self.stops)


def reduced(
    reduction: Reduction,
    view: View,
    columns: Sequence[Sequence[Any]],
    left_out: Callable[[Region, Kinds], Flags] | None = None,
) -> list[Value] | None:
    """As `Builtin.at_once`. `left_out` marks the cells that are to count as empty."""
    count = max(map(len, columns))
    if odd := {row for column in columns for row in _odd_rows(column)}:
        rows = [row for row in range(count) if row not in odd]
        usual = [c if len(c) == 1 else [c[row] for row in rows] for c in columns]
        quick = reduced(reduction, view, usual, left_out) if rows else None
        return list(map(dict(zip(rows, quick or (), strict=False)).get, range(count)))
    found = [_windows(view, column, left_out) for column in columns]
    arguments = [windows for windows in found if windows]
    if len(arguments) < len(found):
        return None
    return list(np.broadcast_to(reduction(arguments) + 0.0, count).tolist())


def _odd_rows(column: Sequence[Any]) -> list[int]:
    """Such as the first rows of a window from OFFSET, which are errors."""
    types = set(map(type, column))
    usual = Range if Range in types else float
    return [row for row, v in enumerate(column) if type(v) is not usual] if len(types) > 1 else []


def _windows(
    view: View, column: Sequence[Any], left_out: Callable[[Region, Kinds], Flags] | None
) -> Windows | None:
    types = set(map(type, column))
    if types == {float} and not left_out:
        starts = np.arange(len(column))
        return Windows(
            np.full(len(column), CellType.NUMBER, np.uint8), np.array(column), starts, starts + 1
        )
    places = [cells.place for cells in column] if types == {Range} else [None]
    if None in places:
        return None
    sheets, areas = zip(*places, strict=True)
    tops, lefts, bottoms, rights = zip(*areas, strict=True)
    if len({*sheets}) > 1 or len({*lefts}) > 1 or len({*rights}) > 1:
        return None
    top, left, used = min(tops), lefts[0], view.cells[sheets[0]]
    bottom = min(max(bottoms), max(top, used.depth))
    right = min(rights[0], max([left, *used.columns])) if rights[0] > left else left
    hull = Region(sheets[0], Area(top, left, bottom, right))
    if hull.area.size > _MOST_CELLS:
        return None
    kinds, numbers = view.arrays(hull)
    if left_out:
        kinds = np.where(left_out(hull, kinds), np.uint8(CellType.EMPTY), kinds)
    starts, stops = np.array(tops) - top, np.array(bottoms) - top + 1
    starts, stops = (np.minimum(end * hull.area.width, kinds.size) for end in (starts, stops))
    return Windows(kinds.ravel(), numbers.ravel(), starts, stops, hull.area.width)
