"""The numbers in a list of arguments, as SUM, AVERAGE and their like collect them."""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np

from xlbinom.numerics.rows import Floats
from xlbinom.spreadsheet.builtins.declaration import Stop
from xlbinom.spreadsheet.operands import Value, as_number
from xlbinom.spreadsheet.ranges import CellType, Range

RangeOrValue: TypeAlias = Range | Value
"""What a function gets for the letter r or a."""


def number(value: Value) -> float:
    converted = as_number(value)
    if not isinstance(converted, float):
        raise Stop(converted)
    return converted


def numbers_in(arguments: Iterable[RangeOrValue]) -> Floats:
    """Of a range only the numbers count; a value that is given directly is converted."""
    parts = []
    for argument in arguments:
        if not isinstance(argument, Range):
            parts.append(np.array([number(argument)]))
        elif argument.first_error:
            raise Stop(argument.first_error)
        else:
            parts.append(argument.numbers[argument.kinds == CellType.NUMBER])
    return np.concatenate(parts)
