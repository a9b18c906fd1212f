"""The file that `--summary` writes, which takes the place only of an earlier summary."""

import os
from collections.abc import Sequence
from pathlib import Path

from xlbinom.batch.files.finding import is_summary_workbook
from xlbinom.batch.files.locks import refuse_open
from xlbinom.batch.files.saving import create, overwrite, read_file
from xlbinom.batch.summary.formats import CSV_START, as_csv, as_workbook
from xlbinom.batch.summary.table import Row
from xlbinom.spreadsheet.errors import UnusableError

_FORMATS = {".csv": as_csv, ".xlsx": as_workbook}


def check_summary_path(path: Path) -> None:
    """Refuse what can be told before the batch is run."""
    try:
        _check(path)
    except UnusableError as fault:
        raise UnusableError(f"--summary {path}: {fault}") from None
    except OSError as fault:
        locked = isinstance(fault, PermissionError)
        cause = "it is open in Excel, or protected" if locked else fault.strerror
        raise UnusableError(f"--summary {path}: it cannot be written ({cause})") from None


def write_summary(path: Path, asked: Sequence[str], rows: Sequence[Row]) -> None:
    check_summary_path(path)
    save = overwrite if path.exists() else create
    save(path, _FORMATS[path.suffix.lower()](asked, rows))


def _check(path: Path) -> None:
    if path.suffix.lower() not in _FORMATS:
        raise UnusableError("its name must end in .csv or .xlsx")
    if not os.path.lexists(path):
        folder = next(filter(Path.exists, path.absolute().parents), None)
        if not (folder and folder.is_dir()):
            raise UnusableError(f"{folder or path.anchor} is not a folder")
        return
    refuse_open(path)
    data = read_file(path)
    if not (data.startswith(CSV_START) or is_summary_workbook(path)):
        raise UnusableError(
            "it already exists, and is not a summary as xlbinom left it, so it is not "
            "overwritten; move it, or give another name"
        )
    if not path.stat().st_mode & 0o222:
        raise UnusableError("it is read-only; allow changes to it, or give another name")
    path.open("r+b").close()
