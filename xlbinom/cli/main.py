"""The `xlbinom` command. A command's module is imported only when it runs, so help is instant."""

import atexit
import gc
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout
from importlib import import_module

from xlbinom.batch.files.stopping import Stopped, signals_as_interrupts
from xlbinom.cli.arguments import build_parser
from xlbinom.cli.command_line import typed_arguments
from xlbinom.cli.status import FINE, UNUSABLE
from xlbinom.cli.streams import Output, OutputLostError
from xlbinom.spreadsheet.errors import DISK_FULL, UnusableError, is_disk_full

_BY_SIGNAL = 128
# With one of these, a command prints while it still has files to write.
_WRITING_FLAGS = ("out", "in_place", "report", "summary")


def main(arguments: Sequence[str] | None = None) -> int:
    # NumPy and SciPy each start a thread for every core as they load, and we have no use for them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    atexit.register(gc.freeze)  # Spares a last search for cycles among all that was loaded.
    output = Output(sys.stdout)
    with redirect_stdout(output), redirect_stderr(Output(sys.stderr)):
        try:
            status = _run(typed_arguments() if arguments is None else arguments, output)
        finally:
            output.flush()
        if output.fault:
            print(f"xlbinom: the output could not be written: {output.fault}", file=sys.stderr)
            return UNUSABLE
    return status


def _run(arguments: Sequence[str], output: Output) -> int:
    parser = build_parser()
    options = parser.parse_args(arguments)
    if options.command is None:
        parser.print_help()
        return FINE
    module, _, function = options.run.partition(":")
    output.stops_when_lost = "paths" in options and not any(map(vars(options).get, _WRITING_FLAGS))
    try:
        with signals_as_interrupts():
            status: int = getattr(import_module(f"xlbinom.cli.{module}"), function)(options)
    except UnusableError as fault:
        print(f"xlbinom: {fault}", file=sys.stderr)
        return UNUSABLE
    except KeyboardInterrupt as stop:
        print("xlbinom: stopped; each file is either finished or untouched", file=sys.stderr)
        return _BY_SIGNAL + (stop.signal_number if isinstance(stop, Stopped) else signal.SIGINT)
    except OutputLostError:
        return UNUSABLE
    except Exception as fault:
        if not is_disk_full(fault):
            raise
        print(f"xlbinom: {DISK_FULL}", file=sys.stderr)
        return UNUSABLE
    return status
