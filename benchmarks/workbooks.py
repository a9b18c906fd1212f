"""Time and memory of the workbook commands, as whole processes, beside headless LibreOffice.

Run `python -m benchmarks.workbooks [recalc] [scale] [folder] [audit] [shapes]` with the bench
extra. The name of one of the shapes, such as `lookup`, runs that shape alone.
"""

import math
import random
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

import xlsxwriter

from benchmarks.processes import first_sheet, libreoffice, measure
from benchmarks.shapes import ROWS as SHAPE_ROWS
from benchmarks.shapes import SHAPES, write_shape

ROWS = 100_000
OURS = ("BINOM_CI_LOWER(A{0},B{0},0.05)", "BINOM_CI_UPPER(A{0},B{0},0.05)", "D{0}-C{0}")
BY_HAND = (
    "IF(A{0}=0,0,BETAINV(0.05,A{0},B{0}-A{0}+1))",
    "IF(A{0}=B{0},1,BETAINV(0.95,A{0}+1,B{0}-A{0}))",
    "D{0}-C{0}",
)
LONGEST_SECONDS = 40
XLBINOM = (sys.executable, "-m", "xlbinom")


def write(path: Path, rows: int, formulas: tuple[str, ...]) -> Path:
    """Counts that hardly repeat, and formulas with no values yet."""
    draw = random.Random(rows)
    with xlsxwriter.Workbook(path, {"constant_memory": rows > ROWS}) as workbook:
        sheet = workbook.add_worksheet()
        for row in range(rows):
            n = draw.randint(10, 5000)
            sheet.write_row(row, 0, [draw.randint(0, n // 5), n])
            for column, formula in enumerate(formulas, 2):
                sheet.write_formula(row, column, formula.format(row + 1), None, "")
    return path


def recalc() -> None:
    ours, by_hand = write(Path("ours.xlsx"), ROWS, OURS), write(Path("hand.xlsx"), ROWS, BY_HAND)
    peer, mine = [], []
    for _ in range(5):
        peer.append(libreoffice(by_hand))
        expected = first_sheet("out" / by_hand)
        mine.append(measure(*XLBINOM, "recalc", ours, "--out", "out"))
    pairs = zip(first_sheet("out" / ours), expected, strict=True)
    gap = max(abs(a - b) for found, wanted in pairs for a, b in zip(found, wanted, strict=True))
    print(f"{ROWS:,} rows, best of 5; the results differ by {gap:.0e} at most")
    print(f"  LibreOffice     {min(peer)}")
    print(f"  xlbinom recalc  {min(mine)}")
    speed, memory = (theirs / own for theirs, own in zip(min(peer), min(mine), strict=True))
    print(f"  {speed:.1f} times as fast, in {1 / memory:.2f} of the memory")


def scale() -> None:
    for rows in (ROWS, 10 * ROWS):
        path = write(Path("long.xlsx"), rows, OURS)
        cost = min(measure(*XLBINOM, "recalc", path, "--out", "out") for _ in range(3))
        print(f"{rows:9,} rows    {cost}")


def folder() -> None:
    Path("small").mkdir()
    for index in range(500):
        write(Path(f"small/{index}.xlsx"), 10 + index % 30, OURS)
    for jobs in ("1", "2"):
        runs = (measure(*XLBINOM, "recalc", "small", "--out", "out", "--jobs", jobs) for _ in "abc")
        print(f"500 small workbooks, --jobs {jobs}  {min(runs)}")


def audit() -> None:
    path = write(Path("hand.xlsx"), ROWS // 2, BY_HAND)
    print(f"{ROWS:,} hand-built formulas, best of 3")
    print(f"  LibreOffice      {min(libreoffice(path) for _ in range(3))}")
    for command, *flags in (["audit"], ["convert", "--out", "out"]):
        cost = min(measure(*XLBINOM, command, path, *flags) for _ in range(3))
        print(f"  xlbinom {command:8} {cost}")


def shape(name: str) -> None:
    path = write_shape(name, Path(f"{name}.xlsx"))
    peer, mine = [], []
    for _ in range(3):
        peer.append(libreoffice(path))
        expected = first_sheet("out" / path)
        mine.append(measure(*XLBINOM, "recalc", path, "--out", "out"))
    _require_agreement(name, first_sheet("out" / path), expected)
    ours, theirs = min(mine), min(peer)
    write_shape(name, path, 10 * SHAPE_ROWS)
    # A status of 1 would mean declined cells, which cost no time.
    longer = measure(
        *XLBINOM, "recalc", path, "--out", "out", worst_status=0, limit=LONGEST_SECONDS
    )
    growth = min(longer.seconds, LONGEST_SECONDS) / ours.seconds
    over = "over " if math.isinf(longer.seconds) else ""
    print(
        f"{name:12} xlbinom {ours}, LibreOffice {theirs}:"
        f" {theirs.seconds / ours.seconds:.1f} times as fast,"
        f" in {ours.mebibytes / theirs.mebibytes:.2f} of the memory;"
        f" ten times the rows take {over}{growth:.1f} times as long",
        flush=True,
    )


def _require_agreement(name: str, found: list[list], expected: list[list]) -> None:
    for row, pair in enumerate(zip(found, expected, strict=True), 1):
        for ours, theirs in zip(*pair, strict=True):
            numbers = isinstance(ours, float) and isinstance(theirs, float)
            if not (math.isclose(ours, theirs) if numbers else ours == theirs):
                raise SystemExit(f"{name}: row {row} has {ours!r}, and LibreOffice {theirs!r}")


def shapes() -> None:
    print(f"{SHAPE_ROWS:,} rows, best of 3")
    for name in SHAPES:
        shape(name)


if __name__ == "__main__":
    benchmarks = {run.__name__: run for run in (recalc, scale, folder, audit, shapes)}
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        for name in sys.argv[1:] or benchmarks:
            shape(name) if name in SHAPES else benchmarks[name]()
