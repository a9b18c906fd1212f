"""The workbook's stream, out of the compound file that holds it, and decrypted."""

import io
import struct

from xlbinom.spreadsheet.errors import UnusableError
from xlbinom.spreadsheet.workbook.package import ENCRYPTED, SAVE_AS_XLSX, TRUNCATED
from xlbinom.spreadsheet.workbook.xls.records import RecordType, records

_BIFF8 = b"\x00\x06"
# Excel encrypts a write-protected workbook with this, and opens it without asking.
_DEFAULT_PASSWORD = "VelvetSweatshop"
_TOO_OLD = f"it is in the format of Excel 95 or earlier; {SAVE_AS_XLSX}"


def workbook_stream(data: bytes) -> bytes:
    stream = data if data.startswith(b"\x09") else _stream(data)
    if not stream.startswith(b"\x09"):
        raise UnusableError(TRUNCATED)
    if stream[1:2] != b"\x08" or stream[4:6] != _BIFF8:
        raise UnusableError(_TOO_OLD)
    if any(kind == RecordType.PASSWORD for kind, _ in records(stream, 0)):
        return _stream(_decrypted(data))
    return stream


def _stream(data: bytes) -> bytes:
    import olefile

    try:
        _check_header(data)
        file = olefile.OleFileIO(io.BytesIO(data))
        if name := next(filter(file.exists, ("Workbook", "Book")), None):
            # A chain of sectors that loops is followed for as long as the size says.
            if max(file.get_size(name), file.root.size) > len(data):
                raise ValueError("a stream is longer than the file")
            return bytes(file.openstream(name).read())
    except Exception:  # What the library raises on a damaged file is of many kinds.
        raise UnusableError(TRUNCATED) from None
    if file.exists("EncryptedPackage"):
        raise UnusableError(ENCRYPTED)
    raise UnusableError("it holds no workbook, or is damaged; check its name, or restore a copy")


def _check_header(data: bytes) -> None:
    shift, small_shift, *counts = struct.unpack_from("<30x2H10xI16xI4xI", data)
    if shift not in (9, 12) or small_shift != 6 or max(counts) << shift > len(data):
        raise ValueError("the header does not fit the file")


def _decrypted(data: bytes) -> bytes:
    from msoffcrypto.exceptions import DecryptionError
    from msoffcrypto.format.xls97 import Xls97File

    plain = io.BytesIO()
    try:
        file = Xls97File(io.BytesIO(data))
        file.load_key(password=_DEFAULT_PASSWORD)
        file.decrypt(plain)
    except DecryptionError:
        raise UnusableError(ENCRYPTED) from None
    except Exception:
        raise UnusableError(TRUNCATED) from None
    return plain.getvalue()
