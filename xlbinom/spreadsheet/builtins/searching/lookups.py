"""VLOOKUP, HLOOKUP, LOOKUP, MATCH, XLOOKUP and XMATCH.

Each takes all but the key and gives a `Search`, so a column of calls prepares its table once.
"""

import inspect
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeAlias

from xlbinom.spreadsheet.allowance import check_time
from xlbinom.spreadsheet.builtins.collecting import RangeOrValue, number
from xlbinom.spreadsheet.builtins.declaration import Family, Stop, Unproven
from xlbinom.spreadsheet.builtins.maths.scalars import snapped
from xlbinom.spreadsheet.builtins.searching import finding
from xlbinom.spreadsheet.builtins.searching.criteria import LONGEST_SOUGHT
from xlbinom.spreadsheet.builtins.searching.keys import Line, line_of
from xlbinom.spreadsheet.formula.address import Area
from xlbinom.spreadsheet.operands import Grid, Region, Value, as_truth
from xlbinom.spreadsheet.ranges import Range
from xlbinom.spreadsheet.values import MISSING, Cell, CellError
from xlbinom.spreadsheet.view import View

Search: TypeAlias = Callable[[Cell], Value]

family = Family("Look-ups")


def _declare(name: str, letters: str, prepare: Callable[..., Search]) -> None:
    def one(key: Value, *rest: Any, view: View) -> Value:
        return key if isinstance(key, CellError) else prepare(*rest, view=view)(_key(key))

    def at_once(view: View, given: Sequence[Sequence[Any]]) -> list[Value] | None:
        keys, *rest = given
        if any(len(column) > 1 for column in rest):
            return None
        try:
            search = prepare(*(column[0] for column in rest), view=view)
        except (Stop, Unproven):
            return None
        # The type is in the key because TRUE equals 1 in Python.
        typed = list(zip(map(type, keys), keys, strict=True))
        found = {each: _attempt(search, each[1]) for each in dict.fromkeys(typed)}
        return list(map(found.__getitem__, typed))

    key = inspect.Parameter("key", inspect.Parameter.POSITIONAL_ONLY)
    vars(one)["__signature__"] = inspect.Signature(
        [key, *inspect.signature(prepare).parameters.values()]
    )
    family(name, letters, open_ended=True, at_once=at_once)(one)


def _attempt(search: Search, key: Value) -> Value:
    check_time()
    try:
        return key if isinstance(key, CellError) else search(_key(key))
    except (Stop, Unproven):
        return None


def _in_table(
    across: bool, table: RangeOrValue, index: Value, in_order: Value = True, *, view: View
) -> Search:
    if isinstance(table, str | float | bool):
        raise Stop(CellError.VALUE if isinstance(table, str) else CellError.NA)
    cells, offset, approximate = _table(view, table), snapped(number(index)) - 1, as_truth(in_order)
    if not isinstance(approximate, bool):
        raise Stop(approximate)
    line, size = line_of(view, cells, across), _height(cells) if across else cells.width

    def search(key: Cell) -> Cell:
        place = _match(line, key, approximate)
        if place is None:
            return CellError.NA
        if not 0 <= offset < size:
            return CellError.VALUE if offset < 0 else CellError.REF
        return _cell(cells, int(offset), place) if across else _cell(cells, place, int(offset))

    return search


def _position(keys: RangeOrValue, order: Value = 1.0, *, view: View) -> Search:
    cells, direction = _table(view, keys), number(order)
    if not isinstance(keys, Range):
        raise Unproven("one value in place of a range")
    if cells.width > 1 and cells.height > 1:
        raise Stop(CellError.NA)
    line = line_of(view, cells, cells.width > 1)
    return lambda key: _from_one(_match(line, key, direction))


def _lookup(keys: RangeOrValue, results: RangeOrValue = MISSING, *, view: View) -> Search:
    cells = _table(view, keys)
    across = cells.width > _height(cells)
    answers = None if results is MISSING else _table(view, results)
    if answers and answers.width > 1 and answers.height > 1:
        raise Unproven("results in more than one row and column")
    line = line_of(view, cells, across)

    def search(key: Cell) -> Cell:
        place = _match(line, key, 1)
        if place is None:
            return CellError.NA
        if answers is None:
            last = (cells.height if across else cells.width) - 1
            return _cell(cells, last, place) if across else _cell(cells, place, last)
        if place >= _height(answers) * answers.width:
            raise Unproven("fewer results than keys")
        return _cell(answers, 0, place) if answers.width > 1 else _cell(answers, place, 0)

    return search


def _xmatch(
    keys: RangeOrValue, mode: Value = MISSING, order: Value = MISSING, *, view: View
) -> Search:
    find = _in_modes(view, _table(view, keys), mode, order)
    return lambda key: _from_one(find(key))


def _xlookup(
    keys: RangeOrValue,
    results: RangeOrValue,
    otherwise: RangeOrValue = MISSING,
    mode: Value = MISSING,
    order: Value = MISSING,
    *,
    view: View,
) -> Search:
    cells, answers = _table(view, keys), _table(view, results)
    across = cells.width > 1 or (cells.height == 1 < answers.height and answers.width == 1)
    if cells.width != answers.width if across else _height(cells) != _height(answers):
        raise Stop(CellError.VALUE)
    find = _in_modes(view, cells, mode, order)
    if isinstance(otherwise, Range):
        is_cut_short = otherwise.rows_left_out > 0
        otherwise = otherwise.place or Grid(otherwise.cells, otherwise.width, is_cut_short)
    missed = CellError.NA if otherwise is MISSING else otherwise
    return lambda key: missed if (place := find(key)) is None else _slice(answers, place, across)


_declare("VLOOKUP", "vrvv", partial(_in_table, False))
_declare("HLOOKUP", "vrvv", partial(_in_table, True))
_declare("MATCH", "vrv", _position)
_declare("LOOKUP", "vaa", _lookup)
_declare("XMATCH", "vavv", _xmatch)
_declare("XLOOKUP", "vaarvv", _xlookup)


def _match(line: Line, key: Cell, direction: float) -> int | None:
    if not isinstance(key, float | str | bool):
        key = 0.0
    if isinstance(key, str) and len(key) > LONGEST_SOUGHT:
        raise Unproven(f"a key of more than {LONGEST_SOUGHT} characters")
    if direction < 0:
        return finding.last_not_below(line, key)
    return finding.last_not_past(line, key) if direction else finding.like(line, key)


def _in_modes(view: View, keys: Range, mode: Value, order: Value) -> Callable[[Cell], int | None]:
    how, way = number(mode), 1.0 if order is MISSING else number(order)
    if how == 3 or not (how.is_integer() and way.is_integer()):
        raise Unproven("a regular expression, or a fraction as a mode")
    binary, from_end = abs(way) == 2, way < 0
    if how not in (-1, 0, 1, 2) or abs(way) not in (1, 2) or (binary and how == 2):
        raise Stop(CellError.VALUE)
    if keys.width > 1 and keys.height > 1:
        raise Stop(CellError.VALUE)
    line = line_of(view, keys, keys.width > 1)
    if binary:
        finding.require_order(line, from_end)

    def find(key: Cell) -> int | None:
        place = (finding.like if how == 2 else finding.equal)(line, key, from_end)
        if place is not None or abs(how) != 1:
            return place
        neighbour = finding.nearest(line, key, how > 0)
        if neighbour is None:
            return None
        return finding.equal(line, neighbour, from_end != (binary and how < 0))

    return find


def _slice(cells: Range, place: int, across: bool) -> Value:
    """A column or a row, which is a reference if it comes from one."""
    if cells.place:
        sheet, (top, left, bottom, right) = cells.place
        if across:
            return Region(sheet, Area(top, left + place, bottom, left + place))
        return Region(sheet, Area(top + place, left, top + place, right))
    if across:
        found = cells.cells[place :: cells.width]
        return Grid(found, 1, cells.rows_left_out > 0) if len(found) > 1 else found[0]
    found = [_cell(cells, place, column) for column in range(cells.width)]
    return Grid(found, len(found)) if len(found) > 1 else found[0]


def _from_one(place: int | None) -> float | CellError:
    return CellError.NA if place is None else place + 1.0


def _key(key: Value) -> Cell:
    return key if isinstance(key, float | str | bool) else None


def _table(view: View, table: RangeOrValue) -> Range:
    if isinstance(table, Range):
        return table
    if isinstance(table, CellError):
        raise Stop(table)
    if not isinstance(table, float | str | bool):
        raise Unproven("a range that is left out")
    return Range(view, Grid([table], 1))


def _height(cells: Range) -> int:
    return cells.height + cells.rows_left_out


def _cell(cells: Range, down: int, across: int) -> Cell:
    return cells.cell(min(down, cells.height - 1), across)
