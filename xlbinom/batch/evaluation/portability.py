"""The calls that an edition would answer with an error, where Python does not."""

from collections.abc import Iterator
from typing import Any

from xlbinom.batch.evaluation.binom_functions import as_inputs, calls_ours, evaluator_for
from xlbinom.hosts.editions import Edition
from xlbinom.spreadsheet.evaluator import Results
from xlbinom.spreadsheet.formula.address import Area
from xlbinom.spreadsheet.operands import Grid, Region, Unknown
from xlbinom.spreadsheet.workbook.book import Workbook
from xlbinom.worksheet.lookup import all_functions


def beyond_edition(book: Workbook, edition: Edition) -> Iterator[tuple[Region, str]]:
    """The cells, each with its reason, of a workbook that has been recalculated."""
    if edition.why_not is None:
        return
    evaluator = evaluator_for(book)
    for sheet in book.sheets:
        for block in sheet.blocks:
            if calls_ours(evaluator.formula(sheet, block)):
                reasons = reasons_beyond(evaluator.evaluate(sheet, block), edition)
                for row, reason in sorted(reasons.items()):
                    yield Region(sheet, Area.cell(row, block.area.left)), reason


def reasons_beyond(results: Results, edition: Edition) -> dict[int, str]:
    if edition.why_not is None:
        return {}
    reasons = {}
    for name, rows, columns in results.calls:
        plain = all({Grid, Unknown}.isdisjoint(map(type, column)) for column in columns)
        if plain and not all_functions()[name].takes_ranges:
            # One call on whole columns usually shows that no row needs a closer look.
            ranges: list[Any] = [c[0] if len(c) == 1 else [[cell] for cell in c] for c in columns]
            if edition.why_not(name, ranges) is None:
                continue
        for index, row in enumerate(rows):
            inputs = as_inputs([column[index % len(column)] for column in columns])
            if isinstance(inputs, list) and (why := edition.why_not(name, inputs)):
                reasons[row] = f"not in the {edition.name} edition: {why}"
    return reasons
