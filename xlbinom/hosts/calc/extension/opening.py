"""Runs inside LibreOffice, like component.py, when a workbook has been opened.

Before 25.2, LibreOffice may not look among add-ins for a name in an .xlsx, though it does for one
that is typed. So there each call is typed again.
"""

from __future__ import annotations

import re
from typing import Any

import unohelper
from com.sun.star.beans import PropertyValue
from com.sun.star.sheet.CellFlags import FORMULA
from com.sun.star.task import XJob

_READS_PLAIN_NAMES = (25, 2)
_NAME = "org.xlbinom.Opening"


class Opening(unohelper.Base, XJob):  # type: ignore[misc]
    def __init__(self, context: Any) -> None:
        self._context = context

    def execute(self, arguments: Any) -> None:
        about = {each.Name: each.Value for each in arguments}["Environment"]
        book: Any = {each.Name: each.Value for each in about}.get("Model")
        if hasattr(book, "Sheets") and self._version() < _READS_PLAIN_NAMES:
            was_modified = book.isModified()
            if sum(map(_retype_calls, book.Sheets)):
                book.getUndoManager().clear()
                book.calculateAll()
                book.setModified(was_modified)

    def _version(self) -> tuple[int, ...]:
        settings = self._context.ServiceManager.createInstance(
            "com.sun.star.configuration.ConfigurationProvider"
        ).createInstanceWithArguments(
            "com.sun.star.configuration.ConfigurationAccess",
            (PropertyValue(Name="nodepath", Value="/org.openoffice.Setup/Product"),),
        )
        return tuple(map(int, settings.ooSetupVersion.split(".")))


def _retype_calls(sheet: Any) -> bool:
    formulas = sheet.queryContentCells(FORMULA)
    if not formulas.Count:
        return False
    search = formulas.createReplaceDescriptor()
    search.SearchRegularExpression = True
    search.SearchString, search.ReplaceString = r"\bBINOM_(?=\w+\()", "BINOM_"
    if formulas.findFirst(search) is None:
        return False
    was_protected = sheet.isProtected()
    try:
        sheet.unprotect("")
    except Exception:  # It has a password, which only the user can give.
        return False
    try:
        for found in formulas.findAll(search):
            _retype_arrays(sheet, found, search.SearchString)
        formulas.replaceAll(search)
        return True
    finally:
        if was_protected:
            sheet.protect("")


def _retype_arrays(sheet: Any, cells: Any, call: str) -> None:
    """Find and Replace passes over an array of several cells."""
    at = cells.RangeAddress
    for row, formulas in enumerate(cells.FormulaArray, at.StartRow):
        for column, formula in enumerate(formulas, at.StartColumn):
            if formula.startswith("{="):
                array = sheet.createCursorByRange(sheet[row, column])
                array.collapseToCurrentArray()
                if (array.RangeAddress.StartRow, array.RangeAddress.StartColumn) == (row, column):
                    array.ArrayFormula = re.sub(call, "BINOM_", formula[1:-1], flags=re.I)


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Opening, _NAME, (_NAME,))
