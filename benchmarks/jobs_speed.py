"""Time the functions and the command for whole jobs, each beside a plain peer.

Run `python -m benchmarks.jobs_speed` from the project's root. Each time is the best of three.
"""

import csv
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from timeit import repeat

import numpy as np
import statsmodels.api as sm
import xlsxwriter
from scipy import stats

import xlbinom
from xlbinom.worksheet.call import call
from xlbinom.worksheet.functions import FUNCTIONS

rng = np.random.default_rng(0)
LOG = [
    [f"L{i % 10}", f"C{i % 3}", "fail" if x else "pass"]
    for i, x in enumerate(rng.random(100_000) < 0.01)
]


def report(folder: Path) -> None:
    (folder / "out.xlsx").unlink(missing_ok=True)
    flags = ["--result", "result", "--by", "by", "--lot", "lot", "--goal", "95/95"]
    command = [sys.executable, "-m", "xlbinom", "report", "log.csv", *flags, "--out", "out.xlsx"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)


def copy_to_workbook(folder: Path) -> None:
    with (folder / "log.csv").open() as log, xlsxwriter.Workbook(folder / "peer.xlsx") as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(csv.reader(log)):
            sheet.write_row(number, 0, row)


def jobs(folder: Path) -> Iterator[tuple[str, Callable, Callable]]:
    results, groups = [row[2:] for row in LOG], [row[:2] for row in LOG]
    five, many = np.array([40, 45, 50, 38, 52]), np.array([1] * 4 + [2] * 2 + [0] * 16)
    sizes, found = rng.integers(50, 500, 10_000), rng.integers(0, 10, 10_000)
    levels = rng.normal(size=1000)
    fired = (rng.normal(size=1000) < levels).astype(int)
    yield (
        "BINOM_TALLY, 100,000 rows, against a Counter",
        lambda: call(FUNCTIONS["BINOM_TALLY"], [results, groups]),
        lambda: Counter(tuple(cell.strip().lower() for cell in row) for row in LOG),
    )
    for r, n in ((five, np.full(5, 300)), (many, np.arange(40, 62))):
        yield (
            f"exact homogeneity, {len(r)} lots and {r.sum()} failures, against SciPy's chi-square",
            lambda r=r, n=n: xlbinom.homogeneity(r, n),
            lambda r=r, n=n: stats.chi2_contingency([r, n - r]),
        )
    for function, arguments in (
        (xlbinom.standard_plan, (1000, 1.0)),
        (xlbinom.quality_level, (2, 80, 0.1)),
        (xlbinom.aoql, (2, 80, 1000)),
        (xlbinom.lot_confidence, (0, 30, 500, 0.95)),
        (xlbinom.mtbf, (2, 1e4)),
    ):
        yield (
            f"one {function.__name__}, against SciPy's beta.ppf",
            lambda f=function, a=arguments: f(*a),
            lambda: stats.beta.ppf(0.9, 3, 78),
        )
    yield (
        "exact chart_limits, 10,000 lots, against SciPy's binom.ppf",
        lambda: xlbinom.chart_limits(found, sizes, "exact"),
        lambda: stats.binom.ppf([[0.00135], [0.99865]], sizes, 0.02),
    )
    yield (
        "threshold, 1,000 shots, against statsmodels' fit with no bound",
        lambda: xlbinom.threshold(levels, fired, 1, 0.999),
        lambda: sm.Probit(fired, sm.add_constant(levels)).fit(disp=0),
    )
    yield (
        "report, 100,000 rows, against copying them with XlsxWriter",
        lambda: report(folder),
        lambda: copy_to_workbook(folder),
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "log.csv").write_text("lot,by,result\n" + "\n".join(map(",".join, LOG)))
        print("| job | ms | its peer's ms | time ratio |\n|---|--:|--:|--:|")
        for name, *runs in jobs(Path(scratch)):
            ours, peer = (1000 * min(repeat(run, number=1, repeat=3)) for run in runs)
            print(f"| {name} | {ours:.4g} | {peer:.4g} | {ours / peer:.3g} |")
