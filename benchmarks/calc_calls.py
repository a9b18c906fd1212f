"""Time our functions in a running LibreOffice Calc, against an extension that does nothing.

Run `python -m benchmarks.calc_calls` from the project's root.
"""

import shutil
import tempfile
from pathlib import Path
from statistics import median
from time import perf_counter

from tools.calc import Calc, own_profile
from xlbinom.hosts.calc.build import extension_files
from xlbinom.hosts.calc.office import find_office

ROWS = 10_000
TEMPLATE = Path(__file__).parents[1] / "workbook_template.xlsm"
# BINOM_CI_LOWER takes the same arguments as BINOM_CI_UPPER, and here answers without leaving Calc.
EMPTIED = "\nFunctions.BINOM_CI_LOWER = lambda self, *arguments: ((0.5,),)\n"


def seconds(action):
    start = perf_counter()
    action()
    return perf_counter() - start


def filled_down(calc, function):
    """Seconds to recalculate a column of calls, no two alike."""
    calc.open()
    calc.put("A1", [[row % 7, row + 20] for row in range(ROWS)])
    calc.put("C1", [[f"={function}(A{row};B{row};0.1)"] for row in range(1, ROWS + 1)])
    return median(seconds(calc.recalculate) for _ in range(5))


def edit(calc, failures):
    calc["Calc_Failures"] = failures
    return calc.get("Calculator!A1:H60")


def main():
    office, contents = find_office(None), extension_files()
    with tempfile.TemporaryDirectory() as folder:
        with own_profile(Path(folder, "emptied")):
            office.install(contents | {"component.py": contents["component.py"] + EMPTIED})
            with Calc(office) as calc:
                nothing, ours = (filled_down(calc, f"BINOM_CI_{s}") for s in ("LOWER", "UPPER"))
        with own_profile(Path(folder, "whole")):
            office.install()
            with Calc(office) as calc:
                calc.open(shutil.copy(TEMPLATE, folder))
                edited = median(seconds(lambda r=r: edit(calc, r)) for r in range(3, 12))
    print(office.version())
    print(f"a call that does nothing     {nothing / ROWS * 1000:.3f} ms")
    print(f"BINOM_CI_UPPER               {ours / ROWS * 1000:.3f} ms, ratio {ours / nothing:.1f}")
    print(f"{ROWS:,} filled-down calls     {ours:.2f} s")
    print(f"an edit of the Calculator    {edited:.2f} s")


if __name__ == "__main__":
    main()
