"""LINEST and its kin: least squares in any number of variables."""

import math

import numpy as np

from xlbinom.numerics.rows import Floats
from xlbinom.spreadsheet.builtins.collecting import RangeOrValue
from xlbinom.spreadsheet.builtins.declaration import Stop, Unproven
from xlbinom.spreadsheet.builtins.statistics.correlation import regression
from xlbinom.spreadsheet.builtins.statistics.samples import table
from xlbinom.spreadsheet.operands import Grid
from xlbinom.spreadsheet.ranges import CellType, Range
from xlbinom.spreadsheet.values import MISSING, Cell, CellError

_MOST_VARIABLES = 64
_WORST_CONDITION = 1e6
"""Excel drops a column that the others explain, by a rule that is not published."""


class Fit:
    """`x` has a row for each observation and a column for each variable."""

    def __init__(self, ys: Range, xs: Range | None, constant: bool, of_logs: bool) -> None:
        y = _numbers(ys)
        x = np.arange(1.0, y.size + 1).reshape(y.shape) if xs is None else _numbers(xs)
        self.shape, self.constant = y.shape, constant
        self.x = _observations(x, y.shape)
        if of_logs and y.min() <= 0:
            raise Stop(CellError.NUM)
        y = np.log(y.ravel()) if of_logs else y.ravel()
        size, self.variables = self.x.shape
        self.freedom = size - self.variables - constant
        if self.freedom < 0 or self.variables > _MOST_VARIABLES:
            raise Unproven("more variables than observations, or than 64")
        self.centre, self.level = self.x.mean(axis=0) * constant, float(y.mean()) * constant
        centred, self.y = self.x - self.centre, y - self.level
        lengths = np.linalg.norm(centred, axis=0)
        if not (lengths > 1e-9 * np.linalg.norm(self.x, axis=0)).all():
            raise Unproven("a variable that does not vary")
        left, singular, right = np.linalg.svd(centred / lengths, full_matrices=False)
        if singular[0] > _WORST_CONDITION * singular[-1]:
            raise Unproven("variables that are collinear, or nearly so")
        self.root = right.T / singular / lengths[:, None]
        """Times its transpose, it is the inverse of X'X."""
        self.slopes = self.root @ (left.T @ self.y)
        self.slopes += self.root @ (left.T @ (self.y - centred @ self.slopes))  # the last bits

    def at(self, x: Floats) -> Floats:
        fitted: Floats = self.level + (x - self.centre) @ self.slopes
        return fitted

    def coefficients(self) -> Floats:
        """The last variable's first, and the constant last."""
        return np.append(self.slopes[::-1], self.at(np.zeros(self.variables)))

    def statistics(self) -> list[Cell]:
        """The four rows under the coefficients."""
        fitted = (self.x - self.centre) @ self.slopes
        explained, left = float((fitted**2).sum()), float(((self.y - fitted) ** 2).sum())
        if not self.freedom or left <= 1e-18 * (explained + self.level**2):
            raise Unproven("the statistics of a perfect fit, which are rounding noise")
        error = math.sqrt(left / self.freedom)
        leverage = 1 / len(fitted) + float(((self.centre @ self.root) ** 2).sum())
        padding = [CellError.NA] * (self.variables - 1)
        cells: list[Cell] = (error * np.linalg.norm(self.root, axis=1))[::-1].tolist()
        cells.append(error * math.sqrt(leverage) if self.constant else CellError.NA)
        cells += [explained / (explained + left), error, *padding]
        cells += [explained / self.variables / error**2, float(self.freedom), *padding]
        return [*cells, explained, left, *padding]


def _declare(estimating: str, predicting: str, of_logs: bool) -> None:
    def restored(values: Floats) -> Floats:
        return np.exp(values) if of_logs else values

    @regression(estimating, "aabb")
    def estimate(
        ys: RangeOrValue,
        xs: RangeOrValue = MISSING,
        constant: bool | None = None,
        full: bool = False,
    ) -> Grid:
        fit = _fit(ys, xs, constant is not False, of_logs)
        cells = (restored(fit.coefficients()) + 0.0).tolist() + (fit.statistics() if full else [])
        if not all(math.isfinite(cell) for cell in cells if isinstance(cell, float)):
            raise OverflowError
        return Grid(cells, fit.variables + 1)

    @regression(predicting, "aaab")
    def predict(
        ys: RangeOrValue,
        xs: RangeOrValue = MISSING,
        new: RangeOrValue = MISSING,
        constant: bool | None = None,
    ) -> Floats:
        fit = _fit(ys, xs, constant is not False, of_logs)
        if new is MISSING:
            return restored(fit.at(fit.x)).reshape(fit.shape)
        x = np.array([[new]]) if isinstance(new, float) else _numbers(table(new))
        if fit.variables == 1:
            return restored(fit.at(x[..., None]))
        in_columns = fit.shape[1] == 1
        if x.shape[in_columns] != fit.variables:
            raise Stop(CellError.REF)
        return restored(fit.at(x)[:, None] if in_columns else fit.at(x.T))


_declare("LINEST", "TREND", of_logs=False)
_declare("LOGEST", "GROWTH", of_logs=True)


def _fit(ys: RangeOrValue, xs: RangeOrValue, constant: bool, of_logs: bool) -> Fit:
    """Kept with the ranges, since TREND asks for the same fit in every row."""
    known = table(ys).remembered(_last_fit)
    key = None if xs is MISSING else table(xs), constant, of_logs
    if key not in known:
        known.clear()
        known[key] = Fit(table(ys), *key)
    return known[key]


def _last_fit(_: Range) -> dict[object, Fit]:
    return {}


def _numbers(cells: Range) -> Floats:
    if cells.place is None and CellType.LOGICAL in cells.kinds:
        raise Unproven("an array of logical values")
    if (cells.kinds != CellType.NUMBER).any():
        if cells.kinds.size == 1 and cells.cell(0, 0) not in ("", None):
            raise Unproven("a single cell that holds no number")
        raise Stop(CellError.VALUE)
    return cells.numbers.copy()


def _observations(x: Floats, shape: tuple[int, ...]) -> Floats:
    if x.shape == shape:
        return x.reshape(-1, 1)
    if shape == (x.shape[0], 1):
        return x
    if shape == (1, x.shape[1]):
        return x.T
    if x.size == math.prod(shape):
        raise Unproven("ranges of one size in different shapes")
    raise Stop(CellError.REF)
