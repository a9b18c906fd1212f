"""Making a workbook carry the function names: as a macro module, or as LAMBDA names."""

from xlbinom.hosts.editions import Edition
from xlbinom.hosts.ownership import wrote
from xlbinom.hosts.portable.names import portable_names
from xlbinom.hosts.vba.forwarding import MODULE_NAME
from xlbinom.hosts.vba.macros import Macros
from xlbinom.spreadsheet.errors import UnusableError
from xlbinom.spreadsheet.workbook.book import Workbook
from xlbinom.spreadsheet.workbook.book_writer import replace_names
from xlbinom.spreadsheet.workbook.parts import suffix_of
from xlbinom.worksheet.functions import FUNCTIONS


def attach(book: Workbook, edition: Edition) -> None:
    """Put this release's edition into the package, in place of any other."""
    if suffix_of(book.package) is None:
        raise UnusableError("it is an add-in, not a workbook; give the workbooks that use it")
    if book.is_strict and not edition.has_lambdas:
        raise UnusableError(
            "it is a Strict Open XML file, which cannot hold macros; save it in Excel as an "
            "ordinary Excel Workbook, or use --portable"
        )
    macros, wanted = Macros(book.package), portable_names() if edition.has_lambdas else []
    present = [name for name in book.names.values() if wrote(name)]
    _refuse_clashes(book, macros, {name.name.upper() for name in wanted})
    if edition.has_lambdas:
        macros.remove_forwarding()
    else:
        macros.add_forwarding()
    stored = {(name.name, name.text, name.scope) for name in present}
    if stored != {(name.name, name.formula, None) for name in wanted}:
        replace_names(book.package, {name.name for name in present}, wanted)


def _refuse_clashes(book: Workbook, macros: Macros, helpers: set[str]) -> None:
    for name in book.names.values():
        if name.name.upper() in {*FUNCTIONS, *helpers} and not wrote(name):
            raise UnusableError(
                f"it has a name of its own, {name.name}, that xlbinom needs; rename that in "
                "Excel (Formulas, Name Manager) and try again"
            )
    for word, module in macros.users_names().items():
        if word in FUNCTIONS or (word == MODULE_NAME.upper() and not helpers):
            raise UnusableError(
                f"its own macros use the name {word} (in {module}), which xlbinom needs; rename "
                "or remove that in the VBA editor (Alt+F11) and try again"
            )
