"""Write the tables of functions and of their sources into the manual, from the declarations.

Run `python -m tools.write_function_table` from the project's root.
"""

import re
from itertools import groupby
from pathlib import Path

from xlbinom.worksheet.functions import FUNCTIONS

DOCS = Path(__file__).parents[1] / "docs"


def table() -> str:
    rows = (
        f"| `{f.signature}` | {f.summary}{' *Not portable.*' * bool(f.portable.lacking)} |\n"
        for f in FUNCTIONS.values()
    )
    return "| function | gives |\n|---|---|\n" + "".join(rows)


def sources() -> str:
    order = list(dict.fromkeys(f.source for f in FUNCTIONS.values()))
    functions = sorted(FUNCTIONS.values(), key=lambda f: order.index(f.source))
    rows = (
        f"| {', '.join(f'`{f.name}`' for f in group)} | {source} |\n"
        for source, group in groupby(functions, lambda f: f.source)
    )
    return "| function | source |\n|---|---|\n" + "".join(rows)


def pages() -> dict[Path, str]:
    """Each page as it should be. The table that it replaces is known by its heading."""
    found = {}
    for name, fresh in (("functions.md", table()), ("methods.md", sources())):
        old = re.compile(re.escape(fresh.partition("\n")[0]) + r"\n(?:\|.*\n)*")
        before, after = old.split((DOCS / name).read_text("utf-8"))
        found[DOCS / name] = before + fresh + after
    return found


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, "utf-8", newline="\n")
