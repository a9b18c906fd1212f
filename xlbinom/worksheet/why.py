"""BINOM_WHY: the reason for a refusal, or else a doubt, in the cell."""

from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches
from numbers import Real
from typing import Any

import numpy as np

from xlbinom.spreadsheet.values import MISSING, CellError, Input, Missing, WholeColumns
from xlbinom.worksheet.call import Answer, call
from xlbinom.worksheet.declaration import LONGEST_TEXT, PREFIX, Arrangement, Function
from xlbinom.worksheet.doubting import doubting
from xlbinom.worksheet.lookup import all_functions


def why(
    name: Any,
    argument1: Any,
    argument2: Any = None,
    argument3: Any = None,
    argument4: Any = None,
    argument5: Any = None,
    argument6: Any = None,
    argument7: Any = None,
    argument8: Any = None,
) -> str | list[list[str]]:
    """Why the named function refuses these arguments; else a doubt about them; else "".

    None is an argument that is left out. Sequences give a list of rows.

    >>> why("ci_lower", 41, 40)
    'r is 41 but n is 40: r cannot exceed n; are they swapped?'
    """
    given = [argument1, argument2, argument3, argument4, argument5, argument6, argument7, argument8]
    while given and (given[-1] is None or given[-1] is MISSING):
        given.pop()
    function = function_meant(name)
    if isinstance(function, str):
        return function
    rows = _reasons(function, list(map(_as_input, given)))
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows


def function_meant(name: Any) -> Function | str:
    """With or without the prefix, in any case; else what is wrong with the name."""
    if isinstance(name, list | tuple) and len(name) == len(name[0]) == 1:
        name = name[0][0]
    if not isinstance(name, str) or not name.strip():
        return 'name the function first, in quotes, as in BINOM_WHY("PLAN",0.01,0.06)'
    functions, full = all_functions(), PREFIX + name.strip().upper().removeprefix(PREFIX)
    if full in functions:
        return functions[full]
    nearest = get_close_matches(full, functions, 1, 0)[0]
    return f"there is no function {full[:60]}; did you mean {nearest}?"


def _reasons(function: Function, inputs: Sequence[Input]) -> list[list[str]]:
    answer = call(replace(function, explains=False), inputs)
    doubts = call(doubting(function), inputs).rows if function.doubts else None
    rows = _one_for_each_answer(function, answer)
    for down, row in enumerate(rows):
        for across, reason in enumerate(row):
            doubt = doubts[down][across] if doubts and not reason else ""
            row[across] = (reason or (doubt if isinstance(doubt, str) else ""))[:LONGEST_TEXT]
    return rows


def _one_for_each_answer(function: Function, answer: Answer) -> list[list[str]]:
    if function.shape.layout is not Arrangement.EACH:
        return [[next(iter(answer.reasons.values()), "")]]
    height, width = answer.sets
    return [[answer.reasons.get((i, j), "") for j in range(width)] for i in range(height)]


def _as_input(value: Any) -> Input:
    """From a host it is one already. From Python it may be an int, a list or an array."""
    if value is None:
        return MISSING
    if isinstance(value, Real) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, str | bool | CellError | Missing | WholeColumns):
        return value
    rows = value.tolist() if isinstance(value, np.ndarray) else value
    rows = [row if isinstance(row, list | tuple) else [row] for row in rows]
    return [[float(cell) if type(cell) is int else cell for cell in row] for row in rows]
