"""Running a calculation over broadcast arguments: each distinct row once, a chunk at a time."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]
Numbers: TypeAlias = float | Floats
Counts: TypeAlias = int | NDArray[np.int64]
# A float or an array, in arithmetic that is written once for both.
Either: TypeAlias = Any

CHUNK = 16384  # rows whose temporaries stay in the processor's cache
_MIXER = np.uint64(0x9E3779B97F4A7C15)  # 2**64 over the golden ratio


def by_row(function: Callable[..., Any], *arguments: Numbers) -> Either:
    """Call `function` on 1-D columns and give its result the arguments' broadcast shape.

    Floats give a float. A function of several results returns a tuple, and they come back
    along the first axis.
    """
    arrays = np.broadcast_arrays(*arguments)
    shape = arrays[0].shape
    columns = [array.reshape(-1) for array in arrays]
    distinct, place = _distinct_rows(columns)
    with np.errstate(all="ignore"):  # callers refuse a NaN; infinities are limits
        chunks = [
            np.asarray(function(*(_pick(c, distinct[start : start + CHUNK]) for c in columns)))
            for start in range(0, max(distinct.size, 1), CHUNK)
        ]
    results = np.concatenate(chunks, axis=-1).take(place, axis=-1)
    return results.reshape(results.shape[:-1] + shape) if shape else results[..., 0].tolist()


def fill(result: Either, rows: Flags, function: Callable[..., Any], *columns: Floats) -> None:
    """Set `result` to `function` of the columns in `rows`, without evaluating the others."""
    if rows.all():
        result[...] = function(*columns)
    elif rows.any():
        result[..., rows] = function(*(column[rows] for column in columns))


def as_counts(whole: Numbers) -> Counts:
    """Whole floats as integers."""
    return int(whole) if isinstance(whole, float) else whole.astype(np.int64)


def _pick(column: Floats, rows: Indices) -> Floats:
    return column[: rows.size] if column.strides == (0,) else column[rows]


def _distinct_rows(columns: Sequence[Floats]) -> tuple[Indices, Indices]:
    """One index for each distinct row, and each row's place among those.

    Rows are hashed into a table, which is several times quicker than sorting them.
    """
    size = columns[0].size
    varying = [column for column in columns if size > 1 and column.strides != (0,)]
    if not varying:
        return np.arange(min(size, 1)), np.zeros(size, np.intp)
    chunks = [slice(start, start + CHUNK) for start in range(0, size, CHUNK)]
    bits = size.bit_length()
    table, place = np.zeros(1 << bits, np.int32), np.empty(size, np.intp)
    for rows in chunks:
        place[rows] = _hash([column[rows] for column in varying], bits)
        table[place[rows]] = np.arange(*rows.indices(size), dtype=np.int32) + 1
    slots = np.flatnonzero(table != 0)
    distinct = table[slots].astype(np.intp) - 1
    table[slots] = np.arange(slots.size)
    patterns = [column.view(np.uint64) for column in varying]  # so that NaN equals itself
    holders, differs = [pattern[distinct] for pattern in patterns], np.zeros(size, bool)
    for rows in chunks:
        place[rows] = table.take(place[rows])
        for pattern, holder in zip(patterns, holders, strict=True):
            differs[rows] |= holder.take(place[rows]) != pattern[rows]
    # Rows whose slot went to a different row get a table of their own.
    ousted = np.flatnonzero(differs)
    more, further = _distinct_rows([column[ousted] for column in varying])
    place[ousted] = distinct.size + further
    return np.concatenate([distinct, ousted[more]]), place


def _hash(columns: Sequence[Floats], bits: int) -> NDArray[np.uint64]:
    hashed = np.zeros(columns[0].size, np.uint64)
    for column in columns:
        hashed ^= column.view(np.uint64)
        hashed ^= hashed >> np.uint64(32)
        hashed *= _MIXER
    return hashed >> np.uint64(64 - bits)
