"""The present value of a series of payments, and the rate at which it is 0."""

import numpy as np

from xlbinom.numerics.rows import Floats
from xlbinom.spreadsheet.builtins.business.money import family
from xlbinom.spreadsheet.builtins.collecting import RangeOrValue, numbers_in
from xlbinom.spreadsheet.builtins.declaration import Stop, Unproven
from xlbinom.spreadsheet.builtins.maths.scalars import strict_number
from xlbinom.spreadsheet.date_text import LAST_DAY
from xlbinom.spreadsheet.operands import Value
from xlbinom.spreadsheet.ranges import CellType, Range
from xlbinom.spreadsheet.values import CellError

_USUAL_GUESS = 0.1
_EXCELS_STEPS = 20
_LONGEST_LOAN = 600
_MOST_ROOTS = 120
_WORST_LOSS = -0.25


def _worth(rate: float, flows: Floats, times: Floats) -> float:
    if rate <= -1:
        raise Unproven("a rate of -100% or less")
    return float((flows / (1 + rate) ** times).sum())


def _has_one_rate(flows: Floats, times: Floats) -> bool:
    """Flows that change sign once have; for others that are evenly spaced, roots are counted."""
    if np.count_nonzero(np.diff(np.sign(flows[flows != 0]))) == 1:
        return True
    if flows.size > _MOST_ROOTS or (np.diff(times) != 1).any():
        return False
    roots = np.roots(flows)
    return int(np.count_nonzero(abs(roots.imag) < 0.01 * roots.real)) == 1


def _only_rate(flows: Floats, times: Floats, guess: float) -> float:
    """Excel gives up unless a few steps find it."""
    if not _has_one_rate(flows, times):
        raise Unproven("payments that may have several rates, or none")
    rate = guess
    for _ in range(_EXCELS_STEPS):
        slope = -_worth(rate, flows * times, times + 1)
        step = _worth(rate, flows, times) / slope
        # A step down is cut short, since it would overshoot.
        rate = max(rate - step, rate - 0.05 if step > 0 else -1)
        if abs(step) < 1e-12 and abs(rate) > 1e-6 and rate > _WORST_LOSS:
            return rate
    raise Unproven("a rate that is 0 or far from the guess")


@family("NPV", "n(r)")
def npv(rate: float, first: RangeOrValue, *more: RangeOrValue) -> float:
    flows = numbers_in((first, *more))
    return _worth(rate, flows, np.arange(1.0, flows.size + 1))


@family("IRR", "an")
def irr(values: RangeOrValue, guess: float | None = None) -> Value:
    flows = numbers_in([values])
    start = _USUAL_GUESS if guess is None else guess
    if start > -1 and not flows.min(initial=0) < 0 < flows.max(initial=0):
        return CellError.NUM
    return _only_rate(flows, np.arange(float(flows.size)), start)


@family("RATE", "nnnnnn")
def rate_of(
    periods: float,
    payment: float,
    present: float,
    future: float = 0.0,
    due: float = 0.0,
    guess: float | None = None,
) -> float:
    if periods % 1 or not 1 <= periods <= _LONGEST_LOAN:
        raise Unproven(f"part of a period, or more than {_LONGEST_LOAN} periods")
    flows = np.full(int(periods) + 1, payment)
    flows[-1 if due else 0] = 0
    flows[0] += present
    flows[-1] += future
    start = _USUAL_GUESS if guess is None else guess
    rate = _only_rate(flows, np.arange(periods + 1), start)
    # Excel fails on RATE(10,-1200,2000), which is 59%.
    if rate > start + 0.15:
        raise Unproven("a rate that is far from the guess")
    return rate


@family("MIRR", "ann")
def mirr(values: RangeOrValue, borrowing: float, investing: float) -> float:
    flows = numbers_in([values])
    if not flows.min() < 0 < flows.max():
        raise Unproven("payments that all go one way")
    times = np.arange(float(flows.size))
    gains = _worth(investing, flows.clip(min=0), times - times[-1])
    return float((gains / -_worth(borrowing, flows.clip(max=0), times)) ** (1 / times[-1]) - 1)


def _dated(values: RangeOrValue, dates: RangeOrValue) -> tuple[Floats, Floats]:
    """The payments, and their distances in years from the first."""
    for each in (values, dates):
        if not isinstance(each, Range) or (each.kinds != CellType.NUMBER).any():
            raise Unproven("payments or dates that are not all numbers")
    flows, days = numbers_in([values]), np.trunc(numbers_in([dates]))
    if flows.size != days.size:
        raise Stop(CellError.NUM)
    if days.min() < max(days[0], 1) or days.max() > LAST_DAY or days.size < 2:
        raise Unproven("dates before the first, or out of range")
    return flows, (days - days[0]) / 365


@family("XNPV", "saa")
def xnpv(rate: Value, values: RangeOrValue, dates: RangeOrValue) -> float:
    if (yearly := strict_number(rate)) <= 0:
        raise Unproven("a rate that is not positive")
    return _worth(yearly, *_dated(values, dates))


@family("XIRR", "aas")
def xirr(values: RangeOrValue, dates: RangeOrValue, guess: Value = _USUAL_GUESS) -> float:
    flows, years = _dated(values, dates)
    order = np.argsort(years, kind="stable")
    rate = _only_rate(flows[order], years[order], strict_number(guess))
    # In these cases Excel is known to stop at a rate of nearly 0 instead.
    if not flows[0] or rate < 0:
        raise Unproven("a loss, or a first payment of 0")
    return rate
