"""Build the Windows installer, on a Linux that has micromamba, NSIS and pip.

Run `python -m tools.build_installer` from the project's root. It writes one .exe in dist/.
"""

import argparse
import runpy
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tools.installer.bundle import HERE, build_bundle

VERSION = runpy.run_path(str(HERE.parents[1] / "xlbinom" / "release.py"))["VERSION"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=Path("dist", f"xlbinom-{VERSION}-setup.exe"))
    parser.add_argument("--quick", action="store_true", help="compress less, for a trial")
    options = parser.parse_args()
    if shutil.which("makensis") is None:
        sys.exit("makensis is needed; Debian has it in the package nsis")
    options.out.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        bundle = Path(scratch, "bundle")
        notices = build_bundle(bundle, Path(scratch, "wheels"))
        Path(scratch, "NOTICES.txt").write_text(notices, "utf-8", newline="\r\n")
        settings = {
            "VERSION": VERSION,
            "SOURCE": scratch,
            "OUT": options.out.resolve(),
            "COMPRESSOR": "zlib" if options.quick else "/SOLID lzma",
        }
        defined = [f"-D{name}={value}" for name, value in settings.items()]
        subprocess.run(["makensis", "-V2", "-WX", *defined, HERE / "setup.nsi"], check=True)
    print(f"Wrote {options.out}, of {options.out.stat().st_size / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
