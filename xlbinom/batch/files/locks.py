"""The files by which Excel and LibreOffice show that someone has a workbook open."""

import os
from pathlib import Path

from xlbinom.spreadsheet.errors import UnusableError


def refuse_open(path: Path) -> None:
    """Replacing the workbook would lose that person's edits, or they would undo ours."""
    for program, name in (("Excel", f"~${path.name}"), ("LibreOffice", f".~lock.{path.name}#")):
        if os.path.lexists(lock := path.with_name(name)):
            raise UnusableError(
                f"it is open in {program}, here or on another computer, so it was skipped; close "
                f"it and run this again. If nobody has it open, a crash left the hidden file "
                f"{lock} "
                "behind: delete that"
            )
