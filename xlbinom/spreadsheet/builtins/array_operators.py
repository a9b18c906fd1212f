"""Operators on whole arrays at once. Any cell that is out of the ordinary is left to OPERATORS."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from xlbinom.spreadsheet.builtins.operators import (
    CANCELLED,
    COMPARISONS,
    LARGEST,
    NEAR,
    OPERATORS,
    SMALLEST,
)
from xlbinom.spreadsheet.operands import Grid, Unknown, Value
from xlbinom.spreadsheet.ranges import CellType, Range, as_arrays
from xlbinom.spreadsheet.values import CellError

WORTH_NUMPY = 48
"""Fewer cells are done sooner one by one."""
CELL_TYPES = frozenset({float, str, bool, CellError, type(None)})

_Array: TypeAlias = NDArray[Any]
_EMPTY, _NUMBER, _TEXT, _LOGICAL, _ERROR = map(
    np.uint8, (CellType.EMPTY, CellType.NUMBER, CellType.TEXT, CellType.LOGICAL, CellType.ERROR)
)


def _closing(sign: int, left: _Array, right: _Array) -> _Array:
    total = left + sign * right
    return np.where(abs(total) < abs(left) * CANCELLED, 0.0, total)


# By sign and count of operands. NumPy's powers are not always rounded as the C library's are.
_ARITHMETIC: dict[tuple[str, int], Callable[..., _Array]] = {
    ("+", 2): np.add,
    ("-", 2): np.subtract,
    ("-", 1): np.negative,
    ("*", 2): np.multiply,
    ("/", 2): np.divide,
    ("%", 1): lambda numbers: numbers / 100,
    ("closing +", 2): partial(_closing, 1),
    ("closing -", 2): partial(_closing, -1),
}


def as_grid(cells: Range) -> Grid:
    """The range's values, with the arrays that the view already has of them."""
    if (cells.kinds == _NUMBER).all():
        return Grid.of(cells.numbers.copy(), cells.rows_left_out > 0)
    grid = Grid(cells.cells, cells.width, open_ended=cells.rows_left_out > 0)
    grid.derived["arrays"] = cells.kinds, cells.numbers
    return grid


def on_arrays(sign: str, operands: Sequence[Value]) -> Grid | Unknown | None:
    """None unless the operator has a quick way, and the arrays fit each other."""
    grids = [operand for operand in operands if isinstance(operand, Grid)]
    height, width = max(grid.height for grid in grids), max(grid.width for grid in grids)
    if (
        height * width < WORTH_NUMPY
        or not (sign in COMPARISONS or (sign, len(operands)) in _ARITHMETIC)
        or not all(isinstance(value, Grid) or type(value) in CELL_TYPES for value in operands)
        or any(grid.height not in (1, height) or grid.width not in (1, width) for grid in grids)
    ):
        return None
    with np.errstate(all="ignore"):
        results, odd = (_compared if sign in COMPARISONS else _computed)(sign, *operands)
    open_ended = any(grid.open_ended for grid in grids)
    if not odd.any():
        return Grid.of(results, open_ended)
    if sign == "/" and (grid := _divided_by_zero(operands, results, odd, open_ended)):
        return grid
    cells, places = results.ravel().tolist(), np.flatnonzero(np.broadcast_to(odd, results.shape))
    columns = [_picked(operand, places, width) for operand in operands]
    for place, value in zip(places.tolist(), map(OPERATORS[sign], *columns), strict=True):
        if isinstance(value, Unknown):
            return value
        cells[place] = value
    return Grid(cells, width, open_ended)


def _divided_by_zero(
    operands: Sequence[Value], results: _Array, odd: _Array, open_ended: bool
) -> Grid | None:
    """If that is all that is odd, as where hours/(lots=A2) leaves out most of a range."""
    (top_kinds, _), (kinds, divisors) = map(_arrays, operands)
    unfit = any(np.any((each == _TEXT) | (each == _ERROR)) for each in (top_kinds, kinds))
    if unfit or (odd != (divisors == 0)).any():
        return None
    cells = np.full(results.shape, None)
    cells.fill(CellError.DIV0)
    cells[~odd] = results[~odd]
    grid = Grid(cells.ravel().tolist(), results.shape[1], open_ended)
    grid.derived["arrays"] = np.where(odd, _ERROR, _NUMBER), np.where(odd, 0.0, results)
    return grid


def _computed(sign: str, *operands: Value) -> tuple[_Array, _Array]:
    """The results, and where they cannot be relied on."""
    parts = list(map(_arrays, operands))
    results = _ARITHMETIC[sign, len(operands)](*(numbers for _, numbers in parts)) + 0.0
    odd = np.zeros(results.shape, bool)
    if sign != "-" or len(operands) > 1:
        size = abs(results)
        odd = ~(size <= LARGEST) | ((size < SMALLEST) & (size > 0))
    for kinds, _ in parts:
        if (unfit := (kinds == _TEXT) | (kinds == _ERROR)).any():
            odd |= unfit
    return results, odd


def _compared(sign: str, left: Value, right: Value) -> tuple[_Array, _Array]:
    holds = COMPARISONS[sign]
    (left_kinds, a), (right_kinds, b) = _arrays(left), _arrays(right)
    # An empty cell takes the other's kind, and the kinds are numbered in the order of sorting.
    first = left_kinds + (left_kinds == _EMPTY) * right_kinds
    second = right_kinds + (right_kinds == _EMPTY) * left_kinds
    alike, results = first == second, holds(a, b)
    if not alike.all():
        results = (alike & results) | (~alike & holds(first, second))
    odd = (first == _ERROR) | (second == _ERROR)
    texts = alike & (first == _TEXT)
    if sign in ("=", "<>") and str in (type(left), type(right)):
        text, grid = (left, right) if isinstance(left, str) else (right, left)
        index, codes = _text_codes(cast(Grid, grid))
        same = holds(codes, index.get(str(text).lower(), -1))
        return (texts & same) | (~texts & results), odd
    gap = abs(a - b)
    near = (gap > 0) & (gap <= 2 * NEAR * abs(a if a.size < b.size else b))
    return results, near | odd | texts if odd.any() or texts.any() else near


def _arrays(operand: Any) -> tuple[Any, _Array]:
    """Kinds and numbers, in shapes that broadcast to the operand's."""
    if not isinstance(operand, Grid):
        return as_arrays([operand])
    if operand.packed is not None:
        kind = _LOGICAL if operand.packed.dtype == bool else _NUMBER
        return kind, operand.packed.astype(float, copy=False)
    if "arrays" not in operand.derived:
        operand.derived["arrays"] = [a.reshape(-1, operand.width) for a in as_arrays(operand.cells)]
    kinds, numbers = operand.derived["arrays"]
    return kinds, numbers


def _text_codes(grid: Grid) -> tuple[dict[str, int], _Array]:
    """A number for each text, whatever its case, and each cell's. What is no text counts as ""."""
    if "texts" not in grid.derived:
        index: dict[str, int] = {}
        code_of = {
            cell: index.setdefault(cell.lower() if isinstance(cell, str) else "", len(index))
            for cell in set(grid.cells)
        }
        codes = np.fromiter(map(code_of.__getitem__, grid.cells), np.int32, len(grid.cells))
        grid.derived["texts"] = index, codes.reshape(-1, grid.width)
    return cast(tuple[dict[str, int], _Array], grid.derived["texts"])


def _picked(operand: Value, places: _Array, width: int) -> Sequence[Value]:
    if not isinstance(operand, Grid):
        return [operand] * len(places)
    own = places // width % operand.height * operand.width + places % width % operand.width
    return list(map(operand.cells.__getitem__, own.tolist()))
