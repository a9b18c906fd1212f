"""Printing what `doctor` finds."""

from collections.abc import Sequence

from xlbinom.cli.status import FINE, LOOK
from xlbinom.hosts.checkup import Checked


def say_checks(checks: Sequence[Checked]) -> int:
    for subject, problem in checks:
        print(f"PROBLEM  {subject}: {problem}" if problem else f"ok       {subject}")
    return LOOK if any(check.problem for check in checks) else FINE
