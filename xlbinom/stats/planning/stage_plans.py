"""Reading a plan of several stages, and which counts of failures each stage leaves undecided."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from xlbinom.numerics.rows import Flags, Floats
from xlbinom.stats import checks
from xlbinom.stats.errors import InputError, UnreadableError

MAX_UNDECIDED = 20_000  # counts, after any one stage
MAX_ALL_UNDECIDED = 2_000_000  # over all the stages


class Stage(NamedTuple):
    units: int  # in this stage alone
    accept: int  # -1 if it cannot
    reject: int
    fewest: int  # failures with which the stage can begin
    most: int


def read_stages(n_range: ArrayLike, accept_range: Any, reject_range: ArrayLike) -> list[Stage]:
    """The stages that a test can reach."""
    n, accept, reject = _read_counts(n_range, accept_range, reject_range)
    _check_order(n, accept, reject)
    stages, fewest, most, undecided = [], 0, 0, 0
    for units, low, high in np.array([np.diff(n, prepend=0), accept, reject], np.int64).T.tolist():
        stages.append(Stage(units, low, high, fewest, most))
        fewest, most = max(fewest, low + 1), min(most + units, high - 1)
        if fewest > most:
            break
        undecided += most - fewest + 1
        if most - fewest >= MAX_UNDECIDED or undecided > MAX_ALL_UNDECIDED:
            raise InputError(
                True,
                lambda: (
                    f"stage {len(stages)} leaves too many counts of failures undecided: the limit "
                    f"is {MAX_UNDECIDED:,} in one stage and {MAX_ALL_UNDECIDED:,} in all"
                ),
            )
    return stages


def _read_counts(n_range: ArrayLike, accept_range: Any, reject_range: ArrayLike) -> list[Floats]:
    if not (isinstance(accept_range, np.ndarray) and accept_range.dtype.kind in "fiu"):
        cells = np.asarray(accept_range, object).flat
        accept_range = [np.nan if cell is None or str(cell) == "#" else cell for cell in cells]
    given = {"n_range": n_range, "accept_range": accept_range, "reject_range": reject_range}
    n, accept, reject = (np.ravel(checks.number(*named)) for named in given.items())
    if not n.size == accept.size == reject.size > 0:
        raise UnreadableError(
            True,
            lambda: (
                f"n_range has {n.size} values, accept_range {accept.size} and reject_range "
                f"{reject.size}: give one of each for every stage"
            ),
        )
    _require(
        ~(accept < 0),
        lambda stage, x: (
            f"accept_range is {x} at stage {stage}: leave it empty if the stage cannot accept"
        ),
        accept,
    )
    cannot = np.isnan(accept)
    return [
        checks.count("n_range", n, 1.0),
        checks.count("accept_range", np.where(cannot, 0.0, accept)) - cannot,
        checks.count("reject_range", reject, 1.0),
    ]


def _check_order(n: Floats, accept: Floats, reject: Floats) -> None:
    for name, counts, before, holds in (
        ("n_range", n, np.r_[0, n[:-1]], np.greater),
        ("accept_range", accept, np.r_[-1, np.maximum.accumulate(accept)[:-1]], np.greater_equal),
    ):
        _require(
            holds(counts, before) | (counts < 0),
            lambda stage, x, earlier, name=name: (
                f"{name} is {x} at stage {stage}, after {earlier}: give cumulative counts, "
                "which include the earlier stages"
            ),
            *(counts, before),
        )
    _require(
        accept < reject,
        lambda stage, low, high: (
            f"stage {stage} accepts at {low} and rejects at {high}: "
            "accept_range must be below reject_range; are they swapped?"
        ),
        *(accept, reject),
    )
    _require(
        accept <= n,
        lambda stage, low, units: (
            f"stage {stage} accepts {low} failures in {units} units: "
            "accept_range cannot exceed n_range"
        ),
        *(accept, n),
    )
    if accept[-1] + 1 < min(reject[-1], n[-1] + 1):
        low, high = int(accept[-1]), int(reject[-1])
        accepts = "cannot accept" if low < 0 else f"accepts at {low}"
        cut = int(max(low, 0))
        raise InputError(
            True,
            lambda: (
                f"the last stage must decide, but it {accepts} and rejects at {high}: to truncate "
                f"the test there, make its reject number one more than its accept number, such as "
                f"{cut} and {cut + 1}"
            ),
        )


def _require(holds: Flags, reason: Callable[..., str], *columns: Floats) -> None:
    """Refuse the whole plan, for the first stage at fault."""
    if not holds.all():
        at = int(holds.argmin())
        raise InputError(True, lambda: reason(at + 1, *(checks.show(c[at]) for c in columns)))
