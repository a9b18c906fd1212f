"""The rules for what one cell may hold as an argument, and shows as a result."""

import math
from typing import NamedTuple

from xlbinom.spreadsheet.values import MISSING, Cell, CellError, Missing, is_blank, show
from xlbinom.stats.errors import InputError, NoSolutionError, UnreadableError
from xlbinom.worksheet.arguments import Argument, Gap, Kind
from xlbinom.worksheet.declaration import Function
from xlbinom.worksheet.typed_numbers import read_number

_LONGEST_QUOTE = 40


class Refusal(NamedTuple):
    error: CellError
    reason: str


def read_cell(argument: Argument, cell: Cell | Missing) -> float | str | Refusal | None:
    """The value that a cell gives an argument. None is a prior or a lot size left out."""
    name = argument.name
    if argument.gap is Gap.NO_VALUE and _is_gap(cell):
        return math.nan
    if isinstance(cell, CellError):
        return Refusal(cell, f"{name} is {cell.value}: mend the cell that it comes from")
    if cell is MISSING:
        return argument.default if argument.optional else _unreadable(f"{name} is missing")
    if is_blank(cell):
        if argument.gap is Gap.DEFAULT:
            return argument.default
        return _unreadable(
            f"{name} is an empty cell{argument.empty_hint and ': '}{argument.empty_hint}"
        )
    if argument.kind is Kind.WORD:
        if isinstance(cell, str):
            return cell
        example = f', such as "{argument.default}"' * argument.optional
        return _unreadable(f"{name} is {show(cell)}: give a name in quotes{example}")
    if argument.kind is Kind.PERCENT and isinstance(cell, str) and cell.strip().endswith("%"):
        number = _read_text(name, cell.strip()[:-1])
        return number if isinstance(number, Refusal) else f"{number!r}%"
    if isinstance(cell, bool) or cell is None:
        return _unreadable(f"{name} is {show(cell)}, which is not a number")
    if isinstance(cell, str):
        return _read_text(name, cell)
    return float(cell) if math.isfinite(cell) else Refusal(CellError.NUM, f"{name} is {cell}")


def number_cell(function: Function, result: float) -> Cell:
    """What a cell shows for a number. An error here is the answer, and no refusal."""
    if math.isfinite(result):
        return result
    return function.no_value if math.isnan(result) else CellError.NUM


def error_for(refusal: InputError) -> CellError:
    """The Excel error that stands for a refusal by the statistics."""
    if isinstance(refusal, UnreadableError):
        return CellError.VALUE
    return CellError.NA if isinstance(refusal, NoSolutionError) else CellError.NUM


def _is_gap(cell: Cell | Missing) -> bool:
    """MIL-STD-105E prints # where a stage cannot accept."""
    return (
        cell is CellError.NA
        or cell is None
        or (isinstance(cell, str) and cell.strip() in ("", "#"))
    )


def _read_text(name: str, text: str) -> float | Refusal:
    try:
        return read_number(text)
    except ValueError as fault:
        quoted = text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "..."
        return _unreadable(f'{name} is the text "{quoted}", which is {fault}')


def _unreadable(reason: str) -> Refusal:
    return Refusal(CellError.VALUE, reason)
