"""Starting Python from the add-in and from doctor's trial, wherever and however it is installed."""

import os
import shutil
import site
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

import xlbinom
from tests.hosts.addin.excel import NAME
from xlbinom.hosts.addin import build
from xlbinom.hosts.addin.trial import start_of, trial_failure

MENSE = pytest.approx(0.013375, abs=5e-7)
# No code page has all of these letters.
ODD_NAME = "\u0141ukasz \u5c71\u7530 & O'Neil 100%"


def lower(excel):
    return excel.call("BINOM_CI_LOWER", 2, 40, 0.1)


def run(python, *arguments):
    command = [python, "-m", "xlbinom", *arguments]
    options = {"stdin": subprocess.DEVNULL, "encoding": "utf-8", "errors": "replace"}
    done = subprocess.run(command, capture_output=True, cwd=Path(python).parent, **options)
    return done.stdout + done.stderr


@pytest.fixture
def profile(tmp_path, monkeypatch):
    """The folders of a user with an odd name."""
    home = tmp_path / ODD_NAME
    for name, folder in {"APPDATA": "Roaming", "LOCALAPPDATA": "Local", "USERPROFILE": ""}.items():
        (home / folder).mkdir(parents=True, exist_ok=True)
        monkeypatch.setenv(name, str(home / folder))
    return home


@pytest.fixture
def addin_for(installed_addin, profile):
    def built(python):
        dlls, logs = start_of(installed_addin).dll.parent, profile / "logs"
        return build.build_addin(str(python), str(dlls), str(profile), str(logs))

    return built


def installed_by(python, profile):
    printed = run(python, "install")
    assert printed.startswith("Installed "), printed
    return (profile / "Roaming/Microsoft/Excel/XLSTART/xlbinom.xlam").read_bytes()


def lend_packages(prefix, *more_lines):
    """Let the Python under this prefix import all that ours can, after running those lines."""
    folder = prefix / "Lib/site-packages"
    folder.mkdir(parents=True, exist_ok=True)
    lines = [*more_lines, f"import site; site.addsitedir({sysconfig.get_path('purelib')!a})"]
    (folder / "lent.pth").write_text("\n".join(lines))


def environment(folder):
    venv.create(folder)
    return folder / "Scripts/python.exe"


def test_a_python_that_died_is_started_again(start_excel):
    excel = start_excel()
    assert lower(excel) == MENSE
    for _ in range(2):
        excel.kill_python()
        assert lower(excel) == MENSE
    assert len(excel.commands) == 3


def test_a_python_that_keeps_dying_is_given_up(start_excel, addin_for, tmp_path):
    python = environment(tmp_path / "env")
    lend_packages(tmp_path / "env")
    die = "lambda *_: (print('last words', file=sys.stderr), os._exit(3))"
    patch = f"import os, sys, xlbinom.worksheet.call as module; module.call = {die}"
    (tmp_path / "env/Lib/site-packages/then.pth").write_text(patch)
    excel = start_excel(addin=addin_for(python))
    assert [lower(excel), lower(excel)] == [NAME, NAME]
    assert "stopped twice during BINOM_CI_LOWER: last words" in excel.call("BINOM_VERSION")
    assert len(excel.commands) == 2


def test_a_dll_that_is_gone_is_tried_once_and_named(start_excel, tmp_path):
    addin = build.build_addin(sys.executable, *[str(tmp_path)] * 3)
    excel = start_excel(addin=addin)
    assert lower(excel) == NAME
    assert f"could not load {start_of(addin).dll}" in excel.call("BINOM_VERSION")
    assert len(excel.host.addin.declared_calls) == 1
    assert start_of(addin).dll.name in trial_failure(addin)


def test_a_user_installation_under_a_name_outside_the_code_page(start_excel, profile):
    if not site.ENABLE_USER_SITE:
        pytest.skip("a virtual environment has no user installations")
    user_base = {"userbase": str(profile / "Roaming/Python")}
    package = Path(sysconfig.get_path("purelib", "nt_user", user_base), "xlbinom")
    shutil.copytree(Path(xlbinom.__file__).parent, package)
    excel = start_excel(addin=installed_by(sys.executable, profile))
    assert lower(excel) == MENSE
    assert Path(excel.evaluate_in_python("__import__('xlbinom').__path__[0]")) == package


@pytest.mark.parametrize("folder", [ODD_NAME, "R&D 100% %OS% (x86) ^!"], ids=["letters", "signs"])
def test_an_environment_in_an_odd_folder(start_excel, installed_addin, profile, tmp_path, folder):
    prefix = tmp_path / folder / "env"
    python = environment(prefix)
    lend_packages(prefix)
    for dll in start_of(installed_addin).dll.parent.glob("xlwings*.dll"):
        shutil.copy(dll, prefix)
    excel = start_excel(addin=installed_by(python, profile))
    assert lower(excel) == MENSE
    assert prefix.samefile(excel.evaluate_in_python("__import__('sys').prefix"))


@pytest.mark.parametrize("module", ["xlbinom", "numpy"])
def test_a_missing_module_is_named(start_excel, addin_for, profile, tmp_path, module):
    python = environment(tmp_path / "env")
    if module != "xlbinom":
        lend_packages(tmp_path / "env")
        stub = 'raise ModuleNotFoundError(f"No module named {__name__!r}")'
        (tmp_path / f"env/Lib/site-packages/{module}.py").write_text(stub)
    cause = f"ModuleNotFoundError: No module named '{module}'"
    excel = start_excel(addin=addin_for(python), forwarding=True)
    assert lower(excel) == NAME
    why = excel.call("BINOM_VERSION")
    assert cause in why
    assert f"{python} -m xlbinom doctor" in why.replace('"', "")
    assert len(excel.commands) == 1
    [log] = (profile / "logs").iterdir()
    assert log.read_text("utf-16").startswith("Traceback")
    assert trial_failure(addin_for(python)).startswith(cause)


def test_a_python_that_is_gone_is_not_blamed_on_an_earlier_log(start_excel, addin_for, tmp_path):
    addin = addin_for(environment(tmp_path / "env"))
    assert "No module" in start_excel(addin=addin).call("BINOM_VERSION")
    (tmp_path / "env/Scripts/python.exe").unlink()
    for why in (start_excel(addin=addin).call("BINOM_VERSION"), trial_failure(addin)):
        assert "Could not create Python process" in why
        assert "import" not in why


def test_doctor_fails_what_works_only_in_its_own_prompt(
    installed_addin, profile, tmp_path, monkeypatch
):
    python = environment(tmp_path / "env")
    needs = "import os; 'ACTIVATED' in os.environ or __import__('sys').exit('not activated')"
    lend_packages(tmp_path / "env", needs)
    for dll in start_of(installed_addin).dll.parent.glob("xlwings*.dll"):
        shutil.copy(dll, tmp_path / "env")
    monkeypatch.setenv("ACTIVATED", "1")
    installed_by(python, profile)
    assert "not activated" in run(python, "doctor")


def test_the_trial_passes_and_leaves_our_environment_alone(installed_addin):
    before = dict(os.environ)
    assert trial_failure(installed_addin) is None
    assert dict(os.environ) == before


def test_conda_needs_no_activation(addin_for, profile, tmp_path):
    # Laid out as conda lays Python out: what the extension modules link to is in Library\bin.
    base, root = Path(sys.base_prefix), tmp_path / "conda"
    shutil.copytree(base / "DLLs", root / "DLLs")
    for file in [base / "python.exe", *base.glob("*.dll")]:
        shutil.copy(file, root)
    (root / "Library/bin").mkdir(parents=True)
    for dll in list((root / "DLLs").glob("*.dll")):
        dll.rename(root / "Library/bin" / dll.name)
    is_conda = (base / "conda-meta").is_dir()
    for dll in (base / "Library/bin").glob("*.dll"):
        shutil.copy(dll, root / "Library/bin")
    (root / "python._pth").write_text(f"DLLs\n{base / 'Lib'}\n", "utf-8")
    lend_packages(root)
    addin = addin_for(root / "python.exe")
    if not is_conda:  # conda-forge's own build finds that folder unaided.
        assert trial_failure(addin)
        assert "DLL load failed" in next((profile / "logs").iterdir()).read_text("utf-16")
    (root / "conda-meta").mkdir()
    assert trial_failure(addin) is None


def test_the_command_of_release_1_0_0_still_starts_the_server(addin_for, monkeypatch):
    command = f'"{sys.executable}" -E -P -m xlbinom.hosts.addin.server $(CLSID)'
    monkeypatch.setattr(build, "server_command", lambda *folders: command)
    assert trial_failure(addin_for(sys.executable)) is None
