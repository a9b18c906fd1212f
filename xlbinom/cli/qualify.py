"""`xlbinom qualify`."""

from argparse import Namespace

from xlbinom.batch.files.saving import create, refuse_existing
from xlbinom.cli.chosen_edition import edition_named_by, named_for_edition
from xlbinom.cli.status import FINE, LOOK
from xlbinom.template.qualification.installation import installed_packages
from xlbinom.template.qualification.workbook import build_qualification, installation_in_words


def qualify(options: Namespace) -> int:
    is_named = options.file.suffix and not options.portable
    file = options.file if is_named else named_for_edition(options, "qualification")
    edition = edition_named_by(file)
    refuse_existing(file)
    packages = installed_packages()
    create(file, build_qualification(edition, packages))
    print(installation_in_words(packages))
    print(f"Wrote {file}, for the {edition.name} edition. Open it in your spreadsheet to run it.")
    return LOOK if any(package.altered for package in packages) else FINE
