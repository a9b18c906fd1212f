"""A cap on the work of judging formulas. It is counted, so every computer stops at the same one.

=A9*A9, where A9 is =A8*A8 and so on upwards, is given up before it is multiplied out.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

STEPS_A_FORMULA = 250_000
"""A limit that is written in any usual way takes under 15,000."""
STEPS_A_FILE = 4_000_000
STEPS_EARNED = 10_000
"""What each formula that is taken up adds to the file's allowance."""
TO_ADD_AN_ATOM, TO_WRITE_A_TERM, TO_EVALUATE = 3, 40, 100
"""In steps, of which one is a look at a term's arguments."""


class TooTangled(Exception):
    """The formula that is being judged has used up its steps."""


class Work:
    """The steps for one file."""

    def __init__(self) -> None:
        self.allowed = STEPS_A_FILE
        self.done = 0
        self.stop = math.inf

    @property
    def is_used_up(self) -> bool:
        return self.done >= self.allowed

    @contextmanager
    def on_a_formula(self) -> Iterator[None]:
        self.allowed += STEPS_EARNED
        self.stop = self.done + STEPS_A_FORMULA
        token = _CURRENT.set(self)
        try:
            yield
        finally:
            _CURRENT.reset(token)


_CURRENT = ContextVar[Work | None]("work", default=None)


def spend(steps: int) -> None:
    if work := _CURRENT.get():
        work.done += steps
        if work.done > work.stop:
            raise TooTangled
