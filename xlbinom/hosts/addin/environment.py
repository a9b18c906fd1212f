"""The environment that Excel has, and what the server needs beyond it."""

import os
import sys
from contextlib import suppress
from pathlib import Path

_PROFILE_VARIABLES = ("APPDATA", "LOCALAPPDATA", "TEMP", "TMP", "USERPROFILE")
_CONDA_FOLDERS = ("", "Library/mingw-w64/bin", "Library/usr/bin", "Library/bin", "Scripts", "bin")


def sign_in_environment() -> dict[str, str]:
    """What a program gets from the Start menu, without anything that a prompt has added."""
    if sys.platform == "win32":
        import pywintypes  # First, because it finds the DLL that the others need.
        import win32api
        import win32profile
        import win32security

        access = win32security.TOKEN_QUERY | win32security.TOKEN_DUPLICATE
        with suppress(pywintypes.error):  # Ours is nearly always as good.
            token = win32security.OpenProcessToken(win32api.GetCurrentProcess(), access)
            block = win32profile.CreateEnvironmentBlock(token, False)
            return {name.upper(): value for name, value in block.items() if name}
    return dict(os.environ)


def restore_profile_folders() -> None:
    """Undo what xlwings' DLL, which passes the environment in a code page, does to a user name."""
    for name, value in sign_in_environment().items():
        if name in _PROFILE_VARIABLES and not value.isascii():
            os.environ[name] = value


def ignore_xlwings_settings() -> None:
    """As it loads, xlwings' paid part looks for a licence in xlwings.conf, and may fail on it."""
    sys.modules["xlwings.pro"] = None  # type: ignore[assignment]
    for name in [name for name in os.environ if name.startswith("XLWINGS_")]:
        del os.environ[name]


def activate_conda() -> None:
    """Let a conda Python, or a virtual environment made from one, find its DLLs in any process."""
    root = Path(sys.base_prefix)
    if sys.platform == "win32" and (root / "conda-meta").is_dir():
        folders = [str(root / name) for name in _CONDA_FOLDERS if (root / name).is_dir()]
        # Python's imports ignore PATH, but libraries that load others, as MKL does, search it.
        os.environ["PATH"] = os.pathsep.join([*folders, os.environ.get("PATH", "")])
        for folder in folders:
            os.add_dll_directory(folder)
