"""Putting a result that is within rounding of a short decimal on its true side of that decimal.

Then `reliability(...) >= 0.9` holds for just the n that `sample_size` says it should. `is_met`
takes the decimal and then the `arguments`, and says whether the true result reaches it.
"""

from collections.abc import Callable

import numpy as np

from xlbinom.numerics.rows import Either, Flags, Numbers, by_row


def settle(
    value: Either, blur: Either, is_met: Callable[..., Flags], *arguments: Either
) -> Numbers:
    """The decimal if it is met, and else less. `blur` is any doubt beyond the usual rounding."""
    scale = np.where(value > 1 - 1e-9, 1e15, 1e12)  # a long run of nines is still short
    return _against(np.rint(value * scale) / scale, value, blur, is_met, *arguments)


def correct(value: Either, is_met: Callable[..., Flags], *arguments: Either) -> Numbers:
    """As `settle`, but only for a value on the wrong side: others keep their released last bit."""
    target = np.rint(value * 1e10) / 1e10
    settled = _against(target, value, 0.0, is_met, *arguments)
    corrected = np.where((settled >= target) == (value >= target), value, settled)
    return corrected if corrected.ndim else float(corrected)


def _against(
    target: Either, value: Either, blur: Either, is_met: Callable[..., Flags], *arguments: Either
) -> Numbers:
    near = abs(value - target) <= 2e-14 * np.minimum(value, 1 - value) + 3e-16 * value + blur
    near &= (target > 0) & (target < 1)
    settled = np.array(value)
    if near.any():
        target, *columns = (array[near] for array in np.broadcast_arrays(target, *arguments))
        met = by_row(is_met, target, *columns)
        settled[near] = np.where(met, target, np.minimum(settled[near], np.nextafter(target, 0)))
    return settled if settled.ndim else float(settled)
