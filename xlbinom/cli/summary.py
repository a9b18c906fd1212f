"""The table of `recalc --get`, on the screen and in JSON."""

import unicodedata
from collections.abc import Sequence

from xlbinom.batch.summary.dates import Moment
from xlbinom.batch.summary.questions import FoundValue
from xlbinom.batch.summary.table import Row, headings
from xlbinom.cli.printing import brief, for_json, harmless
from xlbinom.spreadsheet.values import Cell

# One long text must not push every other row's columns off the screen.
_WIDEST_COLUMN = 60


def say_table(asked: Sequence[str], rows: Sequence[Row]) -> None:
    cells: list[Sequence[Cell | Moment]] = [headings(asked), *(r.cells(asked, brief) for r in rows)]
    lines = [[harmless(_shown(cell)) for cell in line] for line in cells]
    widths = [min(_WIDEST_COLUMN, max(map(_width, column))) for column in zip(*lines, strict=True)]
    widths[0] = max(_width(line[0]) for line in lines)
    for line in lines:
        padded = (
            text + " " * (wide - _width(text)) for text, wide in zip(line, widths, strict=True)
        )
        print("  ".join(padded).rstrip())


def answers_json(answers: dict[str, FoundValue]) -> dict[str, object]:
    return {
        "values": {text: for_json(answer.value) for text, answer in answers.items()},
        "marks": {
            text: {"kind": answer.mark.value, "reason": answer.reason}
            for text, answer in answers.items()
            if answer.mark
        },
    }


def _shown(cell: Cell | Moment) -> str:
    return str(cell) if isinstance(cell, Moment) else brief(cell)


def _width(text: str) -> int:
    """In a terminal's columns, of which a Chinese character takes two and an accent none."""
    spacing = (c for c in text if not unicodedata.combining(c))
    return sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in spacing)
