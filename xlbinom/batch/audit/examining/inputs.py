"""Recalculating the cells that the candidates read, and no others.

For =BETAINV(B3,B1,E1), the formula in E1 is computed if the file stores no value for it.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence

from xlbinom.batch.audit.screen.candidates import Candidate
from xlbinom.batch.evaluation.binom_functions import evaluator_for
from xlbinom.batch.recalc.job import mentions_ours, recalculate
from xlbinom.batch.recalc.judgement import Judge
from xlbinom.spreadsheet.workbook.book import Workbook
from xlbinom.spreadsheet.workbook.sheet import Block, Layout, Sheet


def bring_up_to_date(book: Workbook, candidates: Sequence[Candidate]) -> None:
    if not (book.marked_stale or mentions_ours(book) or Judge(book, ()).lacks_values()):
        return
    blocks = {sheet: sheet.blocks for sheet in book.sheets}
    try:
        if needed := _needed(book, candidates):
            for sheet in book.sheets:
                sheet.replace_blocks([block for block in sheet.blocks if block in needed])
        recalculate(book, even_without_calls=True)
    except RecursionError:
        pass  # The stored values will have to do.
    finally:
        for sheet, its_blocks in blocks.items():
            sheet.replace_blocks(its_blocks)


def _needed(book: Workbook, candidates: Sequence[Candidate]) -> set[Block] | None:
    """None if OFFSET or its like may read any cell."""
    waiting = [(sheet, block) for sheet, block, *_ in candidates]
    unread: dict[Sheet, dict[int, list[Block]]] = defaultdict(lambda: defaultdict(list))
    for sheet in book.sheets:
        for block in sorted(sheet.blocks, key=lambda block: block.area.bottom):
            if block.layout is Layout.SPILL:  # It may grow over a cell that is read.
                waiting.append((sheet, block))
            for column in block.area.columns:
                unread[sheet][column].append(block)
    evaluator, needed = evaluator_for(book), set()
    for sheet, block in waiting:
        if block in needed:
            continue
        needed.add(block)
        formula = evaluator.formula(sheet, block)
        if formula.roams:
            return None
        for there, area in (span.over(block.area.rows) for span in formula.reads):
            for column in area.columns:
                if found := unread[there].get(column):
                    start = end = bisect_left(found, area.top, key=lambda b: b.area.bottom)
                    while end < len(found) and found[end].area.top <= area.bottom:
                        end += 1
                    waiting += [(there, each) for each in found[start:end]]
                    del found[start:end]
    return needed
