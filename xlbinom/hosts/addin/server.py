"""The process that Excel starts. Its first argument is the CLSID under which it answers."""

import os
import sys
import time
import traceback
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

from xlbinom.hosts.addin.environment import (
    activate_conda,
    ignore_xlwings_settings,
    restore_profile_folders,
)

UDF_MODULE = "xlbinom.hosts.addin.udfs"
_LOG_SECONDS = 7 * 24 * 3600


def main() -> NoReturn:
    """Answer Excel until it closes. Installed add-ins call this by name."""
    status = 1
    try:
        # Windows would not let the user move or delete the folder that Excel started us in.
        os.chdir(sys.prefix)
        activate_conda()
        restore_profile_folders()
        ignore_xlwings_settings()
        _remove_old_logs()
        from xlbinom.hosts.addin import udfs

        udfs.serve(sys.argv[1])
        status = 0
    except BaseException:
        traceback.print_exc()
    finally:
        # A normal exit would run xlwings' exit hook, which kills each Excel that shows no workbook.
        os._exit(status)


def _remove_old_logs() -> None:
    if sys.stderr is not sys.__stderr__:
        for log in Path(sys.stderr.name).parent.glob("*.log"):
            with suppress(OSError):
                if time.time() - log.stat().st_mtime > _LOG_SECONDS:
                    log.unlink()


if __name__ == "__main__":  # As the add-ins of release 1.0.0 start it.
    main()
