"""The batch commands among Windows' files: locks, attributes, wildcards and names."""

import stat
import subprocess
from contextlib import closing
from pathlib import Path

import pytest
import win32file

from tests.batch.files.stopped_batch import CONTENT, left_after
from tests.books import F, book, lower, values

STALE = book({"A1": F("=BINOM_CI_LOWER(2,40,0.1)", 0.5)})
FOREIGN = "Испытания 试验.XLSX"


@pytest.fixture
def lots(tmp_path):
    (tmp_path / "lots").mkdir()
    paths = [tmp_path / "lots" / name for name in ("[a].xlsx", FOREIGN)]
    for path in paths:
        path.write_bytes(STALE)
    return paths


def is_fresh(path):
    return values(path.read_bytes())["A1"] == pytest.approx(lower(2, 40, 0.1))


def test_workers_take_wildcards_and_names_outside_the_code_page(xlbinom, lots):
    assert xlbinom("recalc", r"LOTS\*.xlsx", "--out", "结果", "--jobs", 2).status == 0
    assert all(is_fresh(Path("结果", path.name)) for path in lots)


def test_a_wildcard_in_a_long_path(xlbinom, lots):
    assert xlbinom("recalc", rf"\\?\{lots[0].parent}\*.xlsx", "--in-place").status == 0
    assert all(map(is_fresh, lots))


@pytest.mark.parametrize("sharing", [0, win32file.FILE_SHARE_READ])
def test_a_file_that_another_program_holds(xlbinom, lots, sharing):
    held, free = lots
    access = win32file.GENERIC_READ | win32file.GENERIC_WRITE
    handle = win32file.CreateFile(str(held), access, sharing, None, win32file.OPEN_EXISTING, 0, 0)
    with closing(handle):
        done = xlbinom("recalc", "lots", "--in-place")
    assert done.status == 2
    assert "in Excel" in done.err
    assert held.read_bytes() == STALE
    assert is_fresh(free)
    assert set(held.parent.iterdir()) == set(lots)


def test_a_summary_is_replaced_unless_another_program_holds_it(xlbinom, lots):
    call = "recalc", "lots", "--get", "A1", "--summary", r"lots\all.xlsx"
    assert [xlbinom(*call).status, xlbinom(*call).status] == [0, 0]
    access = win32file.GENERIC_READ | win32file.GENERIC_WRITE
    sharing = win32file.FILE_SHARE_READ
    handle = win32file.CreateFile(call[-1], access, sharing, None, win32file.OPEN_EXISTING, 0, 0)
    with closing(handle):
        done = xlbinom(*call)
    assert (done.status, done.out, "in Excel" in done.err) == (2, "", True)


def test_a_read_only_file_is_kept_and_can_be_copied(xlbinom, lots):
    kept = lots[0]
    kept.chmod(stat.S_IREAD)
    assert "it is read-only" in xlbinom("recalc", kept, "--in-place").err
    assert kept.read_bytes() == STALE
    assert xlbinom("recalc", kept, "--out", "out").status == 0
    assert is_fresh(Path("out", kept.name))


def test_workers_end_with_a_killed_parent_once_their_write_is_whole(tmp_path):
    assert left_after(lambda batch: batch.kill(), tmp_path) == ({"written": CONTENT}, b"")


def test_workers_end_with_an_interrupted_parent(tmp_path):
    left = left_after(lambda _: (tmp_path / "interrupt").mkdir(), tmp_path)
    assert left == ({"written": CONTENT}, b"")


def test_a_replaced_workbook_keeps_its_attributes(xlbinom):
    path = Path("hidden.xlsx")
    path.write_bytes(book({"A1": "=BINOM_CI_UPPER(2,40)"}))
    subprocess.run(["attrib", "+H", path], check=True, capture_output=True, input=b"")
    before = path.read_bytes()
    assert xlbinom("recalc", path, "--in-place").status == 0
    assert path.read_bytes() != before
    assert path.stat().st_file_attributes & stat.FILE_ATTRIBUTE_HIDDEN
    assert [each.name for each in Path().iterdir()] == [path.name]
