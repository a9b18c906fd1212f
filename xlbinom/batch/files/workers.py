"""One job for each of many files, where a bad file does not stop the rest."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TypeVar

from xlbinom.batch.files.finding import Source, Unusable
from xlbinom.batch.files.garbage import collected_afterwards
from xlbinom.spreadsheet.errors import DISK_FULL, UnusableError, is_disk_full

Report = TypeVar("Report")
_MOST_WORKERS = 61  # Windows' limit


def run_batch(
    job: Callable[[Source], Report], entries: Sequence[Source | Unusable], workers: int = 1
) -> Iterator[Report | Unusable]:
    """The reports, in the order of `entries`. With several workers, `job` must pickle."""
    guarded = partial(_guarded, job)
    workers = min(workers, len(entries), _MOST_WORKERS)
    if workers <= 1:
        return map(guarded, entries)
    from xlbinom.batch.files.processes import in_processes

    return in_processes(guarded, entries, workers, if_killed=_killed)


def _guarded(job: Callable[[Source], Report], entry: Source | Unusable) -> Report | Unusable:
    if isinstance(entry, Unusable):
        return entry
    try:
        with collected_afterwards():
            return job(entry)
    except UnusableError as fault:
        return Unusable(entry.path, str(fault))
    except MemoryError:
        return Unusable(entry.path, "there is not enough memory for it; split it, or use --jobs 1")
    except Exception as fault:
        if is_disk_full(fault):
            return Unusable(entry.path, DISK_FULL)
        return Unusable(entry.path, f"xlbinom failed on it ({fault!r:.200}); please report this")


def _killed(entry: Source | Unusable) -> Unusable:
    return Unusable(entry.path, "its worker was killed, perhaps for memory")
