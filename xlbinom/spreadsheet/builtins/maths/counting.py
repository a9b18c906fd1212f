"""Factorials, combinations, divisors and multiples."""

import math
from collections.abc import Sequence
from itertools import accumulate

from xlbinom.spreadsheet.builtins.collecting import RangeOrValue
from xlbinom.spreadsheet.builtins.declaration import Family, Stop, Unproven
from xlbinom.spreadsheet.builtins.maths.scalars import scalar, strict_number, whole
from xlbinom.spreadsheet.operands import Value
from xlbinom.spreadsheet.ranges import Range
from xlbinom.spreadsheet.values import MISSING, CellError

family = Family("Factorials and divisors")

_LARGEST_FACTORIAL = 170
_LARGEST_DOUBLE_FACTORIAL = 300
_MOST_FACTORS = 1024
"""More factors of at least 2 than this overflow a double."""
_LARGEST_SET = 2**31 - 2
_LARGEST_EXACT = 2**53


def _as_float(count: int) -> float | CellError:
    return float(count) if count.bit_length() <= _MOST_FACTORS else CellError.NUM


def _sizes(items: float, chosen: float) -> tuple[int, int]:
    if items < 0 or chosen < 0:
        raise Stop(CellError.NUM)
    if max(items, chosen) > _LARGEST_SET:
        raise Unproven("more than two thousand million items")
    return whole(items), whole(chosen)


def _choose(n: int, k: int) -> float | CellError:
    fits = k <= n and min(k, n - k) <= _MOST_FACTORS
    return _as_float(math.comb(n, k)) if fits else CellError.NUM


@scalar(family, "FACT", "n")
def factorial(number: float) -> float | CellError:
    fits = 0 <= number < _LARGEST_FACTORIAL + 1
    return float(math.factorial(whole(number))) if fits else CellError.NUM


@scalar(family, "FACTDOUBLE", "s")
def double_factorial(given: Value) -> float | CellError:
    number = strict_number(given)
    if -2 < number < 0:
        raise Unproven("a number just below zero")
    fits = 0 <= number < _LARGEST_DOUBLE_FACTORIAL + 1
    return float(math.prod(range(whole(number), 0, -2))) if fits else CellError.NUM


@scalar(family, "COMBIN", "nn")
def combinations(items: float, chosen: float) -> float | CellError:
    return _choose(*_sizes(items, chosen))


@scalar(family, "COMBINA", "nn")
def combinations_with_repeats(items: float, chosen: float) -> float | CellError:
    n, k = _sizes(items, chosen)
    return _choose(n + k - 1, k) if k else 1.0


@scalar(family, "PERMUT", "nn")
def permutations(items: float, chosen: float) -> float | CellError:
    n, k = _sizes(items, chosen)
    return _as_float(math.perm(n, k)) if k <= min(n, _LARGEST_FACTORIAL) else CellError.NUM


@scalar(family, "PERMUTATIONA", "nn")
def permutations_with_repeats(items: float, chosen: float) -> float | CellError:
    n, k = _sizes(items, chosen)
    return _as_float(n**k) if n < 2 or k <= _MOST_FACTORS else CellError.NUM


def _whole_numbers(arguments: Sequence[RangeOrValue]) -> list[int]:
    """Unlike SUM, these functions read text in a range as they read it when given directly."""
    if arguments[0] is MISSING:
        raise Stop(CellError.NA)
    numbers = []
    for argument in arguments:
        cells: Sequence[Value] = argument.cells if isinstance(argument, Range) else [argument]
        if argument is MISSING or (len(cells) > 1 and None in cells):
            raise Unproven("a gap among the numbers")
        numbers += [strict_number(cell) for cell in cells if cell is not None]
    if not numbers:
        raise Stop(CellError.VALUE)
    if min(numbers) < 0 or max(numbers) > _LARGEST_EXACT:
        raise Stop(CellError.NUM)
    return list(map(whole, numbers))


@family("GCD", "(r)")
def greatest_common_divisor(first: RangeOrValue, *rest: RangeOrValue) -> int:
    return math.gcd(*_whole_numbers([first, *rest]))


@family("LCM", "(r)")
def least_common_multiple(first: RangeOrValue, *rest: RangeOrValue) -> int | CellError:
    multiple = 1
    for multiple in accumulate(sorted(_whole_numbers([first, *rest])), math.lcm):
        if multiple >= _LARGEST_EXACT:
            return CellError.NUM
    return multiple


@family("MULTINOMIAL", "(r)")
def multinomial(first: RangeOrValue, *rest: RangeOrValue) -> int:
    counts = _whole_numbers([first, *rest])
    if sum(counts) > _MOST_FACTORS:
        raise Unproven("more than a thousand items")
    return math.prod(map(math.comb, accumulate(counts), counts))
