"""The commands install, uninstall and doctor, which each spreadsheet answers in its own way."""

import sys
from argparse import Namespace
from importlib import import_module


def _in_host(options: Namespace) -> int:
    calc = options.libreoffice or options.office or sys.platform != "win32"
    commands = import_module("xlbinom.cli.extension" if calc else "xlbinom.cli.addin")
    status: int = getattr(commands, options.command)(options)
    return status


install = uninstall = doctor = _in_host
