"""A range's distinct values numbered in order, so that a criterion picks runs of those codes."""

import math
import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlbinom.spreadsheet.builtins.declaration import Unproven
from xlbinom.spreadsheet.builtins.searching.criteria import Criterion, rounded
from xlbinom.spreadsheet.builtins.searching.indexing import Allowance, cover
from xlbinom.spreadsheet.builtins.searching.spellings import (
    FIRST_LIKELY_DATE,
    Spellings,
    is_date_or_text,
)
from xlbinom.spreadsheet.builtins.searching.wildcards import Texts, has_wildcards
from xlbinom.spreadsheet.formula.address import Area
from xlbinom.spreadsheet.operands import Region
from xlbinom.spreadsheet.ordering import text_key, text_order
from xlbinom.spreadsheet.ranges import CellType, Range
from xlbinom.spreadsheet.values import CellError
from xlbinom.spreadsheet.view import View

Codes: TypeAlias = NDArray[np.intp]
Runs: TypeAlias = Sequence[tuple[int, int]]
"""Each from a code up to, but without, another; in order."""

_OTHERS = (False, True, *CellError)
_PART_ROWS = (4096, 32, 1)
_REGIONAL = "text that is a number or a date under some regional settings"


class Selection(NamedTuple):
    runs: Runs
    doubtful: Runs = ()
    """Values that Excel may or may not pick."""
    doubt: str = _REGIONAL


class Coding:
    """Code 0 is an empty cell. Then come the numbers, the texts, FALSE, TRUE and the errors."""

    def __init__(self, cells: Range, uses_1904: bool) -> None:
        self._uses_1904 = uses_1904
        kinds = cells.kinds.ravel()
        self.codes: Codes = np.zeros(kinds.size, np.intp)
        self.allowance = Allowance()
        numeric = kinds == CellType.NUMBER
        exact, places = np.unique(cells.numbers.ravel()[numeric], return_inverse=True)
        numbers, ranks = np.unique(list(map(rounded, exact.tolist())), return_inverse=True)
        self.codes[numeric] = ranks[places] + 1
        self._numbers: list[float] = numbers.tolist()
        self._first_text = 1 + len(numbers)

        elsewhere = np.flatnonzero(kinds > CellType.NUMBER)
        rest = [cells.cells[place] for place in elsewhere.tolist()]
        folded = {cell: cell.lower() for cell in set(rest) if isinstance(cell, str)}
        keys = {text: text_key(text) for text in folded.values()}
        text_of = {key: text for text, key in keys.items() if key is not None}
        self._keys = sorted(text_of)
        self._texts = [text_of[key] for key in self._keys] + [t for t in keys if keys[t] is None]
        self._code_of = {v: c for c, v in enumerate([*self._texts, *_OTHERS], self._first_text)}
        self.size = self._first_text + len(self._code_of)
        as_written = self._code_of | {cell: self._code_of[text] for cell, text in folded.items()}
        self.codes[elsewhere] = list(map(as_written.__getitem__, rest))

    def select(self, criterion: Criterion) -> Selection:
        operator, operand, is_regional = criterion
        if operator not in ("", "=", "<>"):
            return self._beyond(criterion)
        if isinstance(operand, float):
            equal = self._equal_number(operand, operator != "<>")
        elif operand == "":
            # Text of no length, from a formula, is blank only to a criterion with no operator.
            blank = [self._code_of[""]] if not operator and "" in self._code_of else []
            equal = Selection(_runs([0, *blank]))
        elif isinstance(operand, str) and has_wildcards(operand):
            equal = self._like(operand)
        else:
            code = self._code_of.get(operand)
            doubtful = self._spelt_otherwise(str(operand)) if is_regional else []
            equal = Selection([] if code is None else [(code, code + 1)], doubtful)
        if operator != "<>":
            return equal
        edges = [0, *(edge for run in equal.runs for edge in run), self.size]
        gaps = zip(edges[::2], edges[1::2], strict=True)
        return equal._replace(runs=[(low, high) for low, high in gaps if low < high])

    def mask(self, runs: Runs, codes: Codes) -> NDArray[np.bool_]:
        """Which of `codes` lie in the runs."""
        self.allowance.spend(codes.size // 100 + 3 * len(runs))
        if len(runs) == 1:
            low, high = runs[0]
            return np.equal(codes, low) if high == low + 1 else (codes >= low) & (codes < high)
        picked = np.zeros(self.size, bool)
        for low, high in runs:
            picked[low:high] = True
        return picked[codes]

    def _equal_number(self, number: float, in_text_too: bool) -> Selection:
        low = bisect_left(self._numbers, number)
        runs = [(low + 1, low + 2)] if self._numbers[low : low + 1] == [number] else []
        if not (in_text_too and self._texts):
            return Selection(runs)
        doubtful = self._spellings.may_spell(number)
        self.allowance.spend(3 * len(doubtful))
        return Selection(runs + _runs(self._spellings.sure.get(number, [])), _runs(doubtful))

    def _spelt_otherwise(self, text: str) -> Runs:
        """What a text such as "1-2" may equal besides itself, if Excel reads it as a number."""
        least = FIRST_LIKELY_DATE if is_date_or_text(text) else -math.inf
        sure, own = self._spellings.sure, self._code_of.get(text)
        self.allowance.spend(len(sure))
        texts = [code for number in sure if number >= least for code in sure[number]]
        texts += [code for code in self._spellings.may_equal(text) if code != own]
        first = 1 + bisect_left(self._numbers, least)
        return [(first, self._first_text)] * (first < self._first_text) + _runs(texts)

    def _like(self, pattern: str) -> Selection:
        runs = _runs(self._first_text + place for place in self._searchable.matching(pattern))
        self.allowance.spend(len(runs))
        if "~" not in re.sub(r"~[*?]" if {"*", "?"}.isdisjoint(pattern) else "~[*?~]", "", pattern):
            return Selection(runs)
        literal = self._searchable.matching(re.sub(r"~(?![*?])", "~~", pattern))
        either = runs + _runs(self._first_text + place for place in literal)
        return Selection(runs, either, "a ~ that stands before no wildcard")

    def _beyond(self, criterion: Criterion) -> Selection:
        operator, operand, is_regional = criterion
        below = operator[0] == "<"
        edge = bisect_left if operator in ("<", ">=") else bisect_right
        if isinstance(operand, float):
            split = 1 + edge(self._numbers, operand)
            return Selection([(1, split) if below else (split, self._first_text)])
        if is_regional or not isinstance(operand, str):
            raise Unproven(_REGIONAL if is_regional else "an inequality with TRUE or an error")
        if not operand:
            return Selection([])
        key, first = text_key(operand), self._first_text
        runs, ordered = [], 0
        if key is not None:
            split, ordered = first + edge(self._keys, key), len(self._keys)
            runs = [(first, split) if below else (split, first + ordered)]
        self.allowance.spend(30 * (len(self._texts) - ordered))
        rest = enumerate(self._texts[ordered:], first + ordered)
        orders = {code: text_order(text, operand) for code, text in rest}
        wanted = (-1 if below else 1, *[0] * ("=" in operator))
        return Selection(
            runs + _runs(code for code, order in orders.items() if order in wanted),
            _runs(code for code, order in orders.items() if order is None),
            "texts whose order depends on regional settings",
        )

    @cached_property
    def _searchable(self) -> Texts:
        return Texts(self._texts)

    @cached_property
    def _spellings(self) -> Spellings:
        return Spellings(enumerate(self._texts, self._first_text), self._uses_1904)


_IN_DATE_SYSTEM = {uses_1904: partial(Coding, uses_1904=uses_1904) for uses_1904 in (False, True)}


def coded(view: View, region: Region) -> tuple[Coding, Codes]:
    """The code of each of the region's cells, row by row."""
    around = cover(view, region)
    coding = view.range(around).remembered(_IN_DATE_SYSTEM[view.book.uses_1904])
    start = region.area.top - around.area.top
    return coding, coding.codes[start : start + region.area.size]


def coded_in_parts(view: View, region: Region) -> Iterator[tuple[Coding, Codes]]:
    """As `coded`. Of a column that grows as it is read, only the last few rows are coded anew."""
    if not view.is_being_filled(region):
        yield coded(view, region)
        return
    top, left, bottom, right = region.area
    for unit in _PART_ROWS:
        if height := (bottom + 1 - top) // unit * unit:
            part = view.range(Region(region.sheet, Area(top, left, top + height - 1, right)))
            coding = part.remembered(_IN_DATE_SYSTEM[view.book.uses_1904])
            yield coding, coding.codes
            top += height


def _runs(codes: Iterable[int]) -> list[tuple[int, int]]:
    runs: list[tuple[int, int]] = []
    for code in sorted(codes):
        start = runs.pop()[0] if runs and runs[-1][1] == code else code
        runs.append((start, code + 1))
    return runs
