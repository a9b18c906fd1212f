"""Text cut at its delimiters."""

import re

from xlbinom.spreadsheet.builtins.collecting import RangeOrValue
from xlbinom.spreadsheet.builtins.declaration import Stop, Unproven
from xlbinom.spreadsheet.builtins.text import family
from xlbinom.spreadsheet.builtins.text.joining import texts_in
from xlbinom.spreadsheet.builtins.text.letters import folded
from xlbinom.spreadsheet.builtins.text.pieces import refuse_overlaps
from xlbinom.spreadsheet.operands import MOST_ARRAY_CELLS, TOO_LARGE, Grid, Value
from xlbinom.spreadsheet.values import MISSING, Cell, CellError

_MOST_DELIMITERS = 256


def _switch(number: float | None) -> bool:
    if number and number % 1:
        raise Unproven("a mode that is no whole number")
    if number not in (None, 0, 1):
        raise Stop(CellError.VALUE)
    return bool(number)


def _delimiters(argument: RangeOrValue) -> list[str]:
    found = list(dict.fromkeys(texts_in([argument], skip_empty=False)))
    if len(found) > _MOST_DELIMITERS:
        raise Unproven(f"more than {_MOST_DELIMITERS} delimiters")
    return found


def _spans(text: str, delimiters: list[str], any_case: bool) -> list[tuple[int, int]]:
    if any_case:
        text, delimiters = folded(text), list(map(folded, delimiters))
    present = {each for each in delimiters if each in text}
    if any(a != b and a.startswith(b) for a in present for b in present):
        raise Unproven("a delimiter that begins another")
    pattern = "|".join(map(re.escape, present))
    return [match.span() for match in re.finditer(pattern, text)] if present else []


def _declare_side(name: str, after: bool) -> None:
    @family(name, "trnnnv")
    def side(
        text: str,
        delimiter: RangeOrValue,
        instance: float | None = None,
        any_case: float | None = None,
        match_end: float | None = None,
        otherwise: Value = MISSING,
    ) -> Value:
        delimiters, ignores_case = _delimiters(delimiter), _switch(any_case)
        count = 1 if instance is None else int(instance // 1)
        if not text or ("" in delimiters and (abs(count) > 1 or len(delimiters) > 1)):
            raise Unproven("an empty text or delimiter")
        if instance is not None and (count == 0 or abs(count) > len(text)):
            return CellError.VALUE
        if instance is not None and min(map(len, delimiters)) > len(text):
            if match_end or len(delimiters) > 1:
                raise Unproven("a delimiter longer than the text")
            return CellError.VALUE
        for each in delimiters if count != 1 else ():
            refuse_overlaps(text.lower(), each.lower())
        spans = _spans(text, delimiters, ignores_case)[:: 1 if count > 0 else -1]
        if _switch(match_end):
            spans.append((len(text), len(text)) if count > 0 else (0, 0))
        if abs(count) > len(spans):
            return CellError.NA if otherwise is MISSING else "" if otherwise is None else otherwise
        start, end = spans[abs(count) - 1]
        return text[end:] if after else text[:start]


_declare_side("TEXTBEFORE", after=False)
_declare_side("TEXTAFTER", after=True)


@family("TEXTSPLIT", "trrbnv")
def textsplit(
    text: str,
    across: RangeOrValue,
    down: RangeOrValue = MISSING,
    skip_empty: bool = False,
    any_case: float | None = None,
    padding: Value = MISSING,
) -> Value:
    columns, rows = ([] if each is MISSING else _delimiters(each) for each in (across, down))
    if "" in columns + rows or not columns + rows:
        return CellError.VALUE
    if any(a in b for a in rows for b in columns):
        raise Unproven("a row delimiter inside a column delimiter")

    def split(line: str, delimiters: list[str]) -> list[str]:
        edges = [0, *(at for s in _spans(line, delimiters, _switch(any_case)) for at in s), None]
        parts = [line[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True)]
        return [part for part in parts if part or not skip_empty]

    table = [split(line, columns) for line in split(text, rows)]
    if not (text and table and all(table)):
        raise Unproven("a text with nothing in it to keep")
    width = max(map(len, table))
    if width * len(table) > MOST_ARRAY_CELLS:
        return TOO_LARGE
    filler = CellError.NA if padding is MISSING else padding
    if not isinstance(filler, str | float | bool | CellError):
        raise Unproven("an empty cell as padding")
    cells: list[Cell] = []
    for row in table:
        cells += [*row, *[filler] * (width - len(row))]
    return Grid(cells, width) if len(cells) > 1 else cells[0]
