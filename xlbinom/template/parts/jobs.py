"""The jobs by which the sheets are grouped, on Start and by the colour of their tabs."""

from typing import NamedTuple

from xlbinom.template.parts import style


class Job(NamedTuple):
    title: str
    colour: str


VERIFY = Job("Verify a design", style.ORANGE)
OTHER_TESTS = Job("Other kinds of test", style.PURPLE)
INSPECT = Job("Inspect lots", style.BLUE)
REFERENCE = Job("Look something up", style.NAVY)
PAPERS = Job("Check against the papers", style.GREEN)
JOBS = (VERIFY, OTHER_TESTS, INSPECT, REFERENCE, PAPERS)
