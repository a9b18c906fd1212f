"""Replacing a file on Windows, where a plain rename would lose what the old one had."""

import sys
from contextlib import suppress
from pathlib import Path

# Hidden, system, archive and not indexed. The file system sets the others.
_SETTABLE = 0x2 | 0x4 | 0x20 | 0x2000
_IGNORE_MERGE_ERRORS = 0x2


def replace_keeping_attributes(staged: Path, target: Path) -> None:
    """ReplaceFile keeps the permissions, the creation time and the mark of a downloaded file."""
    if sys.platform == "win32":
        import ctypes

        kernel = ctypes.WinDLL("kernel32", use_last_error=True)
        attributes = target.stat().st_file_attributes & _SETTABLE
        # With a backup, a failure half way leaves the old file whole under that name.
        backup = staged.with_suffix(".old")
        names = (str(target), str(staged), str(backup))
        if kernel.ReplaceFileW(*names, _IGNORE_MERGE_ERRORS, None, None):
            with suppress(OSError):
                backup.unlink()
        else:
            if not target.exists():
                backup.rename(target)
            staged.replace(target)  # Some network drives have no ReplaceFile.
        kernel.SetFileAttributesW(str(target), attributes)
