"""The menu's commands, for Excel and Calc alike. Each runs `xlbinom` as a process.

A host sends a command and a text, and does as the answer's first word says: `say` a message,
`open` a workbook, `browse` a page, `evaluate` some formulas, or `save` a copy and then ask for
`audit`. Calc starts this module, and exchanges them as JSON.
"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple


class Command(NamedTuple):
    name: str
    label: str
    tip: str
    picture: str
    """One of Office's."""


COMMANDS = (
    Command("new", "New workbook", "Open a fresh template.", "FileNew"),
    Command("why", "Why?", "Say why the active cell's call is refused or doubted.", "TraceError"),
    Command("review", "Review this workbook", "Find wrong limits and verdicts.", "ErrorChecking"),
    Command("qualify", "Qualify", "Prove that xlbinom computes rightly here.", "AcceptInvitation"),
    Command("help", "Help", "Open the manual.", "Help"),
)
NO_DOUBT = "xlbinom has no doubt about this call."
TYPE_IT = "To read why, type this in a cell of the same row:"

_WRITTEN = {
    "new": ("open", "template", "xlbinom.xlsm"),
    "qualify": ("open", "qualify", "Qualification.xlsm"),
    "help": ("browse", "manual", "manual"),
}
_PIECE = re.compile(r"""\"(?:[^"]|"")*"|'(?:[^']|'')*'|(?<![^\W_])BINOM_(\w+)\(|[()]""", re.I)
_KEPT_SECONDS = 7 * 24 * 3600
_NO_WINDOW = 0x08000000 if sys.platform == "win32" else 0


def answer(command: str, text: str, separator: str = ",") -> list[str]:
    """`text` is the active cell's formula, the workbook's name, or the path of its copy."""
    if command == "why":
        formulas = why_formulas(text, separator)
        return ["evaluate", *formulas] if formulas else ["say", "Select a cell with a BINOM_ call."]
    try:
        if command == "review":
            name = re.sub(r'[\\/:*?"<>|]', "_", text)
            return [
                "save",
                str(_new_folder() / (name if ".xl" in name.lower() else f"{name}.xlsx")),
            ]
        if command == "audit":
            return _audit(Path(text))
        action, program, name = _WRITTEN[command]
        made = _new_folder() / name
        said = _run(made.parent, program, name)
        made = made / "index.html" if action == "browse" else made
        return [action, str(made)] if made.exists() else ["say", said]
    except OSError as fault:
        return ["say", f"xlbinom could not do that: {fault}"]


def why_formulas(formula: str, separator: str) -> list[str]:
    """A call of BINOM_WHY for each of our calls in the formula, the innermost first."""
    found = []
    opened: list[re.Match[str]] = []
    for piece in _PIECE.finditer(formula if formula.startswith(("=", "{=")) else ""):
        if piece[0].endswith("("):
            opened.append(piece)
        elif piece[0] == ")" and opened and (name := (call := opened.pop())[1]):
            arguments = formula[call.end() : piece.start()]
            if arguments.strip() and name.upper() != "WHY":
                found.append(f'=BINOM_WHY("{name.upper()}"{separator}{arguments})')
    return found


def _audit(copy: Path) -> list[str]:
    report = copy.with_name(f"Review of {copy.stem}.xlsx")
    said = _run(copy.parent, "audit", f"./{copy.name}", f"--report={report.name}")
    copy.unlink(missing_ok=True)
    return ["open", str(report)] if report.exists() else ["say", said]


def _run(folder: Path, *arguments: str) -> str:
    """No shell sees the arguments. It gives the last thing that was printed."""
    done = subprocess.run(
        [sys.executable, "-E", "-P", "-X", "utf8", "-m", "xlbinom", *arguments],
        cwd=folder,
        input="",
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        creationflags=_NO_WINDOW,
    )
    return (done.stderr.strip() or done.stdout.strip()).rpartition("\n")[2]


def _new_folder() -> Path:
    """Those of earlier weeks go, since nothing else knows when they are done with."""
    for old in Path(tempfile.gettempdir()).glob("xlbinom-menu-*"):
        with suppress(OSError):
            if time.time() - old.stat().st_mtime > _KEPT_SECONDS:
                shutil.rmtree(old)
    return Path(tempfile.mkdtemp(prefix="xlbinom-menu-"))


if __name__ == "__main__":
    command, text = json.load(sys.stdin)
    print(json.dumps(answer(command, text, separator=";")))
