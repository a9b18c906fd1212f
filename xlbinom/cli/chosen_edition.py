"""The edition that the flags, or a file's name, ask for."""

from argparse import Namespace
from pathlib import Path

from xlbinom.hosts.editions import ADD_IN, PORTABLE, Edition
from xlbinom.spreadsheet.errors import UnusableError


def chosen_edition(options: Namespace) -> Edition:
    return PORTABLE if options.portable else ADD_IN


def edition_named_by(file: Path) -> Edition:
    for edition in (PORTABLE, ADD_IN):
        if file.suffix.lower() == edition.suffix:
            return edition
    raise UnusableError(
        f"{file} must end in .xlsx, which needs nothing installed, or .xlsm, for the add-in"
    )
