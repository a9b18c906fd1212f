"""Refusals that know every position they apply to, so a caller can drop those and go on."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike


class InputError(ValueError):
    """The arguments have no answer. The message names the argument, its value and its position.

    `refused` marks every position that breaks the same rule, and `reason_at` words it for one.
    """

    def __init__(self, refused: ArrayLike, reason: Callable[..., str], *values: ArrayLike) -> None:
        self.refused, *self._values = np.broadcast_arrays(np.asarray(refused, bool), *values)
        self._reason = reason
        first = tuple(int(i) for i in np.unravel_index(self.refused.argmax(), self.refused.shape))
        where = f" (at position {first[0] if len(first) == 1 else first})" if first else ""
        super().__init__(self.reason_at(first) + where)

    def reason_at(self, position: tuple[int, ...]) -> str:
        """Why the element at `position` of `refused` was refused."""
        return self._reason(*(value.item(position) for value in self._values))

    def __reduce__(self) -> tuple[Any, ...]:
        # The reason is usually a lambda, which cannot cross to another process.
        return type(self), (True, str, str(self))

    @classmethod
    def check(cls, refused: ArrayLike, reason: Callable[..., str], *values: ArrayLike) -> None:
        """Raise if `refused` holds anywhere; `reason` gets one element of each of `values`."""
        if np.any(refused):
            raise cls(refused, reason, *values)


class UnreadableError(InputError):
    """An argument is the wrong kind of thing: text for a number, or an unknown method."""


class NoSolutionError(InputError):
    """The arguments are in range, but nothing meets them."""


class PartlyRefusedError(UnreadableError):
    """Some rows of a table have no answer. In `result`, their cells hold the refusals."""

    def __init__(self, first: InputError, result: Any) -> None:
        super().__init__(True, str, str(first))
        self.result = result

    def __reduce__(self) -> tuple[Any, ...]:
        return UnreadableError, (True, str, str(self))
