"""Draw a workbook's sheets as PNG files, as they print, computed by LibreOffice and the extension.

Run `python -m tools.render_template FOLDER [SHEET ...] [--set NAME=VALUE ...]` from the project's
root. NAME may be a cell, as Sheet!A1, and an empty VALUE clears it.
It needs `pdftoppm` from Poppler.
"""

import argparse
import shutil
import subprocess
import tempfile
from pathlib import Path

from tools.calc import Calc, own_profile
from xlbinom.hosts.calc.office import find_office

TEMPLATE = Path(__file__).parents[1] / "workbook_template.xlsm"


def typed(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def render(workbook: Path, sheets: list[str], settings: dict[str, str], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    office = find_office(None)
    with tempfile.TemporaryDirectory() as scratch, own_profile(scratch):
        office.install()
        with Calc(office) as calc:
            calc.open(shutil.copy(workbook, scratch))
            for name, text in settings.items():
                calc[name] = typed(text)
            for sheet in sheets or [None]:
                pages = Path(scratch, "pages.pdf")
                calc.save(pages, sheet)
                subprocess.run(
                    ["pdftoppm", "-png", "-r", "80", pages, folder / (sheet or "page")], check=True
                )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("sheets", nargs="*")
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE")
    parser.add_argument("--workbook", type=Path, default=TEMPLATE)
    given = parser.parse_args()
    render(
        given.workbook, given.sheets, dict(each.split("=", 1) for each in given.set), given.folder
    )


if __name__ == "__main__":
    main()
