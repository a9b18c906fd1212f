"""MAP and its like, which call a LAMBDA for each part of an array."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, cast

from xlbinom.spreadsheet.builtins.declaration import WRONG_COUNT
from xlbinom.spreadsheet.evaluator.lifting import gathered
from xlbinom.spreadsheet.formula.address import Area
from xlbinom.spreadsheet.operands import Column, Grid, Region, Unknown, Value, as_number
from xlbinom.spreadsheet.values import MISSING

MOST_CALLS = 1_000_000
_CALLS_AT_ONCE = 128
_TOO_MANY = Unknown(f"it calls a LAMBDA more than {MOST_CALLS:,} times")


class Lambda(NamedTuple):
    parameters: int
    call: Callable[[Sequence[Column]], Column]
    """Takes a column for each parameter, and gives values with any cells read."""

    def over(self, columns: Sequence[Column], width: int) -> Value:
        results: list[Value] = []
        for start in range(0, len(columns[0]), _CALLS_AT_ONCE):
            part = [column[start : start + _CALLS_AT_ONCE] for column in columns]
            values = self.call(part)
            some = gathered(list(values) * (len(part[0]) // len(values)), 1)
            if isinstance(some, Unknown):
                return some
            results += some.cells
        return gathered(results, width)


def iterate(name: str, function: Lambda, given: Column) -> Value:
    compute, arguments, parameters = ITERATORS[name]
    if (len(given), function.parameters) != (arguments or len(given), parameters or len(given)):
        return WRONG_COUNT
    for value in given:
        if isinstance(value, Unknown):
            return value
        height, width = _shape(value)
        calls = {"BYROW": height, "BYCOL": width}.get(name, height * width)
        if (isinstance(value, Grid) and value.open_ended) or calls > MOST_CALLS:
            return _TOO_MANY
    return compute(function, *given) if given else WRONG_COUNT


def _map(function: Lambda, *arrays: Value) -> Value:
    if len(set(map(_shape, arrays))) > 1:
        return Unknown("it gives MAP arrays of different sizes")
    return function.over([_parts(array, 1, 1) for array in arrays], _shape(arrays[0])[1])


def _by_row(function: Lambda, array: Value) -> Value:
    return function.over([_parts(array, 1, _shape(array)[1])], 1)


def _by_column(function: Lambda, array: Value) -> Value:
    height, width = _shape(array)
    return function.over([_parts(array, height, 1)], width)


def _make_array(function: Lambda, *sides: Value) -> Value:
    numbers = [Unknown("") if isinstance(s, Grid) else as_number(s) for s in sides]
    if not all(isinstance(number, float) and number >= 1 for number in numbers):
        return Unknown("it gives MAKEARRAY a size that is no positive number")
    height, width = map(int, cast(list[float], numbers))
    if height * width > MOST_CALLS:
        return _TOO_MANY
    places = [(i // width + 1.0, i % width + 1.0) for i in range(height * width)]
    return function.over(list(zip(*places, strict=True)), width)


def _scan(function: Lambda, total: Value, array: Value) -> Value:
    totals: list[Value] = []
    for part in _parts(array, 1, 1):
        total = _step(function, total, part)
        if isinstance(total, Unknown) or _shape(total) != (1, 1):
            return gathered([total], 1)
        totals.append(total)
    return gathered(totals, _shape(array)[1])


def _reduce(function: Lambda, total: Value, array: Value) -> Value:
    for part in _parts(array, 1, 1):
        total = _step(function, total, part)
    return total


def _step(function: Lambda, total: Value, part: Value) -> Value:
    if total is MISSING:
        return Unknown("it gives SCAN or REDUCE no value to start from")
    return function.call([[total], [part]])[0]


def _shape(value: Value) -> tuple[int, int]:
    held = value.area if isinstance(value, Region) else value
    return (held.height, held.width) if isinstance(held, Area | Grid) else (1, 1)


def _parts(array: Value, height: int, width: int) -> Column:
    """Its cells, rows or columns. Those of a range are references."""
    if isinstance(array, Region):
        return [
            Region(array.sheet, Area(top, left, top + height - 1, left + width - 1))
            for top in array.area.rows[::height]
            for left in array.area.columns[::width]
        ]
    if not isinstance(array, Grid):
        return [array]
    if height * width == 1:
        return array.cells
    if height == 1:
        return [Grid(row, width) for row in array.rows()]
    return [Grid(array.cells[left :: array.width], 1) for left in range(array.width)]


ITERATORS: dict[str, tuple[Callable[..., Value], int, int]] = {
    "MAP": (_map, 0, 0),
    "BYROW": (_by_row, 1, 1),
    "BYCOL": (_by_column, 1, 1),
    "MAKEARRAY": (_make_array, 2, 2),
    "SCAN": (_scan, 2, 2),
    "REDUCE": (_reduce, 2, 2),
}
"""With how many arguments come before the LAMBDA, and how many it takes; 0 for any equal number."""
