"""The table itself, whichever way it is then shown."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from xlbinom.batch.summary.dates import Moment
from xlbinom.batch.summary.questions import FoundValue, Reservation
from xlbinom.spreadsheet.values import Cell, show

FIRST_HEADINGS = ["file", "status"]


class Row(NamedTuple):
    file: str
    status: str
    answers: dict[str, FoundValue]
    """Empty for an unusable file."""
    remarks: list[str]

    def cells(
        self, asked: Sequence[str], shown: Callable[[Cell], str] = show
    ) -> list[Cell | Moment]:
        """A marked value becomes text, so that nobody can take it for a result or add it up."""
        values = [_cell(self.answers[t], shown) if self.answers else "(unusable)" for t in asked]
        reasons = [f"{text}: {a.reason}" for text, a in self.answers.items() if a.mark]
        return [self.file, self.status, *values, " | ".join(reasons + self.remarks) or None]


def headings(asked: Sequence[str]) -> list[str]:
    return [*FIRST_HEADINGS, *asked, "notes"]


def _cell(answer: FoundValue, shown: Callable[[Cell], str]) -> Cell | Moment:
    if answer.mark is Reservation.STALE:
        return f"(stale: now {answer.moment or shown(answer.value) or 'empty'})"
    return f"({answer.mark.value})" if answer.mark else answer.moment or answer.value
