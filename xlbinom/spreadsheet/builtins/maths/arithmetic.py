"""Signs, powers, logarithms and division."""

import math

from xlbinom.spreadsheet.builtins.collecting import RangeOrValue
from xlbinom.spreadsheet.builtins.declaration import Family, Stop, Unproven
from xlbinom.spreadsheet.builtins.maths.scalars import scalar, strict_number, whole
from xlbinom.spreadsheet.builtins.maths.tally import SMALLEST_NUMBER
from xlbinom.spreadsheet.builtins.operators import OPERATORS
from xlbinom.spreadsheet.operands import Value
from xlbinom.spreadsheet.ranges import Range
from xlbinom.spreadsheet.values import CellError

family = Family("Arithmetic")

_LARGEST_EXPONENT = 709.782712893384
_LARGEST_QUOTIENT = 1.1259e12


@scalar(family, "ABS", "n")
def absolute(number: float) -> float:
    return abs(number)


@scalar(family, "SIGN", "n")
def sign(number: float) -> float:
    return float((number > 0) - (number < 0))


@scalar(family, "SQRT", "n")
def square_root(number: float) -> float | CellError:
    return math.sqrt(number) if number >= 0 else CellError.NUM


@scalar(family, "SQRTPI", "s")
def square_root_of_pi_times(number: Value) -> float | CellError:
    return square_root(strict_number(number) * math.pi)


@scalar(family, "EXP", "n")
def exponential(number: float) -> float | CellError:
    if number > _LARGEST_EXPONENT:
        return CellError.NUM
    result = math.exp(number)
    return result if result >= SMALLEST_NUMBER else 0.0


@scalar(family, "LN", "n")
def natural_logarithm(number: float) -> float | CellError:
    return math.log(number) if number > 0 else CellError.NUM


@scalar(family, "LOG10", "n")
def common_logarithm(number: float) -> float | CellError:
    return math.log10(number) if number > 0 else CellError.NUM


@scalar(family, "LOG", "nn")
def logarithm(number: float, base: float = 10.0) -> float | CellError:
    if number <= 0 or base <= 0:
        return CellError.NUM
    if base == 1:
        return CellError.DIV0
    return math.log10(number) if base == 10 else math.log(number) / math.log(base)


@family("POWER", "nn")
def power(base: float, exponent: float) -> Value:
    return OPERATORS["^"](base, exponent)


@scalar(family, "MOD", "nn")
def remainder(number: float, divisor: float) -> float | CellError:
    if not divisor:
        return CellError.DIV0
    if abs(number) >= abs(divisor) * _LARGEST_QUOTIENT:
        raise Unproven("a quotient of more than 12 digits")
    return number % divisor


@scalar(family, "QUOTIENT", "ss")
def quotient(numerator: Value, denominator: Value) -> float | CellError:
    top, bottom = strict_number(numerator), strict_number(denominator)
    return float(whole(top / bottom)) if bottom else CellError.DIV0


@family("SERIESSUM", "sssr")
def power_series(
    x: Value, first: Value, step: Value, coefficients: RangeOrValue
) -> float | CellError:
    base, lowest, rise = map(strict_number, (x, first, step))
    total = 0.0
    cells = coefficients.cells if isinstance(coefficients, Range) else [coefficients]
    for index, coefficient in enumerate(cells):
        if isinstance(coefficient, CellError):
            raise Stop(coefficient)
        if not isinstance(coefficient, float):
            raise Unproven("a coefficient that is not a number")
        exponent = lowest + index * rise
        if base == exponent == 0:
            return CellError.NUM
        total += coefficient * math.pow(base, exponent)
    return total
