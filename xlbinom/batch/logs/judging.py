"""A verdict on each requirement in a log, or the rows that stand in its way."""

from collections.abc import Sequence
from decimal import Decimal, InvalidOperation
from typing import NamedTuple

from xlbinom import stats
from xlbinom.batch.logs.units import Unit
from xlbinom.spreadsheet.errors import UnusableError
from xlbinom.stats.errors import InputError
from xlbinom.stats.verification.words import Meaning, meanings, plain_word, why_unread


class Goal(NamedTuple):
    reliability: float
    confidence: float


class Words(NamedTuple):
    fail: Sequence[str]
    pass_: Sequence[str]
    skip: Sequence[str]


class Obstacle(NamedTuple):
    row: int
    text: str
    reason: str


class LotCount(NamedTuple):
    lot: str
    failures: int
    units: int


class Judged(NamedTuple):
    name: str
    failures: int
    units: int
    reliability_shown: float | None
    met: bool
    verdict: str
    lots: list[LotCount]
    pooling_method: str | None
    pooling_p_value: float | None


def read_goal(text: str) -> Goal:
    """95/90, 95%/90% or 0.95/0.9."""
    try:
        parts = [part.strip().replace(",", ".") for part in text.split("/")]
        numbers = [Decimal(part.removesuffix("%")) for part in parts]
        in_per_cent = "%" in text or max(numbers) >= 1
        reliability, confidence = (float(x / 100 if in_per_cent else x) for x in numbers)
    except (InvalidOperation, ValueError):
        reliability = confidence = 0
    if not (0.01 < reliability < 1 and 0.5 <= confidence < 1):
        raise UnusableError(
            f'--goal "{text}" cannot be used: give reliability/confidence in per cent, as 95/90, '
            "with both below 100 and a confidence of at least 50"
        )
    return Goal(reliability, confidence)


def obstacles(units: Sequence[Unit], words: Words) -> list[Obstacle]:
    try:
        known = meanings(dict(zip(Meaning, words, strict=True)))
    except InputError as refusal:
        raise UnusableError(str(refusal)) from None
    unread = {text for text in {unit.result for unit in units} if plain_word(text) not in known}
    found = []
    first_rows: dict[tuple[str, str], int] = {}
    for row, serial, requirement, _, result in units:
        if result in unread:
            found.append(Obstacle(row, result, why_unread(result)))
        if (
            serial
            and (first := first_rows.setdefault((requirement.lower(), serial.lower()), row)) < row
        ):
            found.append(Obstacle(row, serial, f'serial number "{serial}" is in row {first} too'))
    return found


def judge(units: Sequence[Unit], words: Words, goal: Goal) -> list[Judged]:
    labels = [(unit.requirement, unit.lot) for unit in units]
    table = stats.tally([unit.result for unit in units], labels, *words)
    assert isinstance(table, list)
    lots: dict[str, tuple[str, list[LotCount]]] = {}
    for name, *count in table:
        lots.setdefault(name.lower(), (name, []))[1].append(LotCount(*count))
    return [_judge(name, counts, goal) for name, counts in lots.values()]


def _judge(name: str, lots: list[LotCount], goal: Goal) -> Judged:
    r, n = sum(lot.failures for lot in lots), sum(lot.units for lot in lots)
    if not n:
        return Judged(name, 0, 0, None, False, "Not met: no unit was tested.", lots, None, None)
    verdict, shown = str(stats.verdict(r, n, *goal)), stats.reliability(r, n, goal.confidence)
    pooling = _pooling([lot for lot in lots if lot.units])
    return Judged(name, r, n, float(shown), verdict.startswith("Met:"), verdict, lots, *pooling)


def _pooling(lots: Sequence[LotCount]) -> tuple[str | None, float | None]:
    if len(lots) < 2:
        return None, None
    _, failures, units = zip(*lots, strict=True)
    try:
        return "exact", float(stats.homogeneity(failures, units))
    except InputError:
        return "chi-square", float(stats.homogeneity(failures, units, "chi-square"))
