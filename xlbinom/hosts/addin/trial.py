"""One call made as Excel makes it: through xlwings' DLL, with an add-in's own command."""

import ctypes
import os
import re
import subprocess
import sys
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from xlbinom.hosts.addin.command import LOG_ENCODING
from xlbinom.hosts.addin.environment import sign_in_environment
from xlbinom.hosts.addin.server import UDF_MODULE
from xlbinom.hosts.checkup import TRIAL_BOUND
from xlbinom.hosts.vba.project import addin_source
from xlbinom.hosts.vba.source import assigned_text
from xlbinom.spreadsheet.errors import UnusableError

HELD_IN_JOB = (
    "the program that started this command keeps it in a job object, which xlwings' DLL is not "
    "allowed to leave"
)
_START_SERVER, _STOP_SERVER = 1, -1


@dataclass(frozen=True)
class Start:
    """How an add-in starts its server."""

    dll: Path
    command: str
    log_folder: Path | None
    """Release 1.0.0 kept no log."""


def start_of(addin: bytes) -> Start:
    """Read from the VBA of an add-in that any release built."""
    source = addin_source(addin)
    dll_file = re.search(r'"(xlwings64-[^"]*)"', source)
    dll_folder, command, logs = (
        assigned_text(source, name) for name in ("DllFolder", "ServerCommand", "LogFolder")
    )
    if not (dll_file and dll_folder and command):
        raise UnusableError("it is not an xlbinom add-in")
    return Start(Path(dll_folder, dll_file[1]), command, Path(logs) if logs else None)


def trial_failure(addin: bytes) -> str | None:
    """Why this add-in would give Excel no answer, or a wrong one; None if all is well."""
    log_name = f"trial-{uuid.uuid4().hex}.log"
    try:
        start = start_of(addin)
    except UnusableError:
        return "the add-in's file is damaged, or is not xlbinom's"
    try:
        answer = _answer(start.dll, f"{start.command} {log_name}")
    except (ImportError, OSError) as error:
        said = start.log_folder and _last_words(start.log_folder / log_name)
        if not said and start.dll.is_file() and _breakaway_is_denied():
            return HELD_IN_JOB
        return said or " ".join(str(error).partition("\nCommand:")[0].split())
    match answer:
        case [[float(bound)]] if round(bound, 6) == TRIAL_BOUND:
            return None
    return f"BINOM_CI_UPPER(2,40,0.1) gave {answer!r}, not {TRIAL_BOUND}"


def _breakaway_is_denied() -> bool:
    """The DLL starts Python outside its caller's job, so try the same with a process of our own."""
    if sys.platform == "win32":
        try:
            subprocess.run(
                [sys.executable, "-I", "-S", "-c", ""],
                input=b"",
                capture_output=True,
                creationflags=subprocess.CREATE_BREAKAWAY_FROM_JOB,
            )
        except OSError as error:
            return isinstance(error, PermissionError)
    return False


def _last_words(log: Path) -> str | None:
    with suppress(OSError):
        if printed := log.read_text(LOG_ENCODING, "replace").strip():
            return f"{printed.splitlines()[-1].strip()}; all that Python printed is in {log}"
    return None


class _Variant(ctypes.Structure):
    _fields_ = (("type", ctypes.c_ushort), ("value", ctypes.c_void_p), ("rest", ctypes.c_void_p))


def _answer(dll: Path, command: str) -> object:
    if sys.platform == "win32":
        import pythoncom

        activate = ctypes.WinDLL(str(dll)).XLPyDLLActivateAuto
        text, result = command.encode("mbcs", "replace"), _Variant()
        try:
            with _environment_of_excel():
                if activate(ctypes.byref(result), text, _START_SERVER):
                    raise OSError(ctypes.wstring_at(result.value))
            server = pythoncom.ObjectFromAddress(result.value, pythoncom.IID_IDispatch)
            call = (UDF_MODULE, "BINOM_CI_UPPER", ("VVV", (2.0, 40.0, 0.1)))
            member = server.GetIDsOfNames("CallUDF")
            return server.Invoke(member, 0, pythoncom.DISPATCH_METHOD, True, *call)
        except pythoncom.com_error as error:
            raised = error.excepinfo and error.excepinfo[2]
            raise OSError((raised or str(error.strerror)).strip().rpartition("\n")[2]) from error
        finally:
            server = None
            activate(ctypes.byref(result), text, _STOP_SERVER)  # It releases the result too.
    raise OSError("xlwings' DLL runs only on Windows")


@contextmanager
def _environment_of_excel() -> Iterator[None]:
    """What works only in this prompt, as an activated environment may, must fail the trial."""
    ours, excels = dict(os.environ), sign_in_environment()
    try:
        os.environ.clear()
        os.environ.update(excels)
        yield
    finally:
        os.environ.clear()
        os.environ.update(ours)
