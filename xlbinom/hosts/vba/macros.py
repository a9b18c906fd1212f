"""A workbook's macros: what they define, and our forwarding module put in or taken out."""

import re

from xlbinom.hosts.vba.forwarding import (
    MODULE_NAME,
    forwarded_functions,
    forwarding_source,
    is_forwarding,
)
from xlbinom.hosts.vba.project import (
    WORKBOOK_MODULE,
    Module,
    Project,
    new_project,
    read_project,
    with_module,
)
from xlbinom.spreadsheet.errors import UnusableError
from xlbinom.spreadsheet.workbook.book_writer import set_code_name
from xlbinom.spreadsheet.workbook.markup import attributes
from xlbinom.spreadsheet.workbook.package import Package
from xlbinom.spreadsheet.workbook.parts import add_part, allow_macros, remove_part

_CONTENT_TYPE = "application/vnd.ms-office.vbaProject"
_RELATION = "http://schemas.microsoft.com/office/2006/relationships/vbaProject"
_SHEET_PROPERTIES = re.compile(rb"<(?:\w+:)?sheetPr\s([^>]*)>")
_PUBLIC_NAME = re.compile(
    r"""^[ \t]*(?:(?:Public|Global)\s+)?(?:Static\s+|Declare\s+(?:PtrSafe\s+)?)?
        (?:Function|Sub|Property\s+Get)\s+(?:_\s+)?(\w+)
      | ^[ \t]*(?:Public|Global)\s+(?:Const\s+)?(\w+)""",
    re.IGNORECASE | re.MULTILINE | re.VERBOSE,
)
_NO_CODE = re.compile(r"(?:\s|Option\s+Explicit)*", re.IGNORECASE)


class Macros:
    def __init__(self, package: Package) -> None:
        self._package = package
        self._related = package.relationships(package.workbook_part)
        self._part = next((r for r in self._related if r.kind == "vbaProject"), None)
        absent = Project([], is_locked=False, is_signed=False, has_forms=False)
        self._project = read_project(package.read(self._part.target)) if self._part else absent
        self._ours = next((m for m in self._project.modules if is_forwarding(m.source)), None)
        self._theirs = [module for module in self._project.modules if module is not self._ours]

    def users_names(self) -> dict[str, str]:
        """The module of each name, in capitals, that the user's macros offer to formulas."""
        return {name.upper(): m.name for m in self._theirs for name in (m.name, *_public_names(m))}

    def forwarded(self) -> dict[str, int]:
        """How many arguments each function of our module takes."""
        return forwarded_functions(self._ours.source) if self._ours else {}

    def add_forwarding(self) -> None:
        source = forwarding_source()
        if self._ours and self._ours.source.splitlines() == source.splitlines():
            return
        if self._part:
            self._change(self._ours.name if self._ours else MODULE_NAME, source)
        else:
            project = new_project(MODULE_NAME, source, self._code_names())
            add_part(self._package, "vbaProject.bin", project, _CONTENT_TYPE, _RELATION)
            set_code_name(self._package, WORKBOOK_MODULE)
        allow_macros(self._package, True)

    def remove_forwarding(self) -> None:
        """With it goes the project, and the .xlsm, unless the user has macros too."""
        has_code = not all(_NO_CODE.fullmatch(module.source) for module in self._theirs)
        old_style = any("macrosheet" in related.kind.lower() for related in self._related)
        if has_code or old_style or self._project.has_forms or self._signature_parts():
            if self._ours:
                self._change(self._ours.name, None)
            return
        if self._part:
            remove_part(self._package, self._part)
        allow_macros(self._package, False)

    def _change(self, name: str, source: str | None) -> None:
        instead = ", or use --portable" if source and not self._ours else ""
        if self._project.is_locked:
            raise UnusableError(
                "its VBA project is locked; remove the password in the VBA editor (Tools, "
                f"VBAProject Properties, Protection){instead}"
            )
        if self._project.is_signed or self._signature_parts():
            raise UnusableError(
                "its VBA project is signed, and a change would void the signature; remove it in "
                f"the VBA editor (Tools, Digital Signature) and sign again afterwards{instead}"
            )
        if self._part:
            project = self._package.read(self._part.target)
            self._package.write(self._part.target, with_module(project, name, source))

    def _signature_parts(self) -> bool:
        beside = self._package.relationships(self._part.target) if self._part else []
        return any("Signature" in related.kind for related in beside)

    def _code_names(self) -> list[str]:
        """Those that sheets have already. Excel gives the others theirs when it needs to."""
        sheets = (self._package.read(r.target) for r in self._related if r.kind == "worksheet")
        tags = filter(None, (_SHEET_PROPERTIES.search(xml, 0, 1 << 16) for xml in sheets))
        names = (attributes(tag[1]).get("codeName", "") for tag in tags)
        usable = {name.lower(): name for name in names if re.fullmatch(r"(?a)[A-Za-z]\w*", name)}
        return [name for key, name in usable.items() if key != WORKBOOK_MODULE.lower()]


def _public_names(module: Module) -> list[str]:
    return list(map("".join, _PUBLIC_NAME.findall(module.source))) if module.is_standard else []
