"""xlwings' COM server, answering the BINOM_ functions. The only module that uses xlwings.

It loads only in the server process, on Windows.
"""

import traceback
from collections.abc import Sequence

from win32com.server.exception import COMException
from xlwings import com_server

from xlbinom.hosts.addin.variants import answer_call


def serve(clsid: str) -> None:
    """Answer Excel's calls until it closes."""
    # xlwings' own dispatcher looks at this file's date and converts each argument on every call,
    # which costs more than the statistics do.
    com_server.XLPython.CallUDF = _call_udf  # type: ignore[method-assign, assignment]
    com_server.serve(clsid)  # type: ignore[no-untyped-call]


def _call_udf(
    _server: object, _module: str, name: str, arguments: tuple[str, Sequence[object]]
) -> Sequence[Sequence[object]]:
    try:
        return answer_call(name, *arguments)
    except Exception as error:
        traceback.print_exc()
        # Left to pywin32, VBA would get a traceback whose last line is not the cause.
        raise COMException(f"{type(error).__name__}: {error}") from error
