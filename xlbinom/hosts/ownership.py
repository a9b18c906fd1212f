"""Whose function a BINOM_ name is: a workbook may have a LAMBDA or a macro of its own by it."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

from xlbinom.spreadsheet.errors import UnusableError
from xlbinom.spreadsheet.workbook.book import DefinedName, Workbook


class MacroFunctions(NamedTuple):
    users: frozenset[str]
    forwarded: dict[str, int]
    """Those of our module, and how many arguments each takes."""


_NO_MACROS = MacroFunctions(frozenset(), {})
_MACROS: WeakKeyDictionary[Workbook, MacroFunctions] = WeakKeyDictionary()


def is_users_name(book: Workbook, function: str, sheet: str) -> bool:
    defined = book.find_name(function, sheet)
    return defined is not None and not wrote(defined)


def is_users_macro(book: Workbook, function: str) -> bool:
    return function in macro_functions(book).users


def macro_functions(book: Workbook) -> MacroFunctions:
    if book not in _MACROS:
        _MACROS[book] = _read_macros(book)
    return _MACROS[book]


def wrote(name: DefinedName) -> bool:
    """Whether the name is part of our portable edition."""
    from xlbinom.hosts.portable.names import is_ours

    return is_ours(name.name, name.text)


def _read_macros(book: Workbook) -> MacroFunctions:
    package = book.package
    if not any(r.kind == "vbaProject" for r in package.relationships(package.workbook_part)):
        return _NO_MACROS
    from xlbinom.hosts.vba.macros import Macros

    try:
        macros = Macros(package)
    except UnusableError:
        return _NO_MACROS  # Recalculation does not need the project, so it may be unreadable.
    return MacroFunctions(frozenset(macros.users_names()), macros.forwarded())
