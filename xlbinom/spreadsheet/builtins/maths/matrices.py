"""Products, inverses and determinants."""

import numpy as np

from xlbinom.numerics.rows import Floats
from xlbinom.spreadsheet.builtins.collecting import RangeOrValue
from xlbinom.spreadsheet.builtins.declaration import Family, Stop, Unproven
from xlbinom.spreadsheet.builtins.maths.scalars import whole
from xlbinom.spreadsheet.builtins.maths.tally import total_of
from xlbinom.spreadsheet.operands import MOST_ARRAY_CELLS, TOO_LARGE, Unknown
from xlbinom.spreadsheet.ranges import CellType, Range
from xlbinom.spreadsheet.values import CellError

family = Family("Matrices")

_MOST_PRODUCTS = 500_000_000
_LARGEST_SQUARE = 500
_WORST_CONDITION = 1e7
"""Past this, the method of elimination shows in the ninth digit."""


def _matrix(argument: RangeOrValue) -> Floats:
    if isinstance(argument, float):
        return np.array([[argument]])
    if not isinstance(argument, Range):
        if isinstance(argument, str | bool):
            raise Unproven("a single value that is not a number")
        raise Stop(argument if isinstance(argument, CellError) else CellError.VALUE)
    others = np.flatnonzero(argument.kinds != CellType.NUMBER)
    if others.size:
        first = argument.cell(*divmod(int(others[0]), argument.width))
        raise Stop(first if isinstance(first, CellError) else CellError.VALUE)
    return argument.numbers


def _square(argument: RangeOrValue) -> Floats:
    matrix = _matrix(argument)
    if matrix.shape[0] != matrix.shape[1]:
        raise Stop(CellError.VALUE)
    if len(matrix) > _LARGEST_SQUARE:
        raise Unproven(f"a matrix of more than {_LARGEST_SQUARE} rows")
    return matrix


def _is_regular(matrix: Floats) -> bool:
    """Rounding decides what Excel makes of a singular matrix, unless a whole line is zero."""
    if not (matrix.any(axis=0).all() and matrix.any(axis=1).all()):
        return False
    scaled = matrix / abs(matrix).max(axis=1, keepdims=True)
    if not np.linalg.cond(scaled / abs(scaled).max(axis=0)) < _WORST_CONDITION:
        raise Unproven("a matrix that is singular, or nearly so")
    return True


@family("MMULT", "aa")
def matrix_product(first: RangeOrValue, second: RangeOrValue) -> Floats | CellError | Unknown:
    """Each sum is taken in order, which a BLAS would not do."""
    left, right = _matrix(first), _matrix(second)
    if left.shape[1] != len(right):
        return CellError.VALUE
    size = len(left) * right.shape[1]
    if size > MOST_ARRAY_CELLS:
        return TOO_LARGE
    if size * len(right) > _MOST_PRODUCTS:
        raise Unproven("such large matrices")
    if size < len(right):
        return np.array([[total_of(row * column) for column in right.T] for row in left])
    product = np.zeros((len(left), right.shape[1]))
    for column, row in zip(left.T, right, strict=True):
        product += column[:, None] * row
    return product


@family("MINVERSE", "a")
def inverse(argument: RangeOrValue) -> Floats | CellError:
    matrix = _square(argument)
    return np.asarray(np.linalg.inv(matrix), float) if _is_regular(matrix) else CellError.NUM


@family("MDETERM", "a")
def determinant(argument: RangeOrValue) -> float:
    rest, result = _square(argument).copy(), 1.0
    if not _is_regular(rest):
        return 0.0
    # NumPy's goes through logarithms, and so misses even the determinant of a diagonal.
    while rest.size:
        if pivot := int(abs(rest[:, 0]).argmax()):
            rest[[0, pivot]], result = rest[[pivot, 0]], -result
        result *= rest[0, 0]
        rest = rest[1:, 1:] - np.outer(rest[1:, 0] / rest[0, 0], rest[0, 1:])
    return result


@family("MUNIT", "n")
def identity(size: float) -> Floats | CellError | Unknown:
    if size < 1:
        return CellError.VALUE
    return np.identity(whole(size)) if size * size <= MOST_ARRAY_CELLS else TOO_LARGE
