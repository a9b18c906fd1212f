"""Which packages are installed, and whether their files are still as they were recorded."""

import base64
import csv
import hashlib
import re
from collections.abc import Iterator
from importlib.metadata import (
    Distribution,
    FileHash,
    PackageNotFoundError,
    PackagePath,
    distribution,
)
from typing import NamedTuple

_NAME = re.compile(r"[\w.-]+")


class Installed(NamedTuple):
    name: str
    version: str
    checked: int
    altered: list[str]
    """The files that are missing, or differ from their hashes."""


def installed_packages() -> list[Installed]:
    return [_checked(package) for package in _needed("xlbinom", set())]


def _needed(name: str, seen: set[str]) -> Iterator[Distribution]:
    try:
        package = distribution(name)
    except PackageNotFoundError:  # It is for another system.
        return
    if package.name not in seen:
        seen.add(package.name)
        yield package
        for requirement in package.requires or ():
            if "extra ==" not in requirement and (found := _NAME.match(requirement)):
                yield from _needed(found[0], seen)


def _checked(package: Distribution) -> Installed:
    """One that runs from its source folder has no record of that, and counts as unchecked."""
    files = [file for file in _recorded(package) if file.hash and file.suffix != ".pyc"]
    if re.search(r'"editable": *true', package.read_text("direct_url.json") or ""):
        files = []
    altered = [str(file) for file in files if not _is_intact(file)]
    return Installed(package.name, package.version, len(files), altered)


def _recorded(package: Distribution) -> Iterator[PackagePath]:
    """From Python 3.12, `files` leaves out those that are missing."""
    for path, recorded, _ in filter(
        None, csv.reader((package.read_text("RECORD") or "").splitlines())
    ):
        file = PackagePath(path)
        file.hash, file.dist = FileHash(recorded) if recorded else None, package
        yield file


def _is_intact(file: PackagePath) -> bool:
    assert file.hash is not None
    try:
        digest = hashlib.new(file.hash.mode, file.read_binary()).digest()
    except OSError:
        return False
    return file.hash.value in (base64.urlsafe_b64encode(digest).decode().rstrip("="), digest.hex())
