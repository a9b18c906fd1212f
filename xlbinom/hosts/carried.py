"""What a workbook's own forwarding module or LAMBDA names can answer in Excel.

That is read from the workbook, so an earlier format needs no table here.
"""

from collections.abc import Iterable
from functools import cached_property

from xlbinom.hosts.editions import Edition, edition_of
from xlbinom.hosts.ownership import macro_functions, wrote
from xlbinom.spreadsheet.formula.parser import FormulaError, parse
from xlbinom.spreadsheet.formula.syntax import Call
from xlbinom.spreadsheet.workbook.book import Workbook


class Carried:
    def __init__(self, book: Workbook) -> None:
        self._book = book
        self._lambda_arities: dict[tuple[str, str], int | None] = {}

    def why_not_call(self, function: str, arguments: int, sheet: str) -> str | None:
        """Why the workbook cannot answer a call with this many arguments, skipped ones included."""
        if self._edition.has_lambdas:
            most = self._lambda_arity(function, sheet)
        elif forwarded := macro_functions(self._book).forwarded:
            most = forwarded.get(function)
        else:
            return None
        if most is None:
            return self._advised(f"has no {function}")
        if arguments > most:
            return self._advised(f"has a {function} of only {most} arguments")
        return None

    def why_not_method(self, spellings: Iterable[object]) -> str | None:
        """The add-in reads a method's name itself, but LAMBDA names hold their own list."""
        if not self._edition.has_lambdas:
            return None
        from xlbinom.stats.bounds.methods import BY_SPELLING, plain_spelling

        for text in spellings:
            plain = plain_spelling(text) if isinstance(text, str) else ""
            if plain in BY_SPELLING and f'"{plain}"' not in self._lambda_text:
                return self._advised(f'does not know the method name "{text}"')
        return None

    @cached_property
    def _edition(self) -> Edition:
        return edition_of(self._book)

    @cached_property
    def _lambda_text(self) -> str:
        return "\n".join(name.text for name in self._book.names.values() if wrote(name))

    def _lambda_arity(self, function: str, sheet: str) -> int | None:
        # A sheet that was copied from another workbook brings that one's names with it.
        if (key := (function, sheet)) not in self._lambda_arities:
            name = self._book.find_name(function, sheet)
            self._lambda_arities[key] = _parameter_count(name.text) if name else None
        return self._lambda_arities[key]

    def _advised(self, fault: str) -> str:
        return (
            f"the xlbinom {self._edition.carrier} in this workbook {fault}, so Excel may show an "
            f"error; "
            f'upgrade it with "xlbinom attach{self._edition.flag}"'
        )


def _parameter_count(formula: str) -> int | None:
    try:
        tree = parse(formula)
    except FormulaError:
        return None
    return len(tree.arguments) - 1 if isinstance(tree, Call) and tree.name == "LAMBDA" else None
