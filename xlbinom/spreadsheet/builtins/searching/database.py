"""DSUM and its kin: a table with headings, one of its fields, and a table of criteria."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from xlbinom.numerics.rows import Floats
from xlbinom.spreadsheet.builtins.collecting import RangeOrValue
from xlbinom.spreadsheet.builtins.declaration import Family, Stop, Unproven
from xlbinom.spreadsheet.builtins.searching.coding import coded
from xlbinom.spreadsheet.builtins.searching.conditional import numbers_picked
from xlbinom.spreadsheet.builtins.searching.criteria import parse
from xlbinom.spreadsheet.formula.address import Area
from xlbinom.spreadsheet.operands import Region, as_text
from xlbinom.spreadsheet.ranges import CellType, Range
from xlbinom.spreadsheet.values import MISSING, Cell, CellError
from xlbinom.spreadsheet.view import View

family = Family("Database")

_MOST_CRITERIA = 10_000
_STATISTICS: dict[str, tuple[Callable[[Floats], float], int, float | CellError]] = {
    # the statistic, the fewest numbers that it needs, and the result with fewer
    "DSUM": (lambda numbers: np.cumsum(numbers)[-1], 1, 0.0),
    "DPRODUCT": (np.prod, 1, 0.0),
    "DMAX": (np.max, 1, 0.0),
    "DMIN": (np.min, 1, 0.0),
    "DAVERAGE": (np.mean, 1, CellError.DIV0),
    "DVARP": (lambda numbers: np.var(numbers - numbers[0]), 1, CellError.DIV0),
    "DSTDEVP": (lambda numbers: np.std(numbers - numbers[0]), 1, CellError.DIV0),
    "DVAR": (lambda numbers: np.var(numbers - numbers[0], ddof=1), 2, CellError.DIV0),
    "DSTDEV": (lambda numbers: np.std(numbers - numbers[0], ddof=1), 2, CellError.DIV0),
}


class _Database:
    def __init__(self, view: View, table: RangeOrValue) -> None:
        if not (isinstance(table, Range) and table.place):
            raise Unproven("a database that is not a range")
        if table.height < 2:
            raise Stop(CellError.VALUE)
        self._view, self._table, self._place = view, table, table.place
        self._headings = [_heading(table.cell(0, across)) for across in range(table.width)]

    def field(self, field: RangeOrValue) -> Range:
        if isinstance(field, Range):
            field = field.cell(0, 0) if field.height * field.width == 1 else None
        if isinstance(field, bool | CellError):
            raise Unproven("a field that is TRUE, FALSE or an error")
        if isinstance(field, float) and 1 <= field < len(self._headings) + 1:
            return self._view.range(self._column(int(field) - 1))
        if isinstance(field, str) and field.lower() in self._headings:
            return self._view.range(self._column(self._headings.index(field.lower())))
        if isinstance(field, str) and field.strip().isdigit():
            raise Unproven("a field's number given as text")
        raise Stop(CellError.VALUE)

    def records(self, criteria: RangeOrValue) -> NDArray[np.bool_]:
        """Those that meet all the criteria in any one row."""
        if not (isinstance(criteria, Range) and criteria.place and criteria.height > 1):
            raise Unproven("criteria that are not a range with headings")
        if criteria.height * criteria.width > _MOST_CRITERIA:
            raise Unproven(f"more than {_MOST_CRITERIA:,} criteria")
        picked = np.zeros(self._table.height - 1, bool)
        for down in range(1, criteria.height):
            meeting = np.ones_like(picked)
            for across in range(criteria.width):
                if (criterion := criteria.cell(down, across)) is not None:
                    meeting &= self._meeting(_heading(criteria.cell(0, across)), criterion)
            picked |= meeting
        return picked[:, None]

    def _meeting(self, heading: str | None, given: Cell) -> NDArray[np.bool_] | bool:
        if heading is None or heading not in self._headings:
            if isinstance(given, str) and given:
                return False
            raise Unproven("a criterion that is a formula to be tried on each record")
        column = self._column(self._headings.index(heading))
        is_text = self._view.range(column).kinds.ravel() == CellType.TEXT
        criterion = parse(given, self._view.book.uses_1904)
        if criterion.is_regional or (given == "" and not is_text.all()):
            raise Unproven('a criterion that is "", or is read by regional settings')
        if isinstance(criterion.operand, str) and not criterion.operator:
            criterion = criterion._replace(operand=criterion.operand + "*")
        coding, codes = coded(self._view, column)
        runs, doubtful, doubt = coding.select(criterion)
        if doubtful and coding.mask(doubtful, codes).any():
            raise Unproven(doubt)
        if isinstance(criterion.operand, float) and criterion.operator in ("", "=", "<>"):
            equal = coding.select(criterion._replace(operator="="))
            if (coding.mask(equal.runs, codes) & is_text).any():
                raise Unproven("a number stored as text")
        return coding.mask(runs, codes)

    def _column(self, across: int) -> Region:
        sheet, (top, left, _, _) = self._place
        bottom = top + self._table.height - 1
        return Region(sheet, Area(top + 1, left + across, bottom, left + across))


def _heading(cell: Cell) -> str | None:
    text = as_text(cell)
    return text.lower() if text and isinstance(text, str) else None


def _statistic(
    name: str, table: RangeOrValue, field: RangeOrValue, criteria: RangeOrValue, *, view: View
) -> float | CellError:
    database = _Database(view, table)
    numbers = numbers_picked(database.field(field), database.records(criteria))
    statistic, fewest, otherwise = _STATISTICS[name]
    return statistic(numbers) if numbers.size >= fewest else otherwise


def _count(
    kinds: list[int],
    table: RangeOrValue,
    field: RangeOrValue,
    criteria: RangeOrValue,
    *,
    view: View,
) -> int:
    database = _Database(view, table)
    if field is not MISSING:
        counted = np.isin(database.field(field).kinds, kinds)
        return int(np.count_nonzero(counted & database.records(criteria)))
    records = database.records(criteria)
    if isinstance(table, Range) and table.rows_left_out and records[-1]:
        raise Unproven("the empty records of whole columns")
    return int(np.count_nonzero(records))


@family("DGET", "rrr")
def dget(table: RangeOrValue, field: RangeOrValue, criteria: RangeOrValue, *, view: View) -> Cell:
    database = _Database(view, table)
    cells, found = database.field(field), np.flatnonzero(database.records(criteria))
    if not found.size:
        return CellError.VALUE
    if not cells.kinds[found].all():
        raise Unproven("a record whose field is empty")
    return cells.cell(int(found[0]), 0) if found.size == 1 else CellError.NUM


for _name in _STATISTICS:
    family(_name, "rrr")(partial(_statistic, _name))
family("DCOUNT", "rrr")(partial(_count, [CellType.NUMBER]))
family("DCOUNTA", "rrr")(
    partial(_count, [CellType.NUMBER, CellType.TEXT, CellType.LOGICAL, CellType.ERROR])
)
