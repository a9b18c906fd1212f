"""Working days, counted by NumPy's business calendar."""

import re
from functools import lru_cache

import numpy as np

from xlbinom.spreadsheet.builtins.collecting import RangeOrValue
from xlbinom.spreadsheet.builtins.dates import family
from xlbinom.spreadsheet.builtins.dates.serials import as_serial, offset_of, truncated_day
from xlbinom.spreadsheet.builtins.declaration import Stop, Unproven
from xlbinom.spreadsheet.builtins.maths.scalars import strict_number
from xlbinom.spreadsheet.date_text import LAST_DAY
from xlbinom.spreadsheet.operands import Value
from xlbinom.spreadsheet.ranges import CellType, Range
from xlbinom.spreadsheet.values import MISSING, CellError
from xlbinom.spreadsheet.view import View

_NUMPY_EPOCH = 25_569
_NO_WORK = "1111111"
_WEEKENDS = {
    **{code: {(code + 4) % 7, (code + 5) % 7} for code in range(1, 8)},
    **{code: {(code + 2) % 7} for code in range(11, 18)},
}
"""Monday is 0."""


def _days_off(weekend: Value) -> str:
    """From Monday on, with 1 for a day off."""
    if isinstance(weekend, str):
        if not re.fullmatch("[01]{7}", weekend):
            raise Unproven("a weekend that is not seven 0s and 1s")
        return weekend
    if weekend is None:
        raise Unproven("an empty cell as the weekend")
    code = 1 if weekend is MISSING else int(strict_number(weekend))
    if code not in _WEEKENDS:
        raise Stop(CellError.NUM)
    return "".join(str(int(day in _WEEKENDS[code])) for day in range(7))


def _listed(holidays: Range) -> frozenset[float]:
    if holidays.first_error:
        raise Stop(holidays.first_error)
    if (holidays.kinds > CellType.NUMBER).any():
        if not holidays.place:
            return frozenset(map(strict_number, holidays.cells))
        raise Unproven("holidays that are not all dates")
    return frozenset(holidays.numbers[holidays.kinds == CellType.NUMBER].tolist())


@lru_cache(32)
def _numpy_calendar(days_off: str, holidays: frozenset[float], offset: int) -> np.busdaycalendar:
    if not all(0 <= day <= LAST_DAY - offset for day in holidays):
        raise Unproven("a holiday that is no date")
    days = np.array([int(day) + offset - _NUMPY_EPOCH for day in holidays], "datetime64[D]")
    return np.busdaycalendar([day == "0" for day in days_off], days)


def _calendar(weekend: Value, holidays: RangeOrValue, view: View) -> np.busdaycalendar:
    days_off = _days_off(weekend)
    if days_off == _NO_WORK:
        raise Unproven("a week without a working day")
    if isinstance(holidays, Range):
        listed = holidays.remembered(_listed)
    else:
        listed = frozenset([] if holidays is MISSING else [strict_number(holidays)])
    return _numpy_calendar(days_off, listed, offset_of(view))


def _numpy_day(day: int) -> np.datetime64:
    return np.datetime64(day - _NUMPY_EPOCH, "D")


@family("NETWORKDAYS.INTL", "sssa")
def count_workdays(
    start: Value,
    end: Value,
    weekend: Value = MISSING,
    holidays: RangeOrValue = MISSING,
    *,
    view: View,
) -> int:
    first, last = (truncated_day(serial, view) for serial in [*map(strict_number, (start, end))])
    if weekend == _NO_WORK:
        return 0
    span = _numpy_day(min(first, last)), _numpy_day(max(first, last) + 1)
    count = int(np.busday_count(*span, busdaycal=_calendar(weekend, holidays, view)))
    return count if first <= last else -count


@family("WORKDAY.INTL", "sssa")
def add_workdays(
    start: Value,
    days: Value,
    weekend: Value = MISSING,
    holidays: RangeOrValue = MISSING,
    *,
    view: View,
) -> int:
    serial, count = strict_number(start), strict_number(days) // 1
    day, calendar = truncated_day(serial, view), _calendar(weekend, holidays, view)
    if abs(count) > LAST_DAY:
        raise Unproven("a count of days that is huge")
    if int(count):
        reached = np.busday_offset(
            _numpy_day(day), int(count), "backward" if count > 0 else "forward", busdaycal=calendar
        )
        day = int(reached.astype(int)) + _NUMPY_EPOCH
    return as_serial(day, view)


@family("NETWORKDAYS", "ssa")
def networkdays(start: Value, end: Value, holidays: RangeOrValue = MISSING, *, view: View) -> int:
    return count_workdays(start, end, MISSING, holidays, view=view)


@family("WORKDAY", "ssa")
def workday(start: Value, days: Value, holidays: RangeOrValue = MISSING, *, view: View) -> int:
    return add_workdays(start, days, MISSING, holidays, view=view)
