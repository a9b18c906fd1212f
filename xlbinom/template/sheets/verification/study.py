"""What a verification starts with, and how much room its sheets have."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from xlbinom.spreadsheet.values import Cell


class Requirement(NamedTuple):
    name: str | None = None
    reliability: float | None = None
    confidence: float | None = None
    allowed: int | None = None


@dataclass(frozen=True)
class Study:
    title: str
    requirements: Sequence[Requirement]
    """With an empty one for each spare row."""
    log: Sequence[Sequence[Cell]]
    """For each unit: its serial number, requirement, lot and result."""
    most_units: int
    most_lots: int
    date: str | None = None
    has_serials: bool = True
    """If not, the log's first column holds each unit's row in the file that it came from."""
    fail: Sequence[str] = ()
    pass_: Sequence[str] = ()
    skip: Sequence[str] = ()


def _sample_log() -> list[list[Cell]]:
    tests = [(name, unit) for name in ("Heat", "Vibration", "Drop") for unit in range(60)]
    return [
        [
            f"SN{serial:04}",
            name,
            "ABC"[unit % 3],
            "fail" if (name, unit) == ("Drop", 40) else "pass",
        ]
        for serial, (name, unit) in enumerate(tests, 1)
    ]


SAMPLE = Study(
    title="Sample: the units and their results are made up",
    requirements=[
        Requirement("Heat", 0.95, 0.95, 0),
        Requirement("Vibration", 0.95, 0.95, 0),
        Requirement("Drop", 0.9, 0.95, 1),
        *[Requirement()] * 5,
    ],
    log=_sample_log(),
    most_units=5000,
    most_lots=25,
)
