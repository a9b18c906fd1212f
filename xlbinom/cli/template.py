"""`xlbinom template`."""

from argparse import Namespace
from pathlib import Path

from xlbinom.batch.files.saving import create
from xlbinom.cli.chosen_edition import chosen_edition
from xlbinom.cli.status import FINE
from xlbinom.spreadsheet.errors import UnusableError
from xlbinom.template.build import build_template


def template(options: Namespace) -> int:
    edition = chosen_edition(options)
    suffix = edition.suffix
    file: Path = options.file or Path()
    if file.is_dir():
        file /= "workbook_template"
    if not file.suffix:
        file = file.with_suffix(suffix)
    if file.suffix.lower() != suffix:
        raise UnusableError(f"Excel would not open {file}: its name must end in {suffix}")
    create(file, build_template(edition))
    print(f"Wrote {file}. Open it in Excel; its Start sheet says what to do.")
    return FINE
