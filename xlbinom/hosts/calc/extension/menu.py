"""Runs inside LibreOffice, like component.py, when a command of the xlbinom menu is chosen."""

from __future__ import annotations

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

import unohelper
from com.sun.star.awt.MessageBoxType import INFOBOX
from com.sun.star.beans import PropertyValue
from com.sun.star.task import XJobExecutor

_HERE = Path(unohelper.fileUrlToSystemPath(__file__) if "://" in __file__ else __file__).parent
_NAME = "org.xlbinom.Menu"
_NO_WINDOW = 0x08000000 if sys.platform == "win32" else 0
_OK = 1


class Menu(unohelper.Base, XJobExecutor):  # type: ignore[misc]
    def __init__(self, context: Any) -> None:
        self._create = context.ServiceManager.createInstance
        self._desktop = self._create("com.sun.star.frame.Desktop")
        self._book = self._desktop.CurrentComponent
        self._settings = json.loads((_HERE / "settings.json").read_text("utf-8"))

    def trigger(self, command: str) -> None:
        try:
            if command == "why":
                self._perform(command, self._active_cell().Formula)
            else:
                self._perform(command, Path(self._book.Title).stem + ".xlsx")
        except Exception as fault:
            self._say(f"That could not be done: {fault}\nTry {self._settings['doctor']}")

    def _perform(self, command: str, text: str) -> None:
        kept = {name: value for name, value in os.environ.items() if name != "LD_LIBRARY_PATH"}
        done = subprocess.run(
            self._settings["menu"],
            input=json.dumps([command, text]).encode(),
            capture_output=True,
            check=True,
            cwd=_HERE.anchor,
            env={**kept, **self._settings["environment"]},
            creationflags=_NO_WINDOW,
        )
        action, *texts = json.loads(done.stdout)
        if action in ("say", "evaluate"):
            reasons = texts if action == "say" else filter(None, map(self._reason, texts))
            self._say(next(iter(reasons), self._settings["no_doubt"]))
            return
        url = Path(texts[0]).as_uri()
        if action == "open":
            as_new = PropertyValue(Name="AsTemplate", Value=True)
            self._desktop.loadComponentFromURL(url, "_blank", 0, (as_new,))
        elif action == "browse":
            self._create("com.sun.star.system.SystemShellExecute").execute(url, "", 0)
        else:
            as_excel = PropertyValue(Name="FilterName", Value="Calc MS Excel 2007 XML")
            self._book.storeToURL(url, (as_excel,))
            self._perform("audit", texts[0])

    def _active_cell(self) -> Any:
        chosen = self._book.CurrentSelection
        return (chosen[0] if hasattr(chosen, "RangeAddresses") else chosen).getCellByPosition(0, 0)

    def _reason(self, formula: str) -> Any:
        """Calc evaluates only in a cell, so the row's last is borrowed for a moment."""
        active, undo = self._active_cell(), self._book.getUndoManager()
        sheet, was_modified = active.Spreadsheet, self._book.isModified()
        spare = sheet[active.CellAddress.Row, sheet.Columns.Count - 1]
        by_hand = f"{self._settings['type_it']}\n{formula}"
        if spare.Formula or (sheet.isProtected() and spare.CellProtection.IsLocked):
            return by_hand
        undo.lock()
        try:
            spare.Formula = formula
            return by_hand if spare.getError() else spare.String
        finally:
            spare.Formula = ""
            undo.unlock()
            self._book.setModified(was_modified)

    def _say(self, text: str) -> None:
        window = self._desktop.CurrentFrame.ContainerWindow
        window.Toolkit.createMessageBox(window, INFOBOX, _OK, "xlbinom", text).execute()


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Menu, _NAME, (_NAME,))
