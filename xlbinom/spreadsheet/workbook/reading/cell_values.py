"""The values that cells' elements hold."""

import math
import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from functools import lru_cache
from xml.etree import ElementTree

from xlbinom.spreadsheet.values import Cell, CellError
from xlbinom.spreadsheet.workbook.markup import (
    attributes,
    children,
    decode_text,
    is_true,
    rich_text,
    unescape,
)
from xlbinom.spreadsheet.workbook.reading.context import ReadingContext
from xlbinom.spreadsheet.workbook.sheet_markup import SheetMarkup

_ERRORS = {error.value: error for error in CellError}
_PREFIX = re.compile(rb"(?<=<)(/?)[\w.-]+:")


class ValueReader:
    def __init__(self, markup: SheetMarkup, reading: ReadingContext) -> None:
        self._markup, self._reading = markup, reading
        self._plain_inline = markup.pattern(rb"<~is><~t(?: [^>/]*)?>([^<]*)</~t></~is>")

    def read(
        self, tags: Sequence[bytes], raw_values: Sequence[bytes], rests: Sequence[bytes]
    ) -> list[Cell]:
        if set(map(_cell_type, set(tags))) == {"n"}:
            if all(raw_values) and math.isfinite(sum(numbers := list(map(float, raw_values)))):
                return [*numbers]
            if not any(raw_values) and self._markup.no_value.issuperset(rests):
                return [None] * len(rests)
        return list(map(self._value, map(_cell_type, tags), raw_values, rests))

    def _value(self, kind: str, raw_value: bytes, rest: bytes) -> Cell:
        if kind == "s" and raw_value:
            return self._reading.strings[int(raw_value)]
        text = unescape(raw_value) if raw_value else None
        if text is None and rest in self._markup.no_value:
            text = "" if rest else None
        elif text is None and (plain := self._plain_inline.fullmatch(rest)):
            return decode_text(unescape(plain[1]))
        elif text is None and rest.strip():
            inside = ElementTree.fromstring(b"<c>%b</c>" % _PREFIX.sub(rb"\1", rest))
            for inline in children(inside, "is"):
                return rich_text(inline)
            text = next((element.text or "" for element in children(inside, "v")), None)
        if text is not None and kind in ("str", "inlineStr"):
            return decode_text(text)
        if text is None or not text.strip():
            return None
        if kind == "s":
            return self._reading.strings[int(text)]
        if kind == "b":
            return is_true(text.strip().lower())
        if kind == "e":
            return _ERRORS.get(text.strip(), CellError.VALUE)
        return _date_serial(text, self._reading.uses_1904) if kind == "d" else _number(text)


@lru_cache(maxsize=4096)
def _cell_type(raw_attributes: bytes) -> str:
    return attributes(raw_attributes).get("t", "n")


def _number(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise ValueError(f"it holds {number}")
    return number


def _date_serial(text: str, uses_1904: bool) -> float:
    epoch = datetime(1904, 1, 1) if uses_1904 else datetime(1899, 12, 30)
    time_only = ":" in text[:4]
    moment = datetime.fromisoformat(f"{epoch:%Y-%m-%d}T{text.lstrip('T')}" if time_only else text)
    days = (moment.replace(tzinfo=None) - epoch) / timedelta(days=1)
    # Excel counts a 29 February 1900 that never was.
    return days - 1 if not uses_1904 and 1 <= days < 61 else days
