"""The add-in file, for one computer's Python."""

from importlib.metadata import version

from xlbinom.hosts.addin.command import server_command
from xlbinom.hosts.addin.ribbon import MENU_CALL, ribbon_module, with_ribbon
from xlbinom.hosts.addin.server import UDF_MODULE
from xlbinom.hosts.invocation import windows_command
from xlbinom.hosts.vba.project import new_addin
from xlbinom.hosts.vba.source import filled, literal, worksheet_functions
from xlbinom.worksheet.declaration import Function
from xlbinom.worksheet.functions import FUNCTIONS


def dll_name(bits: int) -> str:
    """The file with which xlwings starts Python from an Excel of 32 or 64 bits."""
    return f"xlwings{bits}-{version('xlwings')}.dll"


def build_addin(python: str, dll_folder: str, user_base: str, log_folder: str) -> bytes:
    """xlbinom.xlam; the same arguments and packages give the same bytes."""
    main = filled(
        "addin.bas",
        dll_32=dll_name(32),
        dll_64=dll_name(64),
        dll_folder=literal(dll_folder),
        log_folder=literal(log_folder),
        server_command=literal(server_command(python, user_base, log_folder)),
        doctor_command=literal(f"{windows_command(python)} doctor"),
        udf_module=UDF_MODULE,
        known_names=literal(f" {' '.join(FUNCTIONS)} {MENU_CALL} "),
        functions=worksheet_functions(),
    )
    events = filled("help.bas", descriptions="\n\n".join(map(_description, FUNCTIONS.values())))
    modules = {"ThisWorkbook": events, "XlbinomAddin": main, "XlbinomRibbon": ribbon_module()}
    return with_ribbon(new_addin(modules))


def _description(function: Function) -> str:
    # A statement for each argument, because VBA allows one statement only 25 lines.
    helps = [f"helps({i}) = {literal(a.help)}" for i, a in enumerate(function.arguments, 1)]
    lines = [
        f"ReDim helps(1 To {len(helps)})" if helps else "helps = Empty",
        *helps,
        f'Describe "{function.name}", {literal(function.summary)}, helps',
    ]
    return "\n".join(f"    {line}" for line in lines)
