"""What in Excel's installation and settings keeps the add-in from working."""

import ntpath
from collections.abc import Iterator
from pathlib import PureWindowsPath

from xlbinom.hosts.addin.computer import Computer
from xlbinom.hosts.addin.installation import addin_path
from xlbinom.hosts.vba.source import ADDIN_FILE

_EXCEL_PROGRAM = r"SOFTWARE\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
_STORE_OFFICE = "Microsoft.Office.Desktop_8wekyb3d8bbwe"
# 16.0 is every Office since 2016. Cloud Policy overrides Group Policy, and both the user's choice.
_POLICIES = (
    r"HKCU\SOFTWARE\Policies\Microsoft\Cloud\Office\16.0",
    r"HKCU\SOFTWARE\Policies\Microsoft\Office\16.0",
    r"HKLM\SOFTWARE\Policies\Microsoft\Office\16.0",
)
_USER = r"HKCU\SOFTWARE\Microsoft\Office\16.0"
_SECURITY = r"Excel\Security"
_RESILIENCY = r"Excel\Resiliency"
_LOCATIONS = rf"{_SECURITY}\Trusted Locations"
_SHARED_LOCATIONS = r"Common\Security\Trusted Locations"
_RUN_ALL_MACROS = 1
_BLOCK_UNSIGNED_MACROS = (3, 4)


def excel_problems(computer: Computer) -> Iterator[str]:
    keys = (computer.registry(rf"{hive}\{_EXCEL_PROGRAM}") for hive in ("HKCU", "HKLM"))
    program = next((str(key[""]) for key in keys if key.get("")), "")
    store_only = not program and (computer.local_data / "Packages" / _STORE_OFFICE).is_dir()
    if store_only or "\\windowsapps\\" in program.lower():
        yield (
            "this Office is from the Microsoft Store, which can refuse to talk to Python; if "
            "cells show #NAME?, reinstall Office from office.com"
        )
    elif not program:
        yield "Excel for Windows was not found; install it"


def macro_problems(computer: Computer) -> Iterator[str]:
    if _setting(computer, "Common", "vbaoff") == 1:
        yield "VBA is switched off; ask your IT department to allow it"
        return
    macros = _setting(computer, _SECURITY, "vbawarnings")
    # A file in a trusted location is spared the settings for add-ins and for macros.
    if distrust := _distrust(computer):
        if _setting(computer, _SECURITY, "requireaddinsig") == 1:
            yield f"Excel accepts only signed add-ins, and {distrust}"
        elif macros in _BLOCK_UNSIGNED_MACROS:
            yield f"Excel blocks unsigned macros, the add-in's too, because {distrust}"
        elif macros != _RUN_ALL_MACROS:
            yield f"Excel holds back the add-in's macros until you enable them, because {distrust}"
    elif macros in _BLOCK_UNSIGNED_MACROS:
        yield (
            "Excel blocks unsigned macros without asking, so the add-in works but the template and "
            "attached workbooks do not; keep those in one of the Trust Center's Trusted Locations"
        )


def addin_policies(computer: Computer) -> Iterator[str]:
    if _setting(computer, _SECURITY, "disablealladdins") == 1:
        by_policy = _setting(computer, _SECURITY, "disablealladdins", _POLICIES) is not None
        way_out = "clear it under File, Options, Trust Center, Add-ins"
        yield (
            '"Disable all application add-ins" is set; '
            f"{'a policy sets it, so ask your IT department' if by_policy else way_out}"
        )
    # The list names an Excel add-in by its file: 0 is always off, 1 always on, 2 the user's choice.
    listed = _setting(computer, rf"{_RESILIENCY}\AddinList", ADDIN_FILE, _POLICIES)
    ask = f"ask your IT department to list {ADDIN_FILE} with the value 1"
    if listed == 0:
        yield f'the policy "List of managed add-ins" switches the add-in off; {ask}'
    elif listed is None and _setting(computer, _RESILIENCY, "restricttolist", _POLICIES) == 1:
        yield (
            'the policy "Block all unmanaged add-ins" allows only those in the "List of managed '
            f'add-ins"; {ask}'
        )


def disabled_items(computer: Computer) -> Iterator[str]:
    items = computer.registry(rf"{_USER}\{_RESILIENCY}\DisabledItems")
    name = ADDIN_FILE.encode("utf-16-le")
    if any(isinstance(item, bytes) and name in item.lower() for item in items.values()):
        yield (
            "Excel disabled the add-in after a crash; enable it under File, Options, Add-ins, "
            "Manage: Disabled Items"
        )


def _distrust(computer: Computer) -> str | None:
    """Why XLSTART is not the trusted location that it is by default, and the way out."""
    folder = PureWindowsPath(addin_path(computer).parent)
    if _setting(computer, _LOCATIONS, "alllocationsdisabled") == 1:
        way_out = _way_out(
            computer, "alllocationsdisabled", 'clear "Disable all Trusted Locations"'
        )
        return f"it trusts no folder, not even the add-in's; {way_out}"
    only_by_policy = _setting(computer, _SHARED_LOCATIONS, "allow user locations") == 0
    if only_by_policy and not _trusted_by_policy(computer, folder):
        return (
            "it trusts only the folders that your IT department lists; ask them to add "
            f"{folder} to Excel's Trusted Locations"
        )
    on_network = folder.drive.startswith("\\\\")
    if on_network and _setting(computer, _LOCATIONS, "allownetworklocations") != 1:
        way_out = _way_out(
            computer, "allownetworklocations", 'tick "Allow Trusted Locations on my network"'
        )
        return f"it does not trust {folder}, which is on the network; {way_out}"
    return None


def _way_out(computer: Computer, name: str, change: str) -> str:
    if _setting(computer, _LOCATIONS, name, _POLICIES) is None:
        return f"{change} under File, Options, Trust Center, Trusted Locations"
    return "a policy sets this, so ask your IT department"


def _trusted_by_policy(computer: Computer, folder: PureWindowsPath) -> bool:
    lists = (_LOCATIONS, rf"{_SHARED_LOCATIONS}\All Applications")
    for key in (rf"{root}\{name}" for root in _POLICIES for name in lists):
        for name in computer.subkeys(key):
            location = computer.registry(rf"{key}\{name}")
            path = PureWindowsPath(ntpath.expandvars(str(location.get("path", ""))))
            if path == folder or (location.get("allowsubfolders") == 1 and path in folder.parents):
                return True
    return False


def _setting(
    computer: Computer, key: str, name: str, roots: tuple[str, ...] = (*_POLICIES, _USER)
) -> int | None:
    # Some tools write a number as text.
    values = (str(computer.registry(rf"{root}\{key}").get(name)) for root in roots)
    return next((int(value) for value in values if value.isdecimal()), None)
