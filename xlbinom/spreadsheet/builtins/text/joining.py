"""Texts put end to end."""

from collections.abc import Iterable, Iterator
from itertools import chain, cycle
from operator import add

from xlbinom.spreadsheet.builtins.collecting import RangeOrValue
from xlbinom.spreadsheet.builtins.declaration import Stop, Unproven
from xlbinom.spreadsheet.builtins.text import family
from xlbinom.spreadsheet.operands import LONGEST_TEXT, Value, as_text, as_truth
from xlbinom.spreadsheet.ranges import Range
from xlbinom.spreadsheet.values import MISSING


def texts_in(arguments: Iterable[RangeOrValue], *, skip_empty: bool) -> Iterator[str]:
    for argument in arguments:
        for cell in argument.cells if isinstance(argument, Range) else [argument]:
            text = cell if type(cell) is str else as_text(cell)
            if not isinstance(text, str):
                raise Stop(text)
            if text or not skip_empty:
                yield text
        if isinstance(argument, Range) and argument.rows_left_out:
            last_row = argument.cells[-argument.width :]
            if not skip_empty or any(map(as_text, last_row)):
                raise Unproven("the empty rows of a whole column")


def _joined(pieces: Iterable[str]) -> str:
    kept, length = [], 0
    for piece in pieces:
        kept.append(piece)
        length += len(piece)
        if length > LONGEST_TEXT:
            raise Unproven("a result too long for a cell")
    return "".join(kept)


@family("CONCATENATE", "(t)")
def concatenate(first: str, *more: str) -> str:
    return _joined((first, *more))


@family("CONCAT", "(r)", open_ended=True)
def concat(first: RangeOrValue, *more: RangeOrValue) -> str:
    return _joined(texts_in((first, *more), skip_empty=True))


@family("TEXTJOIN", "rv(r)", open_ended=True)
def textjoin(
    between: RangeOrValue, skip_empty: Value, first: RangeOrValue, *more: RangeOrValue
) -> str:
    delimiters = list(texts_in([between], skip_empty=False))
    skips = skip_empty is MISSING or as_truth(skip_empty)
    if not isinstance(skips, bool):
        raise Stop(skips)
    texts = texts_in((first, *more), skip_empty=skips or not any(delimiters))
    return _joined(chain([next(texts, "")], map(add, cycle(delimiters), texts)))
