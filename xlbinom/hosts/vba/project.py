"""VBA projects, as the bytes of vbaProject.bin. The only module that uses pyOpenVBA.

The library works on whole files. It gets a stand-in, so that it never rewrites a user's.
"""

import io
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import xlsxwriter
from pyopenvba import ExcelFile  # type: ignore[import-untyped]
from pyopenvba.cfb import CFB  # type: ignore[import-untyped]
from pyopenvba.vba import VBAModuleKind, split_attribute_header  # type: ignore[import-untyped]

from xlbinom.spreadsheet.errors import DISK_FULL, UnusableError, is_disk_full
from xlbinom.spreadsheet.workbook.package import Package
from xlbinom.spreadsheet.workbook.parts import allow_macros

WORKBOOK_MODULE = "ThisWorkbook"
_PART = "xl/vbaProject.bin"
_SPARE_SHEET = "XlbinomSpare"
_NO_CACHE = bytes.fromhex("cc61 ffff 00 0000")
_ADDIN_PROPERTIES = (
    b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\r\n<cp:coreProperties '
    b'xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" '
    b'xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>xlbinom</dc:title></cp:coreProperties>'
)


class Module(NamedTuple):
    name: str
    source: str
    """With plain line feeds, and without the attribute lines that the editor hides."""
    is_standard: bool


class Project(NamedTuple):
    modules: list[Module]
    is_locked: bool
    is_signed: bool
    has_forms: bool


def read_project(project: bytes) -> Project:
    with _stand_in(project) as (file, _):
        parsed = file.vba_project()
        modules = [
            Module(
                module.name,
                split_attribute_header(module.source)[1].replace("\r\n", "\n"),
                module.kind is VBAModuleKind.standard,
            )
            for module in parsed.modules
        ]
        locked = parsed.protection is not None and parsed.protection.has_password
        return Project(modules, locked, file.vba_signature().present, bool(file.forms()))


def with_module(project: bytes, name: str, source: str | None) -> bytes:
    """The project with that standard module added, replaced or, for None, removed."""
    with _stand_in(project) as (file, path):
        _save_with(file, {name: source})
        return _without_cache(Package(path.read_bytes()).read(_PART))


def new_project(name: str, source: str, code_names: Sequence[str]) -> bytes:
    """A project of one standard module, for a workbook whose sheets have these code names."""
    with _stand_in(None, code_names) as (file, path):
        file.add_vba_project()
        _save_with(file, {_SPARE_SHEET: None, name: source})
        return _without_cache(Package(path.read_bytes()).read(_PART))


def new_addin(modules: Mapping[str, str]) -> bytes:
    """An .xlam of these modules; the one named ThisWorkbook holds the workbook's events."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "addin.xlam")
        with ExcelFile.create_new(path) as file:
            _save_with(file, {"Module1": None, **modules})
        package = Package(path.read_bytes())
    package.write(_PART, _without_cache(package.read(_PART)))
    package.write("docProps/core.xml", _ADDIN_PROPERTIES)
    return package.to_bytes()


def addin_source(addin: bytes) -> str:
    """The text of all the modules in an .xlam."""
    project = read_project(Package(addin).read(_PART))
    return "\n".join(module.source for module in project.modules)


@contextmanager
def _stand_in(
    project: bytes | None, code_names: Sequence[str] = ()
) -> Iterator[tuple[ExcelFile, Path]]:
    blank = io.BytesIO()
    with xlsxwriter.Workbook(blank, {"in_memory": True}) as workbook:
        for code_name in (*code_names, _SPARE_SHEET):
            workbook.add_worksheet().set_vba_name(code_name)
    package = Package(blank.getvalue())
    allow_macros(package, True)
    if project is not None:
        package.write(_PART, project)
    with TemporaryDirectory() as folder:
        path = Path(folder, "workbook.xlsm")
        path.write_bytes(package.to_bytes())
        try:
            with ExcelFile(path) as file:
                yield file, path
        except Exception as fault:  # A damaged project can trip the library in any way.
            if is_disk_full(fault):
                raise UnusableError(DISK_FULL) from fault
            raise UnusableError(
                f"its VBA project cannot be read or changed ({fault!s:.200}); open it in Excel "
                "and save it again"
            ) from fault


def _without_cache(project: bytes) -> bytes:
    """MS-OVBA 2.3.4.1: a writer must give the version as 0xFFFF, and no compiled cache.

    pyOpenVBA keeps Office's version and zeroes the cache, which that Office might then trust. No
    Office has the version 0xFFFF, so each one compiles the source.
    """
    storage = CFB.from_bytes(project)
    storage.write_stream_in_storage("VBA", "_VBA_PROJECT", _NO_CACHE)
    return bytes(storage.to_bytes())


def _save_with(file: ExcelFile, modules: Mapping[str, str | None]) -> None:
    present = {name.casefold() for name in file.module_names()}
    for name, source in modules.items():
        if source is None:
            file.vba_project().delete_module(name)
        elif name.casefold() in present:
            file.set_module(name, _as_vba_keeps_it(source))
        else:
            file.vba_project().add_module(name, _as_vba_keeps_it(source))
    file.save()


def _as_vba_keeps_it(source: str) -> str:
    # pyOpenVBA would keep a bare line feed, and silently write ? for other characters.
    if not source.isascii():
        raise ValueError("VBA source must be ASCII")
    return "".join(f"{line}\r\n" for line in source.splitlines())
