"""The folder that the installer carries: Python, the locked wheels, xlbinom and the notices."""

import csv
import re
import shutil
import subprocess
import sys
import zipfile
from email import message_from_bytes
from pathlib import Path

from tools.installer.windows_python import lay_out

HERE = Path(__file__).parent
LOCK = HERE / "wheels.lock"
# Each of these lets a program be passed on with its notice. Any other stops the build.
ALLOWED = re.compile(
    r"(MIT|MIT-0|0BSD|BSD|BSD-[23]-Clause|BSD 3-clause|Apache|Apache-2\.0|ISC|Zlib|CC0-1\.0|PSF"
    r"|Python-2\.0|Python Software Foundation|MPL-2\.0|blessing|bzip2-1\.0\.6"
    r"|LicenseRef-MicrosoftVisualCpp2015-2022Runtime)( Software)?( License)?"
)
# Windows 10 has the C runtime; the others are of no use here.
UNUSED_PACKAGES = ("ucrt", "tk", "tzdata", "pip", "vc")
UNUSED_FOLDERS = (
    "include",
    "libs",
    "Scripts",
    "share",
    "Library/include",
    "Library/lib",
    "Lib/test",
)
# xlwings' pro folder and its reader are not open source, and adodbapi is under the LGPL.
LEFT_OUT = re.compile(
    r"xlwings/(pro/|xlwingslib)|adodbapi/|pythonwin/|isapi/|scipy/.*/tests/|[^/]+\.data/scripts/"
)
OWN_PACKAGES_ONLY = '''"""No package of the user's other Pythons may stand in for ours."""

import site
import sys

sys.path[:] = [path for path in sys.path if not path.startswith(site.getusersitepackages())]
'''


def build_bundle(python: Path, scratch: Path) -> str:
    """Returns the notices."""
    notices = [_conda_notice(python, record) for record in lay_out(python)]
    for folder in (*UNUSED_FOLDERS, "Lib/site-packages"):
        shutil.rmtree(python / folder, ignore_errors=True)
    for file in [*python.rglob("*.pdb"), *python.glob("conda-meta/*")]:
        file.unlink()  # conda's records name the machine that built this.
    pip = [sys.executable, "-m", "pip", "--quiet", "--quiet", "--disable-pip-version-check"]
    windows = ["--platform", "win_amd64", "--python-version", "3.11", "--only-binary", ":all:"]
    locked = ["--no-deps", "--require-hashes", "--requirement", LOCK, "--dest", scratch]
    subprocess.run([*pip, "download", *windows, *locked], check=True)
    notices += [_wheel_notice(wheel) for wheel in sorted(scratch.glob("*.whl"))]
    subprocess.run([*pip, "wheel", "--no-deps", "-w", scratch, HERE.parents[1]], check=True)
    for wheel in scratch.glob("*.whl"):
        _unpack(wheel, python)
    (python / "Lib/site-packages/sitecustomize.py").write_text(OWN_PACKAGES_ONLY)
    return "".join(notices)


def notice(name: str, licences: list[str], texts: list[bytes]) -> str:
    parts = [part for licence in licences for part in re.split(" AND | OR ", licence)]
    if not (parts and texts and all(map(ALLOWED.fullmatch, parts))):
        sys.exit(f"{name} has no notice, or a licence that nobody has checked: {licences}")
    body = "\n\n".join(text.decode("utf-8", "replace").replace("\r", "") for text in texts)
    return f"{'=' * 80}\n{name}: {', '.join(licences)}\n\n{body}\n\n"


def _conda_notice(python: Path, record: dict) -> str:
    if record["name"] in UNUSED_PACKAGES:
        for file in record["files"]:
            (python / file).unlink(missing_ok=True)
        return ""
    found = Path(record["extracted_package_dir"]).glob("info/licenses/**/*")
    texts = [
        file.read_bytes() for file in sorted(found) if file.is_file() and file.suffix != ".RTF"
    ]
    public_domain = [b"It is in the public domain."] * (record["license"] == "blessing")
    return notice("{name} {version}".format(**record), [record["license"]], texts or public_domain)


def _wheel_notice(wheel: Path) -> str:
    with zipfile.ZipFile(wheel) as archive:
        about = [name for name in archive.namelist() if ".dist-info/" in name]
        facts = message_from_bytes(archive.read(next(n for n in about if n.endswith("/METADATA"))))
        named = [name for name in about if re.search("(?i)licen[cs]e|copying|notice", name)]
        kept = [name for name in named if not re.search("_PRO|adodbapi|pythonwin|isapi|/$", name)]
        texts = [archive.read(name) for name in kept]
    listed = [
        x.split(" :: ")[-1] for x in facts.get_all("Classifier", []) if x.startswith("License")
    ]
    licences = facts.get_all("License-Expression") or listed or facts.get_all("License", [])
    return notice(f"{facts['Name']} {facts['Version']}", licences, texts)


def _unpack(wheel: Path, python: Path) -> None:
    """The record of hashes follows the files, since `xlbinom qualify` checks it."""
    packages = python / "Lib" / "site-packages"
    packages.mkdir(exist_ok=True)
    with zipfile.ZipFile(wheel) as archive:
        record = next(name for name in archive.namelist() if name.endswith(".dist-info/RECORD"))
        rows = []
        for name, *facts in csv.reader(archive.read(record).decode().splitlines()):
            if not LEFT_OUT.match(name):
                place = re.sub(r"^[^/]+\.data/data/", "../../", name)
                (packages / place).parent.mkdir(parents=True, exist_ok=True)
                (packages / place).write_bytes(archive.read(name))
                rows.append([place, *facts])
    with (packages / record).open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
