"""The numbers that a statistic is taken of: one sample, or two in pairs."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from xlbinom.numerics.rows import Floats
from xlbinom.spreadsheet.builtins.collecting import RangeOrValue, numbers_in
from xlbinom.spreadsheet.builtins.declaration import Stop, Unproven
from xlbinom.spreadsheet.ranges import CellType, Range
from xlbinom.spreadsheet.values import CellError


class Sample:
    """A range keeps its sample, so that a formula filled down sorts or sums it only once."""

    def __init__(self, numbers: Floats) -> None:
        self.numbers = numbers
        self.size = len(numbers)

    @cached_property
    def ordered(self) -> Floats:
        return np.sort(self.numbers)

    @cached_property
    def mean(self) -> float:
        return float(self.numbers.sum()) / self.size

    @cached_property
    def deviations(self) -> Floats:
        """Measured from a member first, so that equal numbers deviate by exactly 0."""
        shifted: Floats = self.numbers - self.numbers[0]
        return shifted - float(shifted.sum()) / self.size

    @cached_property
    def squares(self) -> float:
        return float(np.square(self.deviations).sum())

    def variance(self, lost: int = 1) -> float:
        """`lost` is the degrees of freedom spent on the mean: 0 for a whole population."""
        if self.size <= lost:
            raise Stop(CellError.DIV0)
        n, (total, raw) = self.size, self._sums
        if not 100 * self.squares > raw:
            return self.squares / (n - lost)
        # Where little cancels, these give the very bits that Excel stores.
        return (raw - total * total / n) / (n - 1) if lost else (n * raw - total * total) / (n * n)

    @cached_property
    def _sums(self) -> tuple[float, float]:
        """Of the numbers and of their squares, added in order."""
        return float(self.numbers.cumsum()[-1]), float(np.square(self.numbers).cumsum()[-1])


def sample_of(*arguments: RangeOrValue) -> Sample:
    if len(arguments) == 1 and isinstance(arguments[0], Range):
        return arguments[0].remembered(_sample)
    return _sample(*arguments)


def with_text_and_logicals(arguments: Sequence[RangeOrValue]) -> Sample:
    """As STDEVA and its like collect them: text in a range is 0, and TRUE is 1."""
    parts = []
    for argument in arguments:
        parts.append(sample_of(argument).numbers)
        if isinstance(argument, Range):
            others = (argument.kinds == CellType.TEXT) | (argument.kinds == CellType.LOGICAL)
            if argument.place is None and others.any():
                raise Unproven("text or logical values in an array")
            parts.append(argument.numbers[others])
    return Sample(np.concatenate(parts))


def table(argument: RangeOrValue) -> Range:
    if isinstance(argument, CellError):
        raise Stop(argument)
    if not isinstance(argument, Range):
        raise Unproven("a single value in place of a range")
    return argument


def paired(first: RangeOrValue, second: RangeOrValue) -> tuple[Sample, Sample]:
    """The places where both hold a number."""
    one, other = table(first), table(second)
    if _full_size(one) != _full_size(other):
        raise Stop(CellError.NA)
    if one.first_error and other.first_error and one.first_error != other.first_error:
        raise Unproven("different errors in its two ranges")
    samples = sample_of(one), sample_of(other)
    if samples[0].size == samples[1].size == one.kinds.size == other.kinds.size:
        return samples
    both = (one.kinds.ravel() == CellType.NUMBER) & (other.kinds.ravel() == CellType.NUMBER)
    return Sample(one.numbers.ravel()[both]), Sample(other.numbers.ravel()[both])


def _full_size(cells: Range) -> int:
    return (cells.height + cells.rows_left_out) * cells.width


def _sample(*arguments: RangeOrValue) -> Sample:
    for cells in arguments:
        if isinstance(cells, Range) and cells.rows_left_out and CellType.NUMBER in cells.kinds[-1]:
            raise Unproven("a million numbers worked out from a whole column")
    return Sample(numbers_in(arguments))
