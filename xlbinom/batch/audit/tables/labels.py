"""The words that stand above and beside a cell.

For D7 in a table, they are the heading in D1 and the name of the test in A7.
"""

from collections.abc import Iterator

from xlbinom.spreadsheet.workbook.sheet import Sheet

_FARTHEST = 30


def typed_text(sheet: Sheet, row: int, column: int) -> str:
    value = sheet.stored.get(row, column) if row > 0 else None
    return value.strip() if isinstance(value, str) and not sheet.block_at(row, column) else ""


def heading_row(sheet: Sheet, row: int, column: int) -> int | None:
    """The nearest typed text above, passing over a cell's worth of "n/a"."""
    cells = sheet.stored.columns.get(column, [])
    for above in range(min(row - 1, len(cells)), 0, -1):
        if type(cells[above - 1]) is str:
            text = typed_text(sheet, above, column)
            if text.strip("-") and text.lower() not in ("n/a", "na"):
                return above
    return None


def label_column(sheet: Sheet, row: int, column: int) -> int | None:
    """The nearest typed text to the left."""
    leftwards = range(column - 1, max(0, column - _FARTHEST), -1)
    return next((left for left in leftwards if typed_text(sheet, row, left)), None)


def labels(sheet: Sheet, row: int, column: int) -> list[str]:
    """Its heading, as in a table, and the words before it, as in a form."""
    above, left = heading_row(sheet, row, column), label_column(sheet, row, column)
    heading = [typed_text(sheet, above, column)] if above else []
    return heading + ([typed_text(sheet, row, left)] if left else [])


def row_label(sheet: Sheet, row: int, column: int) -> str | None:
    """What a reader would call the row: its first text, or else its first typed value."""
    before = [left for left in sorted(sheet.stored.columns) if left < column]
    typed = [sheet.stored.get(row, left) for left in before if not sheet.block_at(row, left)]
    texts = [x for x in (*typed, *(sheet.value(row, left) for left in before)) if type(x) is str]
    numbers = (f"{x:.15g}" for x in typed if type(x) is float)
    return next(filter(str.strip, texts), next(numbers, None))


def fellow_labels(sheet: Sheet, row: int, column: int, down: bool) -> Iterator[tuple[int, str]]:
    """The unbroken run of labels that holds this one, with their rows or columns; nearest first."""
    steps = [1, -1]
    for distance in range(1, _FARTHEST):
        for step in steps.copy():
            place = (row if down else column) + step * distance
            if text := typed_text(sheet, *((place, column) if down else (row, place))):
                yield place, text
            else:
                steps.remove(step)
