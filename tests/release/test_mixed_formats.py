"""A workbook and an add-in, or a workbook and its calls, from different releases."""

import re
from dataclasses import replace
from pathlib import Path

import pytest
from pyopenvba.interpreter import MISSING
from pytest import approx

from tests.books import parts, repacked, values
from tests.hosts.addin.excel import NAME, VALUE, Excel, modules_in
from xlbinom.hosts.addin import variants
from xlbinom.hosts.vba.forwarding import MODULE_NAME, forwarded_functions
from xlbinom.worksheet.functions import FUNCTIONS

FORMAT_1 = Path(__file__).parent / "format1"
EDITIONS = {"add-in.xlsm": [], "portable.xlsx": ["--portable"]}
each_edition = pytest.mark.parametrize("edition", EDITIONS)


@pytest.fixture
def old_add_in(monkeypatch):
    """Today's module on the VBA of release 1.0.0, whose Python knew only that VBA's arguments."""
    addin = (FORMAT_1 / "xlbinom.xlam").read_bytes()
    arities = forwarded_functions(modules_in(addin)["XlbinomAddin"])
    known = {
        name: replace(function, arguments=function.arguments[: arities[name]])
        for name, function in FUNCTIONS.items()
        if name in arities
    }
    monkeypatch.setattr(variants, "FUNCTIONS", known)
    return Excel(forwarding=True, addin=addin)


def test_the_old_add_in_answers_the_old_calls_of_a_new_workbook(old_add_in):
    assert old_add_in.call("BINOM_CONFIDENCE", 0, 22, 0.9) == approx(1 - 0.9**22)
    assert old_add_in.call("BINOM_CONFIDENCE", 0, 22, 0.9, MISSING, MISSING) == approx(1 - 0.9**22)
    assert old_add_in.call("BINOM_SAMPLE_SIZE", 0.9, 0.9, MISSING, 2) == 11
    assert old_add_in.call("BINOM_PLAN", 0.01, 0.06) == [[110, 3]]
    assert old_add_in.call("BINOM_VERSION").startswith("xlbinom ")


@pytest.mark.parametrize(
    ("name", "arguments", "error"),
    [
        ("RELIABILITY", (0, 22, *[MISSING] * 4, 2), VALUE),
        ("CONFIDENCE", (0, 22, 0.9, 2), VALUE),
        ("MAX_FAILURES", (60, 0.9, 0.9, *[MISSING] * 3, 2), VALUE),
        ("SAMPLE_SIZE", (0.9, 0.9, *[MISSING] * 3, 1, 1), VALUE),
        ("PASS_PROBABILITY", (0, 22, 0.9, MISSING, MISSING, 100), VALUE),
        ("PLAN", (0.01, 0.06, MISSING, MISSING, 400), VALUE),
        ("LOT_UPPER", (0, 10, 2000), NAME),
        ("STATEMENT", (0, 22), NAME),
    ],
)
def test_the_old_add_in_ignores_nothing_new(old_add_in, name, arguments, error):
    assert old_add_in.call(f"BINOM_{name}", *arguments) == error


def with_formula(edition, formula):
    """The saved workbook, with this in place of its call of BINOM_CONFIDENCE in B9."""
    content = parts((FORMAT_1 / edition).read_bytes())
    sheet = "xl/worksheets/sheet1.xml"
    content[sheet], count = re.subn(rb"BINOM_CONFIDENCE\([^<]*", formula.encode(), content[sheet])
    assert count == 1
    Path(edition).write_bytes(repacked(content))
    return edition


@each_edition
@pytest.mark.parametrize(
    ("formula", "value", "fault"),
    [
        ("BINOM_LOT_UPPER(0,10,2000)", 516, "has no BINOM_LOT_UPPER"),
        ("BINOM_CONFIDENCE(0,11,0.9,2)", 1 - 0.9**22, "of only 3 arguments"),
        ("1-BINOM_CONFIDENCE(0,22,0.9,,)", 0.9**22, "of only 3 arguments"),
    ],
)
def test_a_newer_call_is_reported_until_attach_upgrades(xlbinom, edition, formula, value, fault):
    done = xlbinom("recalc", with_formula(edition, formula), "--json")
    (problem,) = done.json["files"][0]["problems"]
    assert (done.status, problem["cell"], problem["kind"]) == (1, "B9", "outdated")
    assert fault in problem["reason"]
    assert " ".join(["xlbinom attach", *EDITIONS[edition]]) + '"' in problem["reason"]

    xlbinom("attach", edition, "--out", "out", *EDITIONS[edition])
    assert xlbinom("recalc", "out", "--check").status == 0
    assert values(Path("out", edition).read_bytes())["B9"] == approx(value)


@pytest.mark.parametrize(
    ("edition", "kinds"), [("add-in.xlsm", []), ("portable.xlsx", ["outdated"])]
)
def test_only_stored_names_miss_a_newer_name_for_a_method(xlbinom, edition, kinds):
    path = with_formula(edition, 'BINOM_CI_UPPER(0,22,0.1,"Binomial")')
    (report,) = xlbinom("recalc", path, "--json").json["files"]
    assert [problem["kind"] for problem in report["problems"]] == kinds


def test_attach_gives_the_old_module_the_longer_calls(xlbinom):
    assert xlbinom("attach", FORMAT_1 / "add-in.xlsm", "--out", "out").status == 0
    after = Path("out/add-in.xlsm").read_bytes()
    assert "forwarding module, format 3." in modules_in(after)[MODULE_NAME]
    excel = Excel(forwarding=True, workbook=after)
    assert excel.call("BINOM_CONFIDENCE", 0, 11, 0.9, 2) == approx(1 - 0.9**22)
    assert excel.call("BINOM_LOT_UPPER", 0, 10, 2000) == 516
