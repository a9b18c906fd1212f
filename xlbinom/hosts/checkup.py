"""What `doctor` finds, in any host."""

from typing import NamedTuple

TRIAL_BOUND = 0.127628
"""The answer to a trial call, BINOM_CI_UPPER(2,40,0.1), as Mense prints it."""


class Checked(NamedTuple):
    subject: str
    problem: str | None
    """The cause and the way out, or None if all is well."""
