"""The functions that a caller adds to Excel's own, as an add-in does."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from xlbinom.spreadsheet.operands import Column
from xlbinom.spreadsheet.values import CellError


class ErrorReason(NamedTuple):
    """Why an answer holds an error."""

    answer: int
    row: int
    """Within that answer, if it is an array."""
    error: CellError
    reason: str
    """Empty if the error is the proper answer, and nothing to report."""


class Answers(NamedTuple):
    values: Column
    refusals: list[ErrorReason]


@dataclass(frozen=True)
class Extras:
    find: Callable[[str], Callable[[Sequence[Column]], Answers] | None] = lambda name: None
    """The function of that name, if there is one. It takes a column for each argument, with ranges
    read whole, and answers for each row."""
    is_redefined: Callable[[str, str], bool] = lambda function, sheet: False
    """Whether, on this sheet, the workbook has a LAMBDA or a macro of its own by that name."""
