"""The commands install, uninstall and doctor, for LibreOffice Calc."""

from argparse import Namespace

from xlbinom.cli.checkup import say_checks
from xlbinom.cli.status import FINE
from xlbinom.hosts.calc.doctor import diagnose
from xlbinom.hosts.calc.office import find_office


def install(options: Namespace) -> int:
    office = find_office(options.office)
    office.install()
    whom = "for every user, since you are root" if office.is_shared else "for you"
    print(f"Installed the extension in {office.program}, {whom}")
    print("Checking that it works there...", flush=True)
    diagnosis = diagnose(office)
    status = say_checks([check for check in diagnosis.checks if check.problem])
    if status == FINE:
        print(
            "Restart LibreOffice and type =BINOM_CI_LOWER(2,40,0.1) in a cell: it gives 0.013375."
        )
    _say_limit(diagnosis.limit)
    return status


def uninstall(options: Namespace) -> int:
    office = find_office(options.office)
    done = "Removed the extension from" if office.uninstall() else "There is no extension in"
    print(f"{done} {office.program}")
    return FINE


def doctor(options: Namespace) -> int:
    office = find_office(options.office)
    print(f"Checking the extension in {office.program}\n", flush=True)
    diagnosis = diagnose(office)
    status = say_checks(diagnosis.checks)
    _say_limit(diagnosis.limit)
    return status


def _say_limit(limit: str | None) -> None:
    if limit:
        print(f"\nNOTE     {limit}")
