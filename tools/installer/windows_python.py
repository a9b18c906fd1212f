"""Lay out Windows Python, exactly as python.lock names it, on a Linux that has micromamba.

Run `python -m tools.installer.windows_python FOLDER` from the project's root.
"""

import json
import shutil
import subprocess
import sys
from pathlib import Path

LOCK = Path(__file__).with_name("python.lock")


def lay_out(folder: Path) -> list[dict]:
    """Returns conda's record of each package."""
    lines = LOCK.read_text("utf-8").splitlines()
    hashes = dict(line.split() for line in lines if not line.startswith("#"))
    if shutil.which("micromamba") is None:
        sys.exit("micromamba is needed, to fetch Windows Python from conda-forge")
    source = ["--platform", "win-64", "--override-channels", "--channel", "conda-forge"]
    create = ["micromamba", "create", "--yes", "--quiet", "--always-copy", "--no-deps"]
    subprocess.run([*create, "--prefix", folder, *source, *hashes], check=True)
    records = [json.loads(file.read_bytes()) for file in sorted(folder.glob("conda-meta/*.json"))]
    found = {"{name}={version}={build}".format(**record): record["sha256"] for record in records}
    if found != hashes:
        sys.exit(f"not as in {LOCK.name}: {sorted(found.items() ^ hashes.items())}")
    # micromamba puts pip where a Python of this system would look for it.
    [misplaced] = folder.glob("lib/python3.*/site-packages")
    shutil.copytree(misplaced, folder / "Lib" / "site-packages", dirs_exist_ok=True)
    shutil.rmtree(folder / "lib")
    shutil.rmtree(folder / "bin")
    return records


if __name__ == "__main__":
    lay_out(Path(sys.argv[1]).resolve())
