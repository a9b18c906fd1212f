"""Finding files, and writing results without harm to anything that is there."""

import errno
import os
from pathlib import Path

import pytest

from tests.books import F, book, edited, lower, parts, repacked, values


def stale(path, r=2):
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(book({"A1": F(f"=BINOM_CI_LOWER({r},40)", 0.5)}))
    return path.read_bytes()


def files(folder="."):
    return sorted(p.relative_to(folder).as_posix() for p in Path(folder).rglob("*") if p.is_file())


def test_a_folder_keeps_its_names_and_sub_folders(xlbinom):
    for name in ("in/a b.XLSX", "in/deep/ü.xlsm", "in/~$a b.xlsx", "in/notes.txt"):
        stale(name)
    assert xlbinom("recalc", "in", "--out", "out").status == 0
    assert files("out") == ["a b.XLSX", "deep/ü.xlsm"]


def test_wildcards_that_the_shell_left_alone(xlbinom):
    for name in ("lot [1].xlsx", "lot 2.XLSX", "other.xlsx"):
        stale(name)
    assert xlbinom("recalc", "lot*.xlsx", "--out", "out").status == 0
    assert files("out") == ["lot 2.XLSX", "lot [1].xlsx"]


def test_two_inputs_never_share_an_output(xlbinom):
    stale("a/test.xlsx", 1)
    stale("b/TEST.xlsx", 2)
    assert xlbinom("recalc", "a/test.xlsx", "b", "a", "--out", "out").status == 0
    found = [values(Path("out", name).read_bytes())["A1"] for name in files("out")]
    assert found == pytest.approx([lower(1, 40), lower(2, 40)])


def test_a_second_run_skips_its_own_output(xlbinom):
    stale("a.xlsx")
    assert [xlbinom("recalc", ".", "--out", "out").status for _ in range(2)] == [0, 0]
    assert files() == ["a.xlsx", "out/a.xlsx"]


@pytest.mark.parametrize("folder", [".", "out"])
def test_nothing_is_overwritten_without_in_place(xlbinom, folder):
    before = [stale("a.xlsx"), stale("out/a.xlsx", 9)]
    done = xlbinom("recalc", "a.xlsx", "--out", folder)
    assert done.status == 2
    assert "already exists" in done.err
    assert [Path(name).read_bytes() for name in files()] == before


@pytest.mark.parametrize(
    ("step", "fault", "said"),
    [
        ("fsync", OSError(errno.ENOSPC, "No space left on device"), "the disk is full"),
        ("replace", PermissionError(errno.EACCES, "Access is denied"), "open in Excel"),
        ("fsync", KeyboardInterrupt(), "stopped"),
    ],
)
def test_a_failed_write_leaves_the_original(xlbinom, monkeypatch, step, fault, said):
    def fail(*_):
        raise fault

    before = stale("a.xlsx")
    monkeypatch.setattr(os, step, fail)
    assert said in xlbinom("recalc", "a.xlsx", "--in-place").err
    assert (files(), Path("a.xlsx").read_bytes()) == (["a.xlsx"], before)


def test_a_file_saved_meanwhile_is_not_replaced(xlbinom, monkeypatch):
    stale("a.xlsx")
    monkeypatch.setattr(os, "fsync", lambda _: Path("a.xlsx").write_bytes(b"a colleague's work"))
    assert xlbinom("recalc", "a.xlsx", "--in-place").status == 2
    assert Path("a.xlsx").read_bytes() == b"a colleague's work"


def test_a_signed_file_is_copied_but_never_replaced(xlbinom):
    def related(kind, target):
        base = "http://schemas.openxmlformats.org/package/2006/relationships/digital-signature"
        return f'<Relationship Id="s" Type="{base}/{kind}" Target="{target}"/></Relationships>'

    origin = related("origin", "_xmlsignatures/origin.sigs")
    contents = parts(edited(stale("a.xlsx"), "</Relationships>", origin, "_rels/.rels"))
    signatures = "<Relationships>" + related("signature", "sig1.xml")
    signed = repacked(contents | {"_xmlsignatures/_rels/origin.sigs.rels": signatures})
    Path("a.xlsx").write_bytes(signed)
    assert "digitally signed" in xlbinom("recalc", "a.xlsx", "--in-place").err
    assert Path("a.xlsx").read_bytes() == signed
    assert xlbinom("recalc", "a.xlsx", "--out", "out").status == 0


def test_workers_report_what_one_process_does(xlbinom):
    for r in (1, 2, 99):
        stale(f"{r}.xlsx", r)
    Path("0.xlsx").write_bytes(b"")
    one, two = (xlbinom("recalc", ".", "--json", "--jobs", jobs) for jobs in (1, 2))
    assert [file["status"] for file in one.json["files"]] == ["unusable", "fine", "fine", "look"]
    assert two == one
