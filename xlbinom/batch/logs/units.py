"""Finding the wanted columns under their headings, and a unit in each row below them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from xlbinom.batch.files.saving import read_file
from xlbinom.batch.logs.tables import Table, readings
from xlbinom.spreadsheet.errors import UnusableError
from xlbinom.spreadsheet.values import Cell, CellError
from xlbinom.stats.verification.words import as_text

MOST_ROWS = 250_000
ALL_UNITS = "All units"
_MOST_ABOVE_HEADINGS = 200
_LONGEST_CELL = 200


class Columns(NamedTuple):
    """By heading."""

    result: str
    by: Sequence[str] = ()
    lot: str | None = None
    serial: str | None = None

    @property
    def wanted(self) -> list[str]:
        return [name for name in (self.result, *self.by, self.lot, self.serial) if name is not None]


class Unit(NamedTuple):
    row: int
    serial: str
    requirement: str
    lot: str
    result: str


class _Headed(NamedTuple):
    table: Table
    row: int
    headings: list[str]


def read_units(path: Path, columns: Columns, sheet: str | None = None) -> list[Unit]:
    try:
        tables = readings(read_file(path))
        if sheet is not None:
            names = ", ".join(table.sheet for table in tables if table.sheet) or "none"
            tables = [table for table in tables if (table.sheet or "").lower() == sheet.lower()]
            if not tables:
                raise UnusableError(f'it has no sheet "{sheet}"; its sheets are: {names}')
        units = list(islice(_units(_find_headings(tables, columns), columns), MOST_ROWS + 1))
        if not units:
            raise UnusableError(f'it has no results under "{columns.result}"')
        if len(units) > MOST_ROWS:
            raise UnusableError(f"it is over the limit of {MOST_ROWS:,} units")
    except UnusableError as fault:
        raise UnusableError(f"{path}: {fault}") from None
    return units


def _text(cell: Cell) -> str:
    """With single spaces, as Excel's TRIM leaves them."""
    if type(cell) is not str:
        cell = cell.value if isinstance(cell, CellError) else as_text(cell)
    return " ".join(cell.split())


def _find_headings(tables: Sequence[Table], columns: Columns) -> _Headed:
    """The first row that holds them all. A title of one word may only seem to."""
    wanted = {_text(name).lower() for name in columns.wanted}
    found, nearest = [], (0, 0, [""])
    for table in tables:
        with suppress(UnusableError):  # As a text is, when split at the wrong delimiter.
            for number, row in enumerate(islice(table.rows, _MOST_ABOVE_HEADINGS), 1):
                headings = list(map(_text, row))
                held = len(wanted & {heading.lower() for heading in headings})
                if held == len(wanted):
                    found.append(_Headed(table, number, headings))
                    break
                if (likeness := (held, sum(map(bool, headings)))) > nearest[:2]:
                    nearest = (*likeness, headings)
    if not found:
        if not any(nearest[2]):
            raise UnusableError("it is empty")
        seen = {heading.lower() for heading in nearest[2]}
        missing = next(name for name in columns.wanted if _text(name).lower() not in seen)
        listed = ", ".join(f'"{heading[:40]}"' for heading in filter(None, nearest[2][:30]))
        raise UnusableError(f'no column is headed "{missing}"; the headings seem to be: {listed}')
    if len(sheets := [each.table.sheet for each in found if each.table.sheet]) > 1:
        raise UnusableError(f"those headings are on {', '.join(sheets)}; choose one with --sheet")
    return max(found, key=lambda each: len(each.headings))


def _place(headings: Sequence[str], name: str) -> int:
    exact = [place for place, heading in enumerate(headings) if heading == _text(name)]
    alike = [place for place, text in enumerate(headings) if text.lower() == _text(name).lower()]
    if len(places := exact or alike) > 1:
        raise UnusableError(f'{len(places)} columns are headed "{name}"; rename all but one')
    return places[0]


def _units(headed: _Headed, columns: Columns) -> Iterator[Unit]:
    places = [_place(headed.headings, name) for name in columns.wanted]
    own_headings, width = [headed.headings[place] for place in places], len(headed.headings)
    after_by, is_text = 1 + len(columns.by), headed.table.sheet is None
    labelled: dict[str, list[str]] = {}
    for number, row in enumerate(headed.table.rows, headed.row + 1):
        if is_text and len(row) != width:
            _refuse_ragged(row, number, width, places[0])
            row = [*row, *[""] * width]
        cells = [_text(row[place]) for place in places]
        if not cells[0] or cells == own_headings:
            continue
        if max(map(len, cells)) > _LONGEST_CELL:
            raise UnusableError(f"row {number} has a cell of over {_LONGEST_CELL} characters")
        labels = [label or "(none)" for label in cells[1:after_by]]
        requirement = " / ".join(labels) or ALL_UNITS
        if labelled.setdefault(requirement, labels) != labels:
            raise UnusableError(f'in row {number}, two sets of labels both read "{requirement}"')
        lot = cells[after_by] if columns.lot else ""
        yield Unit(number, cells[-1] if columns.serial else "", requirement, lot, cells[0])


def _refuse_ragged(row: Sequence[Cell], number: int, width: int, result: int) -> None:
    """Its cells may have slipped under other headings, and a failure with them."""
    filled = [place for place, cell in enumerate(row) if _text(cell)]
    if filled and (filled[-1] >= width or (len(row) <= result and len(filled) > 1)):
        raise UnusableError(f"row {number} has {len(row)} cells under {width} headings")
