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


def named_for_edition(options: Namespace, stem: str) -> Path:
    """The file to write, with whatever its name lacks."""
    suffix = chosen_edition(options).suffix
    file: Path = options.file or Path()
    if file.is_dir():
        file /= stem
    if not file.suffix:
        file = file.with_suffix(suffix)
    if file.suffix.lower() != suffix:
        raise UnusableError(f"Excel would not open {file}: its name must end in {suffix}")
    return file
