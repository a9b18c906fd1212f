"""install and doctor, with Windows' own registry, file names and Command Prompt."""

import ctypes
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import uuid
import winreg
from dataclasses import replace
from pathlib import Path

import pytest
import win32api

from xlbinom.hosts.addin.computer import this_computer
from xlbinom.hosts.addin.defender import defender_problems
from xlbinom.hosts.addin.doctor import diagnose
from xlbinom.hosts.addin.installation import addin_for, install
from xlbinom.hosts.addin.office import macro_problems
from xlbinom.hosts.invocation import typed_command
from xlbinom.release import VERSION

HIVES = {"HKCU": -0x7FFFFFFF, "HKLM": -0x7FFFFFFE}
POLICY = r"HKCU\Software\Policies\Microsoft\Office\16.0"
CLOUD = r"HKCU\Software\Policies\Microsoft\Cloud\Office\16.0"
ASR = r"Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR"
WIN32_RULE = "92E97FA1-2EDF-4476-BDD6-9DD0B4DDDC7B"


@pytest.fixture
def set_value(tmp_path, monkeypatch):
    """Writes to a scratch key that this process sees as both hives, so no real policy changes."""
    monkeypatch.setenv("APPDATA", str(tmp_path))
    scratch = rf"Software\xlbinom-test-{uuid.uuid4().hex}"
    keys = {
        hive: winreg.CreateKey(winreg.HKEY_CURRENT_USER, rf"{scratch}\{hive}") for hive in HIVES
    }

    def redirect(hive, handle):
        override = ctypes.windll.advapi32.RegOverridePredefKey
        assert override(ctypes.c_ssize_t(HIVES[hive]), ctypes.c_void_p(handle)) == 0

    def write(path, name, value):
        hive, _, below = path.partition("\\")
        with winreg.CreateKey(keys[hive], below) as key:
            kind = winreg.REG_DWORD if isinstance(value, int) else winreg.REG_SZ
            winreg.SetValueEx(key, name, 0, kind, value)

    for hive, key in keys.items():
        redirect(hive, key.handle)
    yield write
    for hive, key in keys.items():
        redirect(hive, None)
        key.Close()
    win32api.RegDeleteTree(HIVES["HKCU"], scratch)


def found(check):
    return " ".join(check(this_computer()))


def run(command, profile, **options):
    done = subprocess.run(
        command,
        env=os.environ | {"APPDATA": str(profile)},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        **options,
    )
    return done.stdout + done.stderr


@pytest.mark.parametrize(
    ("root", "block", "audit"), [(r"HKLM\Software\Policies", "1", "2"), (r"HKLM\Software", 1, 2)]
)
def test_defenders_rule_against_win32_calls(set_value, tmp_path, root, block, audit):
    set_value(rf"{root}\{ASR}\Rules", WIN32_RULE, audit)
    assert not found(defender_problems)
    set_value(rf"{root}\{ASR}\Rules", WIN32_RULE, block)
    assert "Win32 API calls" in found(defender_problems)
    set_value(rf"{root}\{ASR}\ASROnlyExclusions", rf"{tmp_path}\Microsoft\*\XLSTART", 0)
    assert not found(defender_problems)


def test_cloud_policy_overrides_group_policy(set_value):
    set_value(rf"{POLICY}\Common", "VBAOff", 0)
    set_value(rf"{CLOUD}\Common", "VBAOff", 1)
    assert "VBA is switched off" in found(macro_problems)
    set_value(rf"{POLICY}\Common", "VBAOff", 1)
    set_value(rf"{CLOUD}\Common", "VBAOff", 0)
    assert not found(macro_problems)


def test_signed_addins_matter_only_while_xlstart_is_not_trusted(set_value):
    set_value(rf"{POLICY}\Excel\Security", "RequireAddinSig", 1)
    assert not found(macro_problems)
    set_value(rf"{POLICY}\Common\Security\Trusted Locations", "Allow User Locations", 0)
    assert "only signed add-ins" in found(macro_problems)
    location = rf"{POLICY}\Excel\Security\Trusted Locations\Location3"
    set_value(location, "Path", r"%APPDATA%\Microsoft\Excel\XLSTART")
    assert not found(macro_problems)


def test_each_spelling_of_pythons_path_gives_the_same_addin(monkeypatch):
    python, wanted = Path(sys.executable), addin_for(this_computer())
    spellings = [
        str(python).upper(),
        str(python).lower(),
        python.as_posix(),
        rf"{python.parent}\..\{python.parent.name}\.\{python.name}",
        rf"\\?\{python}",
        win32api.GetShortPathName(str(python)),
        str(python.with_name("pythonw.exe")),
    ]
    for name in ("LOCALAPPDATA", "APPDATA"):
        monkeypatch.setenv(name, win32api.GetShortPathName(os.environ[name]).swapcase())
    for spelling in spellings:
        monkeypatch.setattr(sys, "executable", spelling)
        assert addin_for(this_computer()) == wanted, spelling


def test_the_command_that_doctor_advises_mends_the_fault(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", rf"{os.environ['SYSTEMROOT']}\system32")
    said = run([sys.executable, "-I", "-m", "xlbinom", "doctor"], tmp_path)
    advice = re.search(r"PROBLEM  Add-in file: there is no .*; run (.*)", said)[1]
    assert run(advice, tmp_path, shell=True, cwd=tmp_path).startswith("Installed ")
    said = run([sys.executable.swapcase(), "-I", "-m", "xlbinom", "doctor"], tmp_path)
    assert "ok       Add-in file\nok       Trial call\n" in said


def test_doctor_shows_the_last_line_of_a_server_that_fails(tmp_path):
    # A Python that has xlwings' DLLs but none of the packages.
    venv = [sys.executable, "-m", "venv", "--without-pip", tmp_path / "bare"]
    subprocess.run(venv, stdin=subprocess.DEVNULL, capture_output=True, check=True)
    for dll in Path(sys.prefix).glob("xlwings*.dll"):
        shutil.copy(dll, tmp_path / "bare")
    computer = replace(
        this_computer(), python=tmp_path / "bare/Scripts/python.exe", roaming_data=tmp_path
    )
    install(computer)
    [problem] = [found.problem for found in diagnose(computer) if found.subject == "Trial call"]
    assert "No module named 'xlbinom'" in problem


def test_the_advice_follows_the_path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "py.bat").write_text("@echo ran > ran.txt")
    monkeypatch.setenv("CONDA_PREFIX", sys.prefix)  # The rig's Python is conda's.
    # Not run, since no script that pip writes starts under Wine, pip's own included.
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts").upper())
    assert typed_command.__wrapped__() == "xlbinom"
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent).upper())
    assert typed_command.__wrapped__() == "python -m xlbinom"
    assert run("python -m xlbinom --version", tmp_path, shell=True) == f"xlbinom {VERSION}\n"
    monkeypatch.setenv("PATH", str(tmp_path / "nothing"))
    assert sys.executable in typed_command.__wrapped__()
    assert not (tmp_path / "ran.txt").exists()
