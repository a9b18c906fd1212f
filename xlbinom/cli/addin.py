"""The commands install, uninstall and doctor, for Excel."""

from argparse import Namespace

from xlbinom.cli.checkup import say_checks
from xlbinom.cli.status import FINE
from xlbinom.hosts.addin import installation
from xlbinom.hosts.addin.computer import this_computer
from xlbinom.hosts.addin.doctor import diagnose
from xlbinom.hosts.invocation import typed_command

_WORKBOOK_ADVICE = """
If only one workbook fails:
- Its macros may be blocked because it was mailed or downloaded. Close it, right-click the file,
  choose Properties, tick Unblock, open it again and choose Enable Content.
- On a network share there may be no Unblock to tick, because Office does not trust the share.
  Copy the file to this computer, or ask IT to make the share a Trusted Location or trusted site.
- If its formulas show a path to xlbinom.xlam, mend them with
  {xlbinom} attach WORKBOOK --out FOLDER

If Excel was started by another program, it has not loaded the add-in: start it from the Start menu.
In Excel, =BINOM_VERSION() says whether Python is connected, and if not, why."""
_WITHOUT_ADDIN = """
If a problem cannot be mended, these write workbooks that need no add-in and no macros:
  {xlbinom} template --portable
  {xlbinom} attach WORKBOOK --portable --out FOLDER"""


def install(args: Namespace) -> int:
    """Install the add-in, and report whatever would keep it from working."""
    computer = this_computer()
    print(f"Installed {installation.install(computer)}")
    print("Checking that it can work here...", flush=True)
    status = say_checks([finding for finding in diagnose(computer) if finding.problem])
    if status == FINE:
        print("Restart Excel and type =BINOM_CI_LOWER(2,40,0.1) in a cell: it gives 0.013375.")
    else:
        print(f"\nAfter mending that, check again with\n  {typed_command()} doctor")
        print(_WITHOUT_ADDIN.format(xlbinom=typed_command()))
    return status


def uninstall(args: Namespace) -> int:
    """Remove the add-in."""
    computer = this_computer()
    path = installation.addin_path(computer)
    print(f"Removed {path}" if installation.uninstall(computer) else f"There is no {path}")
    return FINE


def doctor(args: Namespace) -> int:
    """Report on each known cause of failure."""
    computer = this_computer()
    print(f"Checking the add-in for {computer.python}")
    print("It needs 64-bit x86 Python, with either 32- or 64-bit Excel.\n", flush=True)
    status = say_checks(diagnose(computer))
    if status != FINE:
        print(_WITHOUT_ADDIN.format(xlbinom=typed_command()))
    print(_WORKBOOK_ADVICE.format(xlbinom=typed_command()))
    return status
