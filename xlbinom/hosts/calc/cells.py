"""Between the values that Calc passes and takes, and the worksheet layer's.

Calc passes a reference to one empty cell as 0, unless the argument is declared as text. So required
arguments come as text, with numbers spelled to 15 digits. An optional one cannot be declared so.
"""

import re
import struct
from collections.abc import Sequence
from typing import Any, TypeAlias

from xlbinom.spreadsheet.formula.address import LAST_ROW
from xlbinom.spreadsheet.values import MISSING, Cell, CellError, Input, WholeColumns
from xlbinom.stats.bounds.methods import BY_SPELLING, plain_spelling
from xlbinom.worksheet.call import call
from xlbinom.worksheet.declaration import Argument, Function, Kind

Rows: TypeAlias = tuple[tuple[float | str, ...], ...]

_CODES = {
    CellError.NUM: 503,
    CellError.VALUE: 519,
    CellError.NULL: 521,
    CellError.REF: 524,
    CellError.NAME: 525,
    CellError.DIV0: 532,
    CellError.NA: 0x7FFF,
}
# Calc keeps an error as a NaN whose low bits are its code.
_ERRORS: dict[CellError, float] = {
    error: struct.unpack("<d", struct.pack("<Q", 0x7FF8 << 48 | _CODES[error.as_stored]))[0]
    for error in CellError
}
_PLAIN_NUMBER = re.compile(r"\d{1,15}|0\.\d+", re.ASCII)


def comes_as_text(argument: Argument) -> bool:
    return not argument.optional


def answer(function: Function, given: Sequence[Any]) -> Rows:
    inputs = [_to_input(*each) for each in zip(function.arguments, given, strict=False)]
    return to_calc(call(function, _with_empty_cells(function, inputs)).rows)


def to_calc(rows: Sequence[Sequence[Cell]]) -> Rows:
    return tuple(tuple(map(_to_value, row)) for row in rows)


def _with_empty_cells(function: Function, inputs: list[Input]) -> list[Input]:
    """A 0 is an empty cell where a 0 could not be meant: a method, or a prior that none takes.

    With a method that takes a prior, 0 stays, and is refused: it could be Haldane's prior.
    """
    if 0 not in inputs:
        return inputs
    kinds = [argument.kind for argument in function.arguments]
    unused = {Kind.METHOD}
    if Kind.METHOD in kinds and _takes_no_prior(inputs[kinds.index(Kind.METHOD)]):
        unused.add(Kind.PRIOR)
    return [None if kind in unused and x == 0 else x for kind, x in zip(kinds, inputs, strict=True)]


def _takes_no_prior(method: Input) -> bool:
    if not isinstance(method, str):
        return method is MISSING or method in (0, None)
    found = BY_SPELLING.get(plain_spelling(method))
    return found is None or not found.takes_prior


def _to_input(argument: Argument, given: Any) -> Input:
    if given is None:
        return MISSING
    if not isinstance(given, tuple):
        return _to_cell(given)
    if len(given) == len(given[0]) == 1 and argument.kind is not Kind.RANGE:
        return _to_cell(given[0][0])
    if len(given) < LAST_ROW:
        return [list(map(_to_cell, row)) for row in given]
    empty = ("",) * len(given[0])
    depth = next((row for row in range(len(given), 0, -1) if given[row - 1] != empty), 1)
    return WholeColumns([list(map(_to_cell, row)) for row in given[:depth]])


def _to_cell(value: float | str | None) -> Cell:
    if isinstance(value, str):
        return float(value) if _PLAIN_NUMBER.fullmatch(value) else value or None
    if value == value:
        return value
    code = struct.unpack("<Q", struct.pack("<d", value))[0] & 0xFFFF
    return next((error for error in _CODES if _CODES[error] == code), CellError.VALUE)


def _to_value(cell: Cell) -> float | str:
    if isinstance(cell, CellError):
        return _ERRORS[cell]
    return cell if isinstance(cell, str) else "" if cell is None else float(cell)
