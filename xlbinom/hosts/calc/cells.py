"""Between the values that Calc passes and takes, and the worksheet layer's.

Calc passes a reference to one empty cell as 0, unless the argument is declared as text. So required
counts and shares come as text, spelled to 15 digits. Optional ones cannot be declared so.
"""

import re
import struct
from collections.abc import Sequence
from typing import Any, TypeAlias

from xlbinom.spreadsheet.formula.address import LAST_ROW
from xlbinom.spreadsheet.values import MISSING, Cell, CellError, Input, WholeColumns
from xlbinom.stats.bounds.methods import BY_SPELLING, plain_spelling
from xlbinom.worksheet.arguments import ANY_NUMBER, POSITIVE, PRIOR_SHAPE, Argument, Kind
from xlbinom.worksheet.call import call
from xlbinom.worksheet.declaration import Function
from xlbinom.worksheet.why import function_meant, why

CalcRows: TypeAlias = tuple[tuple[float | str, ...], ...]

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
_DECIMAL = re.compile(r"-?\d+[.,]\d*[1-9]", re.ASCII)
_PLAIN_NUMBER = re.compile(r"\d{1,15}|0\.\d+", re.ASCII)


def comes_as_text(argument: Argument) -> bool:
    """An amount needs all its digits, and "1.125" would be ambiguous as text."""
    return not argument.optional and argument.domain not in (POSITIVE, ANY_NUMBER)


def answer(function: Function, given: Sequence[Any]) -> CalcRows:
    meant = function_meant(given[0]) if function.compute is why else None
    if isinstance(meant, Function):
        count = len(meant.arguments)
        first = given[1] if count and comes_as_text(meant.arguments[0]) else _amounts(given[1])
        inputs = [meant.name, *_inputs(meant, [first, *given[2 : count + 1]])]
        inputs += [MISSING if extra is None else "" for extra in given[count + 1 :]]
    else:
        inputs = _inputs(function, given)
    return to_calc(call(function, inputs).rows)


def to_calc(rows: Sequence[Sequence[Cell]]) -> CalcRows:
    return tuple(tuple(map(_to_value, row)) for row in rows)


def _inputs(function: Function, given: Sequence[Any]) -> list[Input]:
    inputs = [_to_input(*each) for each in zip(function.arguments, given, strict=False)]
    if 0 not in inputs:
        return inputs
    pairs = list(zip(function.arguments, inputs, strict=False))
    takes_no_prior = any(argument.names_a_method and _takes_no_prior(x) for argument, x in pairs)
    return [None if x == 0 and _is_empty(argument, takes_no_prior) else x for argument, x in pairs]


def _is_empty(argument: Argument, takes_no_prior: bool) -> bool:
    """Whether a 0 is taken for an empty cell, which is so only where it can give no wrong number.

    With a method that takes a prior, 0 stays, and is refused: it could be Haldane's prior.
    """
    if argument.domain is PRIOR_SHAPE:
        return takes_no_prior
    if argument.optional:
        return argument.kind in (Kind.WORD, Kind.TEXTS)
    return argument.kind is Kind.AMOUNT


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
    read = _to_number if argument.domain and comes_as_text(argument) else _to_cell
    if len(given) == len(given[0]) == 1 and not argument.is_range:
        return read(given[0][0])
    if len(given) < LAST_ROW:
        return [list(map(read, row)) for row in given]
    empty = ("",) * len(given[0])
    depth = next((row for row in range(len(given), 0, -1) if given[row - 1] != empty), 1)
    return WholeColumns([list(map(read, row)) for row in given[:depth]])


def _amounts(texts: Sequence[Sequence[str]]) -> tuple[tuple[float | str, ...], ...]:
    """BINOM_WHY's first argument comes as text, whatever the function that it is about."""
    return tuple(
        tuple(float(text.replace(",", ".")) if _DECIMAL.fullmatch(text) else text for text in row)
        for row in texts
    )


def _to_number(value: float | str | None) -> Cell:
    """The usual numbers are read here, which is quicker than by the rules for typed text."""
    is_plain = isinstance(value, str) and _PLAIN_NUMBER.fullmatch(value)
    return float(value) if value and is_plain else _to_cell(value)


def _to_cell(value: float | str | None) -> Cell:
    if isinstance(value, str):
        return value or None
    if value == value:
        return value
    code = struct.unpack("<Q", struct.pack("<d", value))[0] & 0xFFFF
    return next((error for error in _CODES if _CODES[error] == code), CellError.VALUE)


def _to_value(cell: Cell) -> float | str:
    if isinstance(cell, CellError):
        return _ERRORS[cell]
    return cell if isinstance(cell, str) else "" if cell is None else float(cell)
