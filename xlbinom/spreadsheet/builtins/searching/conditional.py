"""COUNTIF, SUMIFS and their kin, one call at a time."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlbinom.numerics.rows import Floats
from xlbinom.spreadsheet.builtins.declaration import Family, Stop, Unproven
from xlbinom.spreadsheet.builtins.searching.coding import coded_in_parts
from xlbinom.spreadsheet.builtins.searching.criteria import parse
from xlbinom.spreadsheet.builtins.searching.filled_down import Total, at_once
from xlbinom.spreadsheet.builtins.searching.indexing import first_rows, rows_in_use
from xlbinom.spreadsheet.formula.address import Area
from xlbinom.spreadsheet.operands import MOST_ARRAY_CELLS, TOO_LARGE, Region, Value
from xlbinom.spreadsheet.ranges import CellType, Range
from xlbinom.spreadsheet.values import MISSING, CellError
from xlbinom.spreadsheet.view import View

family = Family("Criteria")


@family("COUNTIF", "pv", at_once=partial(at_once, Total.COUNT))
def countif(cells: Value, criterion: Value, *, view: View) -> int:
    return countifs(cells, criterion, view=view)


@family("COUNTIFS", "(pv)", at_once=partial(at_once, Total.COUNT))
def countifs(cells: Value, criterion: Value, *more: Any, view: View) -> int:
    regions = _alike([cells, *more[::2]])
    picked = _picked(view, regions, [criterion, *more[1::2]], regions)
    rows_below = regions[0].area.height - len(picked)
    return int(np.count_nonzero(picked) + rows_below * np.count_nonzero(picked[-1]))


def _total_ifs(
    total: Total, values: Value, cells: Value, criterion: Value, *more: Any, view: View
) -> float | CellError:
    summed, *tested = regions = _alike([values, cells, *more[::2]])
    picked = _picked(view, tested, [criterion, *more[1::2]], regions)
    return _total(total, numbers_picked(view.range(first_rows(summed, len(picked))), picked))


def _total_if(
    total: Total, cells: Value, criterion: Value, values: Value = MISSING, *, view: View
) -> float | CellError:
    """The values take the shape of the cells that are tested."""
    shape, (sheet, given) = _region(cells).area, _region(cells if values is MISSING else values)
    if given.height < shape.height or given.width < shape.width:
        raise Unproven("a range of values that is smaller than the range that is tested")
    area = Area(given.top, given.left, given.top + shape.height - 1, given.left + shape.width - 1)
    return _total_ifs(total, Region(sheet, area), cells, criterion, view=view)


def _if_at_once(total: Total, view: View, given: Sequence[Sequence[Any]]) -> list[Value] | None:
    cells, criteria, *values = given
    return at_once(total, view, [values[0] if values else cells, cells, criteria])


for _kind in (Total.SUM, Total.AVERAGE):
    _quick = partial(_if_at_once, _kind)
    family(f"{_kind.name}IF", "pvp", at_once=_quick)(partial(_total_if, _kind))
for _kind in (Total.SUM, Total.AVERAGE, Total.MAX, Total.MIN):
    _quick = partial(at_once, _kind)
    family(f"{_kind.name}IFS", "p(pv)", at_once=_quick)(partial(_total_ifs, _kind))


def numbers_picked(cells: Range, picked: NDArray[np.bool_]) -> Floats:
    """An error is the result only if it is in a cell that is picked."""
    if cells.first_error and (errors := np.argwhere(picked & (cells.kinds == CellType.ERROR))).size:
        raise Stop(CellError(cells.cell(*errors[0].tolist())))
    return np.asarray(cells.numbers[picked & (cells.kinds == CellType.NUMBER)])


def _total(total: Total, numbers: Floats) -> float | CellError:
    if not numbers.size:
        return CellError.DIV0 if total is Total.AVERAGE else 0.0
    if total in (Total.MAX, Total.MIN):
        return float(numbers.max() if total is Total.MAX else numbers.min())
    in_turn = float(np.cumsum(numbers)[-1])
    return in_turn if total is Total.SUM else in_turn / numbers.size


def _picked(
    view: View, tested: list[Region], criteria: list[Value], read: list[Region]
) -> NDArray[np.bool_]:
    """Which cells meet all the criteria, down to where every region that is `read` is empty."""
    if len(tested) != len(criteria):
        raise Unproven("a range with no criterion")
    rows = max(rows_in_use(view, region) for region in read)
    if rows * tested[0].area.width > MOST_ARRAY_CELLS:
        raise Stop(TOO_LARGE)
    picked = np.ones(rows * tested[0].area.width, bool)
    doubts = []
    for region, criterion in zip(tested, criteria, strict=True):
        parsed, start = parse(criterion, view.book.uses_1904), 0
        for coding, codes in coded_in_parts(view, first_rows(region, rows)):
            part = picked[start : (start := start + codes.size)]
            runs, doubtful, doubt = coding.select(parsed)
            part &= coding.mask([*runs, *doubtful], codes)
            if doubtful:
                doubts.append((coding.mask(doubtful, codes), part, doubt))
    for cells, part, doubt in doubts:
        if (cells & part).any():
            raise Unproven(doubt)
    return picked.reshape(rows, -1)


def _alike(arguments: list[Value]) -> list[Region]:
    regions = list(map(_region, arguments))
    if len({(area.height, area.width) for _, area in regions}) > 1:
        raise Stop(CellError.VALUE)
    return regions


def _region(argument: Value) -> Region:
    if isinstance(argument, Region):
        return argument
    if argument is CellError.REF:
        raise Stop(CellError.REF)
    raise Unproven("anything but a reference in place of a range")
