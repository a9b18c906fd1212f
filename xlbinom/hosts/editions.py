"""The two ways in which a workbook can carry the functions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from xlbinom.hosts.ownership import wrote
from xlbinom.spreadsheet.values import Input
from xlbinom.spreadsheet.workbook.book import Workbook
from xlbinom.worksheet.declaration import Function
from xlbinom.worksheet.lookup import function_named


@dataclass(frozen=True)
class Edition:
    name: str
    suffix: str
    flag: str
    """What asks for it on the command line."""
    carrier: str
    """What a workbook of this edition holds."""
    cannot_compute: str
    """Who gets errors if the workbook recalculates."""
    has_lambdas: bool
    """Whether the functions are LAMBDA names, and not a module that calls the add-in."""
    why_not: Callable[[str, Sequence[Input]], str | None] | None = None
    """Why it gives an error for a call that Python answers; None if it answers them all."""

    def lacks(self, function: Function) -> bool:
        return self.has_lambdas and function.portable.lacking is not None


def _why_not_portable(function: str, arguments: Sequence[Input]) -> str | None:
    from xlbinom.hosts.portable.support import why_not_portable  # It loads SciPy.

    return why_not_portable(function, arguments)


ADD_IN = Edition("add-in", ".xlsm", "", "module", "anyone without the add-in", has_lambdas=False)
PORTABLE = Edition(
    "portable",
    ".xlsx",
    " --portable",
    "portable edition",
    "an Excel without LAMBDA",
    has_lambdas=True,
    why_not=_why_not_portable,
)


def edition_of(book: Workbook) -> Edition:
    """A workbook that carries nothing relies on the add-in."""
    names = book.names.values()
    return PORTABLE if any(function_named(n.name.upper()) and wrote(n) for n in names) else ADD_IN
