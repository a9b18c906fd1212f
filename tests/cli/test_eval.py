import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    "typed",
    [
        "BINOM_CI(2,40,0.8)",
        '=binom_ci(2, 40, 80%, "exact")',
        "=BINOM_CI(2;40;0,8)",
        "BINOM_CI(2,40,0.8,Clopper-Pearson)",
        "BINOM_CI(2,40,0.8,'exact')",
        "BINOM_CI(2,40,0.8,\u201cexact\u201d)",
        "'BINOM_CI(1+1,40,1-2*0.1)'",
    ],
)
def test_menses_interval_however_it_is_typed(xlbinom, typed):
    assert xlbinom("eval", typed) == (0, "0.013375\t0.127628\n", "")


def test_a_table_is_printed_in_rows(xlbinom):
    assert xlbinom("eval", "BINOM_SAMPLE_SIZE({0.9;0.99},{0.9,0.95})").out == "22\t29\n230\t299\n"


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        # With no failures the bound is 1 - alpha ** (1 / n), and ln(20) is 2.995732.
        ("BINOM_CI_UPPER(0,1e9)", "2.99573e-09"),
        ("BINOM_RELIABILITY(0,1e9)", "0.9999999970043"),
    ],
)
def test_a_result_is_not_rounded_to_0_or_1(xlbinom, typed, shown):
    assert xlbinom("eval", typed).out.strip() == shown


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("BINOM_CI_LOWER(2,40,0.95)", "#NUM!\talpha is 0.95: for 95% confidence give 0.05"),
        ("BINOM_CI_LOWER(40,2)", "swapped"),
        ('BINOM_CI_LOWER(2,40,0.1,"wilsen")', "did you mean wilson"),
        ("BINOM_SAMPLE_SIZE(90,90)", "for 90% give 0.9"),
        ("BINOM_CI_LOWER(2)", "n is missing"),
    ],
)
def test_a_refusal_comes_with_its_reason(xlbinom, typed, said):
    done = xlbinom("eval", typed)
    assert done.status == 1
    assert said in done.out


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("BINOM_CI(2,40", "closing bracket"),
        ("", "empty"),
        ("BINOM_CI_LOW(2,40)", "did you mean BINOM_CI_LOWER"),
        ("BINOM_CI(A1,40)", "without a workbook"),
        ("NOSUCH(1)", "NOSUCH"),
    ],
)
def test_an_unusable_formula_gets_one_line(xlbinom, typed, said):
    done = xlbinom("eval", typed)
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
    assert said in done.err


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [(["--help"], {"numpy", "scipy"}), (["eval", "BINOM_CI(2,40)"], {"xlwings", "ironcalc"})],
)
def test_what_a_command_does_not_import(arguments, unwanted):
    command = [sys.executable, "-X", "importtime", "-m", "xlbinom", *arguments]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "xlbinom.cli.main" in imported
    assert not imported & unwanted


@pytest.mark.parametrize(
    "formula",
    [
        "BINOM_CI_UPPER(0;1.000;0,05)",
        "BINOM_CI_UPPER(0;12.500.000)",
        "BINOM_SERIES({0;1};{1.000;9};0,9)",
    ],
)
def test_a_point_that_may_group_thousands_is_refused(xlbinom, formula):
    done = xlbinom("eval", formula)
    assert (done.status, done.out) == (2, "")
    assert "is ambiguous" in done.err


def test_other_points_beside_semicolons_are_decimal(xlbinom):
    assert xlbinom("eval", "BINOM_CI_UPPER(2;40;0.100)").out == "0.127628\n"
