"""A range or an array as a function sees it: as cells, or as NumPy arrays, each made on demand."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, Protocol, TypeAlias, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from xlbinom.numerics.rows import Floats
from xlbinom.spreadsheet.formula.address import LAST_ROW, Area
from xlbinom.spreadsheet.operands import Grid, Region
from xlbinom.spreadsheet.values import Cell, CellError
from xlbinom.spreadsheet.workbook.sheet import Cells, Sheet

Kinds: TypeAlias = NDArray[np.uint8]
_Built = TypeVar("_Built")
_FOLDS_KEPT = 32


class CellType:
    """Not an IntEnum, which NumPy is several times slower to compare with."""

    EMPTY = 0
    NUMBER = 1
    TEXT = 2
    LOGICAL = 3
    ERROR = 4


_KIND_OF = {
    type(None): CellType.EMPTY,
    float: CellType.NUMBER,
    str: CellType.TEXT,
    bool: CellType.LOGICAL,
    CellError: CellType.ERROR,
}


def as_arrays(cells: Sequence[Cell]) -> tuple[Kinds, Floats]:
    """Each cell's kind and number. TRUE is 1, and all else that is no number is 0."""
    kinds = np.frombuffer(bytearray(map(_KIND_OF.__getitem__, map(type, cells))), np.uint8)
    if (kinds == CellType.NUMBER).all():
        return kinds, np.array(cells, float)
    return kinds, np.array([c if isinstance(c, float | bool) else 0.0 for c in cells], float)


class Store(Protocol):
    """Where a range's cells are kept, with what has been worked out about them."""

    cells: dict[Sheet, Cells]
    folds: dict[Sheet, dict[object, tuple[Area, Any]]]

    def clipped(self, region: Region) -> Region: ...

    def arrays(self, region: Region) -> tuple[Kinds, Floats]: ...

    def note_copy(self, cells: "Range", size: int) -> None: ...


class Range:
    """Its arrays are `height` by `width`, and may be the view's own: never write to them."""

    def __init__(self, view: Store, source: Region | Grid) -> None:
        self._view, self._held = view, source
        self.place: Region | None = None
        """The cells that it refers to; None for an array."""
        if isinstance(source, Grid):
            self.height, self.width, whole = source.height, source.width, source.open_ended
        else:
            top, left, bottom, right = source.area
            self.place, self.height, self.width = source, bottom - top + 1, right - left + 1
            if whole := self.height == LAST_ROW:
                self._held = view.clipped(source)
                self.height = self._held.area.height
        self.rows_left_out = LAST_ROW - self.height if whole else 0
        """A whole column is cut short. Each of the rows left out is like the last one here."""
        self._remembered: dict[object, Any] = {}

    @cached_property
    def cells(self) -> list[Cell]:
        """Row by row."""
        held = self._held
        if isinstance(held, Grid):
            return held.cells
        self._view.note_copy(self, held.area.size)
        return self._view.cells[held.sheet].within(held.area)

    @property
    def kinds(self) -> Kinds:
        return self._arrays[0]

    @property
    def numbers(self) -> Floats:
        return self._arrays[1]

    def cell(self, down: int, across: int) -> Cell:
        """Counting from 0."""
        if isinstance(self._held, Grid):
            return self._held.cells[down * self.width + across]
        sheet, area = self._held
        return self._view.cells[sheet].get(area.top + down, area.left + across)

    @cached_property
    def first_error(self) -> CellError | None:
        errors = np.flatnonzero(self.kinds == CellType.ERROR)
        return (
            cast(CellError, self.cell(*divmod(int(errors[0]), self.width))) if errors.size else None
        )

    def remembered(self, build: Callable[["Range"], _Built]) -> _Built:
        """What `build` makes of it, such as an index; kept until its cells may have changed."""
        if build not in self._remembered:
            if self.place:
                self._view.note_copy(self, max(self.height, self.width))
            self._remembered[build] = build(self)
        return cast(_Built, self._remembered[build])

    def forget(self) -> None:
        """Let go of all that can be made again."""
        self._remembered = {}
        for name in ("cells", "_arrays"):
            vars(self).pop(name, None)

    def folded(self, start: _Built, step: Callable[[_Built, "Range"], _Built]) -> _Built:
        """`step(start, self)`. A range that grows at its end gives `step` only its new cells."""
        if not isinstance(self._held, Region):
            return step(start, self)
        sheet, area = self._held
        down = area.height > 1
        folds, key = self._view.folds[sheet], (step, area.top, area.left, down and area.right)
        done, result = folds.pop(key, (None, start))
        if done is None or done.size > area.size:
            result = step(start, Range(self._view, self._held))
        elif done != area:
            rest = (
                area._replace(top=done.bottom + 1) if down else area._replace(left=done.right + 1)
            )
            result = step(result, Range(self._view, Region(sheet, rest)))
        folds[key] = area, result
        if len(folds) > _FOLDS_KEPT:
            del folds[next(iter(folds))]
        return cast(_Built, result)

    @cached_property
    def _arrays(self) -> tuple[Kinds, Floats]:
        if isinstance(self._held, Region):
            if self.width > 1:
                self._view.note_copy(self, self._held.area.size)
            return self._view.arrays(self._held)
        if (packed := self._held.packed) is not None:
            kind = CellType.LOGICAL if packed.dtype == bool else CellType.NUMBER
            return np.full(packed.shape, kind, np.uint8), packed.astype(float, copy=False)
        kinds, numbers = self._held.derived.get("arrays") or as_arrays(self.cells)
        return kinds.reshape(-1, self.width), numbers.reshape(-1, self.width)
