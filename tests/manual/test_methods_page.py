"""The tables in docs/methods.md stay true."""

import re
from pathlib import Path

import pytest

from xlbinom import ci
from xlbinom.stats.bounds.methods import METHODS

DOCS = Path(__file__).parents[2] / "docs"
DEFINED, _, SOURCES = (DOCS / "methods.md").read_text("utf-8").partition("## Sources")
MANUAL = DEFINED + (DOCS / "dev" / "methods.md").read_text("utf-8").partition("## Priors")[0]


@pytest.mark.parametrize("name", METHODS)
def test_each_method_has_its_example_and_its_aliases(name):
    example, aliases = re.findall(rf"^\| `{name}` .*?([^|]+) \|$", MANUAL, re.MULTILINE)
    assert [float(end) for end in example.split(",")] == [
        round(x, 4) for x in ci(0, 20, 0.95, name)
    ]
    assert f"`{name}`" in SOURCES
    assert tuple(re.findall("`(.+?)`", aliases)) == METHODS[name].aliases
