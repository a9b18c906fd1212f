"""`xlbinom template`."""

from argparse import Namespace

from xlbinom.batch.files.saving import create
from xlbinom.cli.chosen_edition import chosen_edition, named_for_edition
from xlbinom.cli.status import FINE
from xlbinom.template.build import build_template


def template(options: Namespace) -> int:
    file = named_for_edition(options, "workbook_template")
    create(file, build_template(chosen_edition(options)))
    print(f"Wrote {file}. Open it in Excel; its Start sheet says what to do.")
    return FINE
