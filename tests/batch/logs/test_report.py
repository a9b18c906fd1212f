"""`xlbinom report`, on logs as people save them."""

from pathlib import Path

import openpyxl
import pytest
from pytest import approx
from scipy.stats import beta, fisher_exact

SAMPLE = Path(__file__).parents[3] / "examples" / "unit_log.csv"
ROWS = [["Unit", "Los", "Prüfung"], ["1", "A", "pass"], ["2", "B", "FAIL "], ["3", "a", "Passed"]]
USUAL = ("--result", "PRÜFUNG", "--goal", "90/90", "--out", "r.xlsx")


def text(delimiter=",", rows=ROWS, end="\r\n"):
    return "".join(delimiter.join(row) + end for row in rows)


@pytest.fixture
def report(xlbinom, tmp_path):
    def run(log, *flags):
        (tmp_path / "log.csv").write_bytes(log.encode() if isinstance(log, str) else log)
        return xlbinom("report", "log.csv", *USUAL, *flags)

    return run


def counts(done):
    return [(each["failures"], each["units"]) for each in done.json["requirements"]]


@pytest.mark.parametrize("name", ["r.xlsx", "r.xlsm"])
def test_the_sample_gives_live_verdicts_with_their_values(xlbinom, tmp_path, name):
    flags = ("--result", "result", "--by", "Condition", "--lot", "Lot", "--serial", "Serial")
    done = xlbinom("report", SAMPLE, *flags, "--goal", "95/90", "--out", name)
    assert done.status == 1
    assert "95% reliability, with 90% confidence" in done.out
    sheet = openpyxl.load_workbook(tmp_path / name, data_only=True)["Verification"]
    rows = {row[0]: row[5:9] for row in reversed([*sheet.iter_rows(min_col=2, values_only=True)])}
    assert rows["Heat"] == (0, 60, approx(0.1 ** (1 / 60)), "Met")
    assert rows["Drop"] == (1, 60, approx(beta.ppf(0.1, 59, 2)), "Not met")
    assert xlbinom("recalc", name, "--check").status == 0
    changed = ("--set", "'Unit log'!E11=failed", "--get", "Verification!J10", "--out", "new")
    assert "Not met" in xlbinom("recalc", name, *changed).out


@pytest.mark.parametrize(
    "log",
    [
        text(";").encode("utf-8-sig"),
        text("\t").encode("utf-16"),
        text("\t").encode("utf-16-be"),
        text(";").encode("cp1252"),
        text(end="\r"),
        "sep=|\n" + text("|"),
        "Station 4, line 2; night\n\n" + text(";", end="\n\n") + ";;\nEnd of log\n",
        text() + text(rows=[ROWS[0], ["4", "A", ""]]),
        text(rows=[[f'"{cell}"' for cell in row] for row in ROWS]),
    ],
)
def test_a_log_is_read_however_it_was_saved(report, log):
    assert counts(report(log, "--json")) == [(1, 3)]


def test_a_workbook_is_a_log_too(xlbinom, tmp_path):
    book = openpyxl.Workbook()
    for row in [["Title"], [], *ROWS, [4, "B", '=IF(A7>0,"fail","pass")']]:
        book.active.append(row)
    book.save(tmp_path / "log.xlsx")
    assert [
        each["row"] for each in xlbinom("report", "log.xlsx", *USUAL, "--json").json["unread"]
    ] == [7]
    book.active["C7"] = "NG"
    book.save(tmp_path / "log.xlsx")
    assert counts(xlbinom("report", "log.xlsx", *USUAL, "--json")) == [(2, 4)]


def test_an_unknown_word_gives_no_verdict_until_it_is_explained(report, tmp_path):
    log = text() + "4,A,N/T\n5,A,1\n"
    done = report(log)
    assert done.status == 2
    assert 'row 5: "N/T"' in done.out
    assert not (tmp_path / "r.xlsx").exists()
    assert counts(report(log, "--skip", "n/t", "--fail", "1", "--json")) == [(2, 4)]


def test_a_goal_that_is_met_gives_status_0(report):
    assert report("Prüfung\n" + "ok\n" * 22).status == 0


def test_two_lots_get_fishers_test(report):
    log = "Los,Prüfung\n" + "A,ok\n" * 30 + "B,ok\n" * 20 + "b,ng\n" * 5
    (found,) = report(log, "--lot", "los", "--json").json["requirements"]
    assert found["pooling_p_value"] == approx(fisher_exact([[0, 30], [5, 20]]).pvalue)


def test_text_from_the_log_stays_text(report, tmp_path):
    labels = ["=1+1", "007", "<r>x</r>", "{=A1}", "http://example.org", "a*"]
    done = report(text(rows=[ROWS[0], *(["1", x, "ok"] for x in labels)]), "--by", "Los", "--json")
    assert counts(done) == [(0, 1)] * 6
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    for cells in (book["Unit log"]["C"][10:16], book["Verification"]["B"][9:15]):
        assert [(cell.data_type, cell.value.strip()) for cell in cells] == [
            ("s", x) for x in labels
        ]
    stored = openpyxl.load_workbook(tmp_path / "r.xlsx", data_only=True)["Verification"]
    assert [cell.value for cell in stored["H"][9:15]] == [1] * 6


@pytest.mark.parametrize(
    ("log", "flags", "words"),
    [
        (text(), ("--by", "Line"), 'no column is headed "Line"; the headings seem to be: "Unit"'),
        (text() + "4,A,1,5,fail\n", (), "row 5 has 5 cells"),
        (text() + "4,fail\n", (), "row 5 has 2 cells"),
        (text() + '4,"A,fail\n5,A,fail\n', (), "quotation mark in line 5"),
        ("Prüfung,prüfung\nok,ng\n", (), "2 columns"),
        (text(rows=ROWS[:1]), (), "no results"),
        ("", (), "it is empty"),
        (text() + "4,A,fa\0il\n", (), "row 5"),
        (text() + "1,A,ok\n", ("--serial", "Unit"), "is in row 2 too"),
        (text(), ("--goal", "95"), "reliability/confidence"),
        (text(), ("--goal", "95/5"), "reliability/confidence"),
        (text(), ("--fail", "ok"), "already means pass"),
        (text(), ("--out", "r.csv"), "must end in .xlsx"),
    ],
)
def test_what_cannot_be_used_is_named(report, tmp_path, log, flags, words):
    done = report(log, *flags)
    assert done.status == 2
    assert words in done.out + done.err
    assert [file.name for file in tmp_path.iterdir()] == ["log.csv"]
